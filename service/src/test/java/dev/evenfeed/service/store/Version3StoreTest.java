package dev.evenfeed.service.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.service.plans.PlanIds;
import dev.evenfeed.v1.CreatePlanRequest;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** store-v3.db must never be made anew. It holds a plan that was computed in parts, with its program in two chunks. */
class Version3StoreTest {
    private static final String ID = "4ed0d427c6950eba2d50bbd7fc99db92";
    private static final String PROGRAM = "G21 G90 G0 X0 Y0 Z0\nG1 X20 F3000\n"
            + "(a comment that makes the program large)\n".repeat(27_000) + "Y20\n";

    @Test
    void itsPlanKeepsItsProgramIdAndBytes(@TempDir Path folder) throws Exception {
        try (InputStream fixture = Version3StoreTest.class.getResourceAsStream("/store-v3.db")) {
            Files.copy(fixture, folder.resolve("plans.db"));
        }
        try (Database database = Database.sqlite(folder, 2, 0);
                JdbcPlanStore store = new JdbcPlanStore(database)) {
            StoredPlan stored = store.find(ID).orElseThrow();
            ProgramChunks chunks = new ProgramChunks(database);
            FileBytes program = ProgramChunks.file(PROGRAM.length(), index -> chunks.read(ID, PROGRAM.length(), index));
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            store.segments(stored, 0, 1000)
                    .forEach(segment -> digest.update(segment.bytes().toByteArray()));

            assertThat(stored.isLarge()).isTrue();
            assertThat(ByteString.readFrom(program.open())).isEqualTo(ByteString.copyFromUtf8(PROGRAM));
            assertThat(PlanIds.of(CreatePlanRequest.parseFrom(store.request(ID)), program))
                    .isEqualTo(ID);
            assertThat(HexFormat.of().formatHex(digest.digest()))
                    .isEqualTo("b023e0946a78692e15c0e4ea959c9b88f4ebd565b461ae0dc7011b97d29ea549");
        }
    }
}
