package dev.evenfeed.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.evenfeed.core.live.LivePoint;
import dev.evenfeed.v1.PointBatch;
import dev.evenfeed.v1.StreamHeader;
import java.io.IOException;
import java.io.OutputStream;
import tools.jackson.core.io.NumberOutput;

/** Writes points as CSV, each double in the fewest digits that read back exactly. Only whole rows are written. */
final class PointCsvWriter {
    private static final int WRITE_BYTES = 1 << 16;

    private final OutputStream out;
    private final StreamHeader header;
    private final StringBuilder rows = new StringBuilder();

    private PointCsvWriter(OutputStream out, StreamHeader header) {
        this.out = out;
        this.header = header;
    }

    static PointCsvWriter start(OutputStream out, StreamHeader header) throws IOException {
        out.write(("t,block,s,u,feed,x,y,z" + (header.getHasRotaryAxes() ? ",a,b,c\n" : "\n")).getBytes(US_ASCII));
        return new PointCsvWriter(out, header);
    }

    void write(PointBatch batch) throws IOException {
        for (int i = 0; i < batch.getXMmCount(); i++) {
            add((batch.getFirstTick() + i) * header.getPeriodS());
            rows.append(batch.getBlockIndexes(i)).append(',');
            add(batch.getDistancesMm(i));
            add(batch.getParameters(i));
            add(batch.getFeedsMmPerS(i));
            add(batch.getXMm(i));
            add(batch.getYMm(i));
            add(batch.getZMm(i));
            if (header.getHasRotaryAxes()) {
                add(batch.getADeg(i));
                add(batch.getBDeg(i));
                add(batch.getCDeg(i));
            }
            rows.setCharAt(rows.length() - 1, '\n');
        }
        flush();
    }

    /** Keeps a row until there are enough for a write, and returns whether it has written. */
    boolean add(long row, LivePoint point) throws IOException {
        add(row * header.getPeriodS());
        rows.append(point.block()).append(',');
        add(point.distanceMm());
        add(point.parameter());
        add(point.feedMmPerS());
        add(point.xMm());
        add(point.yMm());
        add(point.zMm());
        if (header.getHasRotaryAxes()) {
            add(point.aDeg());
            add(point.bDeg());
            add(point.cDeg());
        }
        rows.setCharAt(rows.length() - 1, '\n');
        boolean full = rows.length() >= WRITE_BYTES;
        if (full) {
            flush();
        }
        return full;
    }

    void flush() throws IOException {
        out.write(rows.toString().getBytes(US_ASCII));
        rows.setLength(0);
    }

    private void add(double value) {
        // Jackson's Schubfach writer: Double.toString is slower before JDK 19, and not always shortest.
        rows.append(NumberOutput.toString(value, true)).append(',');
    }
}
