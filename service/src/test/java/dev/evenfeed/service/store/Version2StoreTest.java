package dev.evenfeed.service.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evenfeed.service.plans.PlanMapper;
import dev.evenfeed.v1.Plan;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** store-v2.db must never be made anew. It holds examples/slot.json, planned for examples/machine.json and pinned. */
class Version2StoreTest {
    @Test
    void itsPlanKeepsItsPinSummaryAndBytes(@TempDir Path folder) throws Exception {
        try (InputStream fixture = Version2StoreTest.class.getResourceAsStream("/store-v2.db")) {
            Files.copy(fixture, folder.resolve("plans.db"));
        }
        try (Database database = Database.sqlite(folder, 2, 0);
                JdbcPlanStore store = new JdbcPlanStore(database)) {
            StoredPlan stored = store.find("66fa749e3bf8510bcfbb1991f24c1883").orElseThrow();
            Plan plan = PlanMapper.toMessage(stored);
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            store.segments(stored, 0, 1000)
                    .forEach(part -> digest.update(part.bytes().toByteArray()));

            assertThat(plan.getPinned()).isTrue();
            assertThat(plan.getJobSummary().getFileName()).isEqualTo("slot.json");
            assertThat(plan.getSegmentBytes()).isEqualTo(27_276);
            assertThat(HexFormat.of().formatHex(digest.digest()))
                    .isEqualTo("7e5b83ed22bcc2b47223a440b5d35a152fbf36f468ae70662dab85517a44809f");
        }
    }
}
