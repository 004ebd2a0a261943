package dev.evenfeed.service.endpoints;

import com.google.protobuf.ByteString;
import dev.evenfeed.api.PointMapper;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.smoothing.SmoothingOptions;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.service.admission.SpoolFile;
import dev.evenfeed.service.jobs.JobRunner;
import dev.evenfeed.service.report.ReportPage;
import dev.evenfeed.service.report.Subject;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.RenderReportRequest;
import dev.evenfeed.v1.RenderReportResponse;
import dev.evenfeed.v1.StreamHeader;
import dev.evenfeed.v1.ToleranceOutcome;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A request for a report that has passed every cheap check. */
final class InlineReport {
    private static final String COMPARED = "compared_tolerances_mm";
    private static final int MOST_COMPARED = 8;

    private final InlineJobs inline;
    private final RenderReportRequest request;
    private final JobRunner.Order order;

    InlineReport(InlineJobs inline, RenderReportRequest request) {
        this.inline = inline;
        this.request = request;
        order = inline.jobs().admit(request.getJob(), request.getFeed(), PointMapper.period(request));
        if (request.getComparedTolerancesMmCount() > MOST_COMPARED) {
            throw new InvalidInputException(
                    COMPARED,
                    "has " + request.getComparedTolerancesMmCount() + " tolerances; at most " + MOST_COMPARED
                            + " are compared");
        }
        for (double toleranceMm : request.getComparedTolerancesMmList()) {
            if (order.machine().isEmpty()) {
                throw new InvalidInputException(COMPARED, "needs a machine; without one, smoothing saves no time");
            }
            try {
                if (toleranceMm != 0) {
                    SmoothingOptions unused = SmoothingOptions.within(toleranceMm);
                }
            } catch (InvalidInputException e) {
                throw new InvalidInputException(COMPARED, e.reason());
            }
        }
    }

    /** The other tolerances come first, so that only one motion is held at a time. */
    RenderReportResponse render(FileBytes program, Supplier<SpoolFile> files, Work work) {
        List<Double> others = request.getComparedTolerancesMmList().stream()
                .distinct()
                .filter(toleranceMm -> !within(toleranceMm).equals(order.job()))
                .toList();
        // Drawing the page takes about as long as computing one motion.
        double share = 1.0 / (others.size() + 2);
        Map<Double, StreamHeader> headers = new HashMap<>();
        for (double toleranceMm : others) {
            Work own = work.over(share * headers.size(), share * (headers.size() + 1));
            headers.put(toleranceMm, header(within(toleranceMm), program, files, own));
        }
        Subject subject = inline.subject(order, program, files, work.over(1 - 2 * share, 1 - share));
        StreamHeader header = subject.header();
        inline.limits().checkStreamedTicks(header.getTickCount());
        List<ToleranceOutcome> compared = request.getComparedTolerancesMmList().stream()
                .map(toleranceMm -> ToleranceOutcome.newBuilder()
                        .setToleranceMm(toleranceMm)
                        .setCycleTimeS(headers.getOrDefault(toleranceMm, header).getDurationS())
                        .build())
                .toList();
        return RenderReportResponse.newBuilder()
                .setHtml(ByteString.copyFromUtf8(ReportPage.render(
                        request.getTitle(), request.getMachineName(), subject, compared, work.over(1 - share, 1))))
                .addAllWarnings(header.getWarningsList())
                .setFitReport(header.getFitReport())
                .addAllCompared(compared)
                .setCycleTimeS(subject.cycleS())
                .build();
    }

    private StreamHeader header(Job job, FileBytes program, Supplier<SpoolFile> files, Work work) {
        List<SpoolFile> opened = new ArrayList<>();
        Supplier<SpoolFile> own = () -> {
            opened.add(files.get());
            return opened.get(opened.size() - 1);
        };
        try {
            return work.lending(
                    lent -> inline.subject(order.of(job), program, own, lent).header());
        } finally {
            opened.forEach(SpoolFile::close);
        }
    }

    private Job within(double toleranceMm) {
        Job.Builder job = order.job().toBuilder();
        if (toleranceMm == 0) {
            job.clearSmoothing();
        } else {
            job.getSmoothingBuilder().setToleranceMm(toleranceMm);
        }
        return job.build();
    }
}
