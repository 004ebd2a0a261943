package dev.evenfeed.service.plans;

import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.evenfeed.api.JobMapper;
import dev.evenfeed.api.PointMapper;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.service.jobs.JobRunner;
import dev.evenfeed.service.jobs.ProgramSource;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.FitMethod;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.StreamPointsRequest;
import java.util.regex.Pattern;

/** Checks a request to create a plan, and gives it the form in which it is hashed and stored. */
@Internal
public final class PlanRequests {
    static final int MAX_TEXT_LENGTH = 256;
    private static final int MAX_LABELS = 64;
    private static final Pattern LABEL_KEY = Pattern.compile("[A-Za-z0-9_./-]{1,63}");

    private PlanRequests() {}

    /** Refuses what is cheap to check: all but a program's content, and what only the fit or the feed can show. */
    public static CreatePlanRequest admit(CreatePlanRequest request, JobRunner jobs) {
        return admit(request, request.getJob().getProgram().getContent().size(), jobs);
    }

    /** Likewise for a request without content, whose program has so many bytes. */
    public static CreatePlanRequest admit(CreatePlanRequest request, long programBytes, JobRunner jobs) {
        checkText("display_name", request.getDisplayName());
        checkText("file_name", request.getFileName());
        checkText("machine_name", request.getMachineName());
        checkLabels(request);
        Job job = request.getJob();
        JobRunner.Order order = jobs.admit(job, request.getFeed(), PointMapper.period(request));
        if (!job.hasProgram()) {
            JobMapper.toolpath(job);
        } else if (programBytes == 0) {
            throw new InvalidInputException(ProgramSource.CONTENT, "is empty; a program needs the bytes of a file");
        }
        CreatePlanRequest.Builder filled =
                request.toBuilder().setPeriodS(order.period().seconds());
        if (request.getFeed().hasPlanned()) {
            // It is the same plan wherever its period was given.
            filled.getFeedBuilder().getPlannedBuilder().getMachineBuilder().clearPeriodS();
        }
        var options = filled.getJobBuilder().getFitOptionsBuilder();
        options.setTolerance(JobMapper.options(job).tolerance()).setMaxGapMm(JobMapper.maxGapMm(job));
        if (options.getMethod() == FitMethod.FIT_METHOD_UNSPECIFIED) {
            options.setMethod(FitMethod.FIT_METHOD_ADAPTIVE);
        }
        return withoutUnknownFields(filled.build());
    }

    /** The tag that a streamed job's segments would have if it were stored as a plan. */
    public static long tag(StreamPointsRequest job, JobRunner jobs) {
        return PlanIds.tag(PlanIds.of(admit(asPlan(job), jobs)));
    }

    /** Likewise for a job whose program comes apart from it. */
    public static long tag(StreamPointsRequest job, FileBytes program, JobRunner jobs) {
        return PlanIds.tag(PlanIds.of(admit(LargePrograms.withoutContent(asPlan(job)), program.size(), jobs), program));
    }

    private static CreatePlanRequest asPlan(StreamPointsRequest job) {
        return CreatePlanRequest.newBuilder()
                .setJob(job.getJob())
                .setFeed(job.getFeed())
                .setPeriodS(PointMapper.period(job).seconds())
                .build();
    }

    /** They are no part of the id, so a replica of a later release must not compute with them. */
    private static CreatePlanRequest withoutUnknownFields(CreatePlanRequest request) {
        try {
            return DiscardUnknownFieldsParser.wrap(CreatePlanRequest.parser()).parseFrom(request.toByteString());
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException("a message did not read back", e);
        }
    }

    private static void checkLabels(CreatePlanRequest request) {
        if (request.getLabelsCount() > MAX_LABELS) {
            throw new InvalidInputException(
                    "labels", request.getLabelsCount() + " labels are more than the limit of " + MAX_LABELS);
        }
        request.getLabelsMap().forEach((key, value) -> {
            if (!LABEL_KEY.matcher(key).matches()) {
                String shown = key.substring(0, Math.min(key.length(), 64)).replaceAll("[\\p{Cc}\\p{Cs}]", " ");
                throw new InvalidInputException(
                        "labels",
                        "\"" + shown + "\" is not a key; a key is 1 to 63 ASCII letters, digits, '_', '-', '.' or '/'");
            }
            checkText("labels[\"" + key + "\"]", value);
        });
    }

    private static void checkText(String field, String text) {
        int length = text.codePointCount(0, text.length());
        if (length > MAX_TEXT_LENGTH) {
            throw new InvalidInputException(field, "has " + length + " characters; the limit is " + MAX_TEXT_LENGTH);
        }
        if (text.chars().anyMatch(Character::isISOControl)) {
            throw new InvalidInputException(field, "has a control character, such as a tab or a line break");
        }
    }
}
