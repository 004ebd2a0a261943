package dev.evenfeed.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PlanSettingsTest {
    @Test
    void theDefaultFolderFollowsXdg() {
        Path home = Path.of("/home/user");
        Path usual = Path.of("/home/user/.local/share/evenfeed");

        assertThat(PlanSettings.defaultFolder(Map.of(), home)).isEqualTo(usual);
        assertThat(PlanSettings.defaultFolder(Map.of("XDG_DATA_HOME", "relative"), home))
                .isEqualTo(usual);
        assertThat(PlanSettings.defaultFolder(Map.of("XDG_DATA_HOME", "/data"), home))
                .isEqualTo(Path.of("/data/evenfeed"));
    }
}
