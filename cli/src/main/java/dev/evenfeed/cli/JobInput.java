package dev.evenfeed.cli;

import dev.evenfeed.api.EvenfeedClient;
import dev.evenfeed.api.FitStream;
import dev.evenfeed.api.PointStream;
import dev.evenfeed.api.Upload;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.CreatePlanResponse;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.RenderReportRequest;
import dev.evenfeed.v1.RenderReportResponse;
import dev.evenfeed.v1.StreamPointsRequest;
import java.io.IOException;
import java.util.OptionalLong;
import java.util.function.Supplier;

/** A file as a job, and the calls for it: plain ones if the job holds the file, and else uploads. */
record JobInput(Job job, ToolpathInput file) implements AutoCloseable {
    private interface Uploading<T> {
        T call(Upload upload) throws IOException;
    }

    FitStream fit(EvenfeedClient client, FitToolpathRequest request, ProgressLine progress) {
        return call(
                progress,
                "Fitting",
                () -> FitStream.of(client.fitToolpath(request)),
                upload -> client.uploadAndFitToolpath(request, upload));
    }

    PointStream stream(EvenfeedClient client, StreamPointsRequest request, ProgressLine progress) {
        return call(
                progress,
                request.getFeed().hasPlanned() ? "Fitting and planning" : "Fitting",
                () -> client.streamPoints(request),
                upload -> client.uploadAndStreamPoints(request, upload));
    }

    CreatePlanResponse createPlan(EvenfeedClient client, CreatePlanRequest request, ProgressLine progress) {
        return call(
                progress,
                "Storing",
                () -> client.createPlan(request),
                upload -> client.uploadAndCreatePlan(request, upload));
    }

    RenderReportResponse report(EvenfeedClient client, RenderReportRequest request, ProgressLine progress) {
        return call(
                progress,
                "Playing",
                () -> client.renderReport(request),
                upload -> client.uploadAndRenderReport(request, upload));
    }

    @Override
    public void close() {
        file.close();
    }

    private <T> T call(ProgressLine progress, String activity, Supplier<T> plain, Uploading<T> uploading) {
        Upload upload = file.upload();
        if (upload == null) {
            progress.begin(activity);
            return plain.get();
        }
        OptionalLong size = upload.sizeBytes();
        try {
            return uploading.call(upload.reportingTo(new Upload.Progress() {
                @Override
                public void sent(long bytes) {
                    if (bytes == size.orElse(-1)) {
                        progress.update(activity, 0);
                    } else {
                        progress.update("Sending", size.isPresent() ? (double) bytes / (double) size.getAsLong() : 0);
                    }
                }

                @Override
                public void computed(double fraction) {
                    progress.update(activity, fraction);
                }
            }));
        } catch (IOException e) {
            throw InputFile.unreadable(file.name(), e);
        }
    }
}
