package dev.evenfeed.service.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.evenfeed.formats.FileBytes;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;

class ProgramChunksTest extends OnBothStores {
    private static final int CHUNK = ProgramChunks.CHUNK_BYTES;
    private static final ByteString PROGRAM = bytes("G1 X1.234\n".repeat(CHUNK / 4));

    /** Two and a half chunks. */
    private static FileBytes program(IntConsumer beforeChunk) {
        return ProgramChunks.file(PROGRAM.size(), index -> {
            beforeChunk.accept(index);
            return PROGRAM.substring(index * CHUNK, Math.min(PROGRAM.size(), (index + 1) * CHUNK));
        });
    }

    private static PlanStore.Creation create(FileBytes program) {
        return store.create("a", bytes("about"), bytes("request"), program);
    }

    private static ByteString stored() throws IOException {
        ProgramChunks chunks = new ProgramChunks(database);
        try (InputStream in = ProgramChunks.file(PROGRAM.size(), index -> chunks.read("a", PROGRAM.size(), index))
                .open()) {
            return ByteString.readFrom(in);
        }
    }

    private static void sweep(Instant now) {
        new Retention(store, KEEP_ALL).sweep(now);
    }

    @Test
    void aProgramComesBackAsItWasAndGoesWithItsPlan() throws IOException {
        create(program(index -> assertThat(store.find("a")).isEmpty()));
        sweep(Instant.now().plus(ProgramChunks.LONGEST_SILENCE.multipliedBy(2)));

        assertThat(stored()).isEqualTo(PROGRAM);
        assertThat(server.count("program_chunks WHERE length(content) < " + CHUNK / 10))
                .isEqualTo(3);
        server.corrupt("program_chunks", "content", "chunk_index = 1");
        assertThatThrownBy(ProgramChunksTest::stored).isInstanceOf(CorruptPlanException.class);

        store.delete("a");
        assertThat(server.count("programs") + server.count("program_chunks")).isZero();
    }

    @Test
    void twoCreationsAtOnceGiveOnePlan() throws IOException {
        PlanStore.Creation overtaken = create(program(index -> {
            if (index == 1) {
                assertThat(create(program(other -> {})).created()).isTrue();
            }
        }));

        assertThat(overtaken.created()).isFalse();
        assertThat(server.count("program_chunks")).isEqualTo(3);
        assertThat(server.count("scheduled_tasks")).isOne();
        assertThat(stored()).isEqualTo(PROGRAM);
    }

    @Test
    void aCreationThatFailsLeavesNothing() {
        assertThatThrownBy(() -> create(program(index -> {
                    if (index == 2) {
                        throw new IllegalStateException("as the test intends");
                    }
                })))
                .hasMessage("as the test intends");

        assertThat(server.count("plans") + server.count("programs") + server.count("program_chunks"))
                .isZero();
    }

    @Test
    void theSweepTakesTheProgramOfASilentWriterOnly() {
        assertThatThrownBy(() -> create(program(index -> {
                    if (index == 2) {
                        sweep(Instant.now());
                        assertThat(server.count("program_chunks")).isEqualTo(2);
                        sweep(Instant.now().plus(ProgramChunks.LONGEST_SILENCE).plusSeconds(1));
                        assertThat(server.count("program_chunks")).isZero();
                    }
                })))
                .isInstanceOf(StoreUnavailableException.class);

        assertThat(store.find("a")).isEmpty();
    }

    @Test
    void theSweepTakesTheProgramOfAPlanThatTheFirstReleaseDeleted() {
        create(program(index -> {}));
        database.jdbc().update("DELETE FROM plans WHERE id = 'a'");

        sweep(Instant.now());

        assertThat(server.count("programs") + server.count("program_chunks")).isZero();
    }
}
