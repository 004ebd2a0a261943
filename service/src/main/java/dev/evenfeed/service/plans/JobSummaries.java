package dev.evenfeed.service.plans;

import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.JobSummary;
import dev.evenfeed.v1.Program;

/** What a plan tells of its request. It is small, since every list and watch carries it. */
final class JobSummaries {
    private static final int MAX_READ_OPTION_BYTES = 16 * 1024;

    private JobSummaries() {}

    static JobSummary of(CreatePlanRequest admitted) {
        JobSummary.Builder summary = JobSummary.newBuilder()
                .setFileName(fileName(admitted))
                .setMachineName(admitted.getMachineName())
                .setFitOptions(admitted.getJob().getFitOptions())
                .setPeriodS(admitted.getPeriodS());
        Feed feed = admitted.getFeed();
        if (feed.hasPlanned()) {
            summary.setMachine(feed.getPlanned().getMachine());
        }
        if (feed.hasConstant() || feed.getPlanned().hasConstant()) {
            summary.setConstantFeedMmPerS(
                    (feed.hasConstant() ? feed.getConstant() : feed.getPlanned().getConstant()).getFeedMmPerS());
        }
        if (feed.getPlanned().hasMaxOverride()) {
            summary.setMaxOverride(feed.getPlanned().getMaxOverride());
        }
        if (admitted.getJob().hasFromLine()) {
            summary.setFromLine(admitted.getJob().getFromLine());
        }
        Program options = admitted.getJob().getProgram().toBuilder()
                .clearContent()
                .clearName()
                .build();
        if (admitted.getJob().hasProgram() && options.getSerializedSize() <= MAX_READ_OPTION_BYTES) {
            summary.setReadOptions(options);
        }
        return summary.build();
    }

    /** A program's name may be any text, so it is cut to the rule of a file name. */
    private static String fileName(CreatePlanRequest request) {
        String name =
                request.getFileName().isEmpty() ? request.getJob().getProgram().getName() : request.getFileName();
        StringBuilder plain = new StringBuilder();
        name.codePoints()
                .limit(PlanRequests.MAX_TEXT_LENGTH)
                .forEach(letter -> plain.appendCodePoint(Character.isISOControl(letter) ? '?' : letter));
        return plain.toString();
    }
}
