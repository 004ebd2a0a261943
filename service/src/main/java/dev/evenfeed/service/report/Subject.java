package dev.evenfeed.service.report;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentPacker;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.formats.LengthUnit;
import dev.evenfeed.service.jobs.HeldBytes;
import dev.evenfeed.service.jobs.JobMotion;
import dev.evenfeed.service.jobs.JobPieces;
import dev.evenfeed.service.jobs.JobRunner;
import dev.evenfeed.service.streams.PagedSource;
import dev.evenfeed.v1.StreamHeader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;

/**
 * What a report shows.
 *
 * @param segments those of the motion that the header tells of, from the one that holds a tick
 * @param maps present only if its feed and maps yield exactly those ticks
 * @param program the job's file, if it has one
 */
@Internal
public record Subject(
        StreamHeader header,
        JobRunner.Order order,
        LongFunction<Iterator<Segment>> segments,
        JobPieces path,
        Optional<JobMotion> maps,
        FileBytes program) {

    /** Computes a job whole. */
    public static Subject ofJob(JobRunner jobs, JobRunner.Order order, Work work) {
        List<JobPieces> path = new ArrayList<>();
        JobMotion motion = jobs.run(order, path::add, work);
        StreamHeader header = motion.header(motion.newPlayer());
        return new Subject(
                header,
                order,
                tick -> tick == 0
                        ? new SegmentPacker(motion.fitted(), motion.profile(), motion.period(), motion.events(), 0)
                        : SegmentPacker.ofPart(
                                motion.fitted(), motion.profile(), motion.period(), tick, header.getTickCount()),
                path.get(0),
                Optional.of(motion).filter(whole -> MapCharts.sayAnything(whole.fitted(), header.getTickCount())),
                new HeldBytes(order.job().getProgram().getContent()));
    }

    /** For a motion that was computed in parts. */
    public static Subject ofParts(PagedSource motion, JobRunner.Order order, JobPieces path, FileBytes program) {
        return new Subject(motion.header(), order, motion::pagesFrom, path, Optional.empty(), program);
    }

    boolean isPlanned() {
        return header.hasPlanningReport();
    }

    public double cycleS() {
        return timeS(header.getTickCount() - 1);
    }

    double timeS(long tick) {
        return (double) tick * header.getPeriodS();
    }

    /** The unit of the page's lengths and feeds. */
    String unit() {
        return path.isInInches() ? "in" : "mm";
    }

    double unitMm() {
        return (path.isInInches() ? LengthUnit.INCH : LengthUnit.MM).mm();
    }

    double perMinute(double mmPerS) {
        return 60 * mmPerS / unitMm();
    }
}
