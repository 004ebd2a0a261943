package dev.evenfeed.service.store;

import com.google.protobuf.ByteString;
import dev.evenfeed.service.store.PlanStore.StoredSegment;
import dev.evenfeed.testing.TestDatabase;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs a class's tests on each kind of database, which is emptied between them. */
@ParameterizedClass
@EnumSource(TestDatabase.Kind.class)
abstract class OnBothStores {
    static final Retention.Policy KEEP_ALL =
            new Retention.Policy(Optional.empty(), OptionalLong.empty(), Duration.ZERO);

    static TestDatabase server;
    static Database database;
    static JdbcPlanStore store;

    @Parameter
    TestDatabase.Kind kind;

    @BeforeParameterizedClassInvocation
    static void openStore(TestDatabase.Kind kind) {
        server = TestDatabase.create(kind);
        database = open(server);
        store = new JdbcPlanStore(database);
    }

    @AfterParameterizedClassInvocation
    static void closeStore() {
        store.close();
        database.close();
        server.close();
    }

    @AfterEach
    void empty() {
        server.allowWrites();
        List.of(
                        "program_chunks",
                        "programs",
                        "job_data",
                        "job_parts",
                        "plan_parts",
                        "plan_requests",
                        "plans",
                        "scheduled_tasks")
                .forEach(table -> server.execute("DELETE FROM " + table));
    }

    static Database open(TestDatabase server) {
        Map<String, String> settings = server.settings();
        return server.kind() == TestDatabase.Kind.SQLITE
                ? Database.sqlite(Path.of(settings.get("evenfeed.data")), 4, 0)
                : Database.postgres(
                        settings.get("evenfeed.database.url"),
                        settings.get("evenfeed.database.user"),
                        settings.get("evenfeed.database.password"),
                        4,
                        Duration.ofSeconds(3));
    }

    static ByteString bytes(String text) {
        return ByteString.copyFromUtf8(text);
    }

    static StoredPlan create(String id) {
        return store.create(id, bytes("about " + id), bytes("request " + id)).plan();
    }

    static StoredPlan plan(String id) {
        return store.find(id).orElseThrow();
    }

    /** With five segments, which count as 1000 bytes. */
    static StoredPlan ready(String id) {
        PlanClaim claim = PlanClaim.take(database, store.queue(), create(id).task(), 1, 3, "")
                .orElseThrow();
        claim.add(segments("p", 5));
        claim.publish(bytes("result"), 5, 1000);
        return plan(id);
    }

    /** Segment n starts at tick 10 n. */
    static List<StoredSegment> segments(String author, int count) {
        return LongStream.range(0, count)
                .mapToObj(n -> new StoredSegment(n, 10 * n, bytes(author + n)))
                .toList();
    }
}
