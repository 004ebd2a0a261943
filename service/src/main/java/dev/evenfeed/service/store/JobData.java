package dev.evenfeed.service.store;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Locale;

/** The bytes that the steps of one plan's job leave for each other. Writes join the transaction of a {@link Claim}. */
final class JobData {
    /** The names are stored. */
    enum Kind {
        /** Only at index 0. */
        OUTLINE,
        INPUT,
        SUMMARY,
        MOTION,
        FAILURE
    }

    private static final String ONE = " FROM job_data WHERE plan_id = ? AND kind = ? AND part_index = ?";

    private final Database database;
    private final String id;

    JobData(Database database, String id) {
        this.database = database;
        this.id = id;
    }

    void put(Kind kind, int index, ByteString content) {
        String sql = """
                INSERT INTO job_data (plan_id, kind, part_index, content) VALUES (?, ?, ?, ?)
                ON CONFLICT (plan_id, kind, part_index) DO UPDATE SET content = excluded.content
                """;
        database.jdbc().update(sql, id, kind.name(), index, Blobs.sealLarge(id, place(kind, index), content));
    }

    void delete(Kind kind, int index) {
        database.jdbc().update("DELETE" + ONE, id, kind.name(), index);
    }

    /** Data that is gone counts as damaged. The reader's claim tells whether it was deleted instead. */
    ByteString read(Kind kind, int index) {
        List<byte[]> blobs = database.access(() ->
                database.jdbc().query("SELECT content" + ONE, (row, n) -> row.getBytes(1), id, kind.name(), index));
        return Blobs.open(id, place(kind, index), blobs.isEmpty() ? new byte[0] : blobs.get(0));
    }

    private static String place(Kind kind, int index) {
        return "job's " + kind.name().toLowerCase(Locale.ROOT) + " " + index;
    }
}
