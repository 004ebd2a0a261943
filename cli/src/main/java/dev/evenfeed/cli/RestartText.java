package dev.evenfeed.cli;

import dev.evenfeed.api.FitMapper;
import dev.evenfeed.v1.FitReport;
import java.util.Optional;

/** Where a restart begins, for people. */
final class RestartText {
    private RestartText() {}

    static Optional<String> of(FitReport report) {
        return report.hasRestart()
                ? Optional.of("start point: " + FitMapper.startPoint(report.getRestart()) + ", for line "
                        + report.getRestart().getFromLine())
                : Optional.empty();
    }
}
