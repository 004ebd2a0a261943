package dev.evenfeed.service.jobs;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.v1.FitReport;
import dev.evenfeed.v1.SmoothingReport;
import dev.evenfeed.v1.StreamHeader;
import java.nio.ByteBuffer;

/** Sums the headers of a job's parts, but for their planning reports. */
final class HeaderSum {
    /** Each part names the first few places of each kind, and a thousand parts would fill the header. */
    private static final int MAX_PART_WARNINGS = 20;

    private final StreamHeader.Builder sum;
    private long partWarnings;

    HeaderSum(JobOutline outline) {
        sum = outline.known().toBuilder();
        sum.getEventTotalsBuilder();
    }

    static StreamHeader parse(ByteBuffer ownBytes) {
        try {
            return StreamHeader.parseFrom(ownBytes);
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException("a message did not read back", e);
        }
    }

    void add(StreamHeader part) {
        sum.setTickCount(sum.getTickCount() + part.getTickCount())
                .setDurationS(sum.getDurationS() + part.getDurationS());
        part.getWarningsList().stream()
                .filter(warning -> ++partWarnings <= MAX_PART_WARNINGS)
                .forEach(sum::addWarnings);
        add(sum.getFitReportBuilder(), part.getFitReport());
    }

    void count(Event event) {
        var totals = sum.getEventTotalsBuilder();
        totals.setEventCount(totals.getEventCount() + 1)
                .setWaitingCount(totals.getWaitingCount() + (event.waits() ? 1 : 0))
                .setHandoverCount(totals.getHandoverCount() + (event.handover() ? 1 : 0));
    }

    StreamHeader.Builder result() {
        StreamHeader.Builder result = sum.clone();
        return partWarnings <= MAX_PART_WARNINGS
                ? result
                : result.addWarnings(partWarnings - MAX_PART_WARNINGS + " more warnings are not shown");
    }

    private static void add(FitReport.Builder sum, FitReport part) {
        sum.setLengthMm(sum.getLengthMm() + part.getLengthMm())
                .setLinearLengthMm(sum.getLinearLengthMm() + part.getLinearLengthMm())
                .setRotaryOnlyLengthDeg(sum.getRotaryOnlyLengthDeg() + part.getRotaryOnlyLengthDeg())
                .setBlockCount(Math.addExact(sum.getBlockCount(), part.getBlockCount()))
                .setCoefficientCount(sum.getCoefficientCount() + part.getCoefficientCount())
                .setFluctuationBound(Math.max(sum.getFluctuationBound(), part.getFluctuationBound()))
                .setFitTimeS(sum.getFitTimeS() + part.getFitTimeS())
                .setTolerance(part.getTolerance())
                .setMethod(part.getMethod());
        if (part.hasSmoothing()) {
            add(sum.getSmoothingBuilder(), part.getSmoothing());
        }
    }

    private static void add(SmoothingReport.Builder sum, SmoothingReport part) {
        sum.setDeviationBoundMm(Math.max(sum.getDeviationBoundMm(), part.getDeviationBoundMm()))
                .setRotaryDeviationBoundDeg(
                        Math.max(sum.getRotaryDeviationBoundDeg(), part.getRotaryDeviationBoundDeg()))
                .setSourceBlockCount(sum.getSourceBlockCount() + part.getSourceBlockCount())
                .setBlockCount(sum.getBlockCount() + part.getBlockCount())
                .setSourceControlPointCount(sum.getSourceControlPointCount() + part.getSourceControlPointCount())
                .setControlPointCount(sum.getControlPointCount() + part.getControlPointCount())
                .setSmoothingTimeS(sum.getSmoothingTimeS() + part.getSmoothingTimeS());
    }
}
