package dev.evenfeed.api;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.planning.Limit;
import dev.evenfeed.core.planning.PlannedFeed;
import dev.evenfeed.v1.Axis;
import dev.evenfeed.v1.LimitKind;
import dev.evenfeed.v1.LimitUse;
import dev.evenfeed.v1.PlanningReport;
import java.util.List;
import java.util.Optional;

/** Writes the report of a planned feed. */
@Internal
public final class PlanningMapper {
    private PlanningMapper() {}

    public static PlanningReport report(PlannedFeed planned, double planningTimeS) {
        PlanningReport.Builder report = PlanningReport.newBuilder()
                .setCycleTimeS(planned.cycleTimeS())
                .setStopCount(planned.stopsMm().length)
                .setPieceCount(planned.profile().pieceCount())
                .setPlanningTimeS(planningTimeS);
        for (var use : planned.uses()) {
            report.addLimitUsesBuilder()
                    .setKind(kind(use.limit()))
                    .setAxis(axis(use.axis()))
                    .setPeak(use.peak())
                    .setPeakTimeS(use.timeS())
                    .setPeakDistanceMm(use.distanceMm())
                    .setBindingTimeS(use.bindingTimeS());
        }
        for (var binding : planned.bindings()) {
            report.addBindingsBuilder()
                    .setKind(kind(binding.limit()))
                    .setAxis(axis(binding.axis()))
                    .setFromS(binding.fromS())
                    .setToS(binding.toS())
                    .setFromMm(binding.fromMm())
                    .setToMm(binding.toMm());
        }
        return report.build();
    }

    /** The highest of the uses of an axis's limit; 0 if there is none. */
    public static double peak(List<LimitUse> uses, Limit limit, dev.evenfeed.core.planning.Axis axis) {
        return uses.stream()
                .filter(use -> use.getKind() == kind(limit) && use.getAxis() == axis(Optional.of(axis)))
                .mapToDouble(LimitUse::getPeak)
                .reduce(0, Math::max);
    }

    private static LimitKind kind(Limit limit) {
        return switch (limit) {
            case FEED -> LimitKind.LIMIT_KIND_FEED;
            case VELOCITY -> LimitKind.LIMIT_KIND_VELOCITY;
            case ACCELERATION -> LimitKind.LIMIT_KIND_ACCELERATION;
            case JERK -> LimitKind.LIMIT_KIND_JERK;
            case CHORD_ERROR -> LimitKind.LIMIT_KIND_CHORD_ERROR;
            case TANGENTIAL_ACCELERATION -> LimitKind.LIMIT_KIND_TANGENTIAL_ACCELERATION;
            case TANGENTIAL_JERK -> LimitKind.LIMIT_KIND_TANGENTIAL_JERK;
            case CHORD_FLUCTUATION -> LimitKind.LIMIT_KIND_CHORD_FLUCTUATION;
        };
    }

    private static Axis axis(Optional<dev.evenfeed.core.planning.Axis> axis) {
        return axis.map(present -> Axis.valueOf("AXIS_" + present.name())).orElse(Axis.AXIS_UNSPECIFIED);
    }
}
