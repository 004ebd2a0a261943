package dev.evenfeed.service.jobs;

import dev.evenfeed.api.FitMapper;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.v1.FitReport;
import dev.evenfeed.v1.Job;
import java.util.List;
import java.util.stream.Stream;

/** A job after each stage up to its fit. */
record JobFit(Job job, Source source, JobPath path, FittedToolpath fitted) {
    /** The fields of the fit's report that the maps cannot tell. */
    FitReport report() {
        FitReport.Builder report =
                FitReport.newBuilder().setUsesSetup(job.getProgram().hasSetup());
        path.smoothing().ifPresent(report::setSmoothing);
        if (job.hasFromLine()) {
            report.setRestart(FitMapper.restart(
                    job.getFromLine(),
                    fitted.toolpath().blocks().get(0),
                    fitted.toolpath().hasRotaryAxes()));
        }
        return report.build();
    }

    /** Those of the stages so far, and then some more. */
    List<String> warnings(List<String> later) {
        return Stream.of(source.warnings(), fitted.toolpath().warnings(), fitted.warnings(), later)
                .flatMap(List::stream)
                .toList();
    }
}
