package dev.evenfeed.service.jobs;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.review.PathGuide;
import dev.evenfeed.core.review.PathPiece;
import java.util.function.BiFunction;

/** A job's path as its motion has it: in one piece, or in one for each part. */
@Internal
public record JobPieces(int count, boolean isInInches, BiFunction<Integer, Work, PathPiece> maker)
        implements PathGuide.Pieces {
    static JobPieces of(JobFit fit) {
        PathPiece whole = new PathPiece(fit.fitted(), fit.path().programmed());
        return new JobPieces(1, fit.source().isInInches(), (index, work) -> whole);
    }

    /** Each is smoothed and fitted when it is asked for. */
    public static JobPieces of(PartedJob job, SpooledParts parts) {
        JobOutline outline = parts.outline();
        return new JobPieces(
                outline.partCount(),
                outline.isInInches(),
                (index, work) -> job.stages(outline, parts.part(index), work).piece());
    }

    @Override
    public PathPiece make(int index, Work work) {
        return maker.apply(index, work);
    }
}
