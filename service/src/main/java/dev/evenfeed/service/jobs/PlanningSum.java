package dev.evenfeed.service.jobs;

import dev.evenfeed.v1.Axis;
import dev.evenfeed.v1.LimitBinding;
import dev.evenfeed.v1.LimitKind;
import dev.evenfeed.v1.LimitUse;
import dev.evenfeed.v1.PlanningReport;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;

/** Sums the planning reports of a job's parts. */
final class PlanningSum {
    /** As many as the report of a whole plan has. */
    private static final int SLICES = 2000;

    private record Gauge(LimitKind kind, Axis axis) {
        /** As a whole plan lists them: the path's own two, then each axis, then the rest. */
        static final Comparator<Gauge> ORDER =
                Comparator.comparingInt(Gauge::group).thenComparing(Gauge::kind);

        private int group() {
            boolean leads = kind == LimitKind.LIMIT_KIND_FEED || kind == LimitKind.LIMIT_KIND_CHORD_ERROR;
            return leads || axis != Axis.AXIS_UNSPECIFIED ? axis.getNumber() : Integer.MAX_VALUE;
        }
    }

    private final double sliceS;
    private final PlanningReport.Builder sum = PlanningReport.newBuilder();
    private final Map<Gauge, LimitUse> uses = new TreeMap<>(Gauge.ORDER);

    /** In the current slice: what each gauge binds, from its first place to its last, and for how long in all. */
    private final Map<Gauge, LimitBinding> stretches = new TreeMap<>(Gauge.ORDER);

    private final Map<Gauge, Double> votesS = new TreeMap<>(Gauge.ORDER);
    private int slice;
    private int lastBoundSlice = -2;

    PlanningSum(double cycleTimeS) {
        sliceS = cycleTimeS / SLICES;
        sum.setCycleTimeS(cycleTimeS);
    }

    /** Takes the next part, whose times and distances are less than the plan's by the given amounts. */
    void add(PlanningReport part, double seconds, double distanceMm) {
        sum.setStopCount(sum.getStopCount() + part.getStopCount())
                .setPieceCount(sum.getPieceCount() + part.getPieceCount())
                .setPlanningTimeS(sum.getPlanningTimeS() + part.getPlanningTimeS());
        for (LimitUse use : part.getLimitUsesList()) {
            LimitUse placed = use.toBuilder()
                    .setPeakTimeS(Math.max(0, use.getPeakTimeS() + seconds))
                    .setPeakDistanceMm(use.getPeakDistanceMm() + distanceMm)
                    .build();
            uses.merge(new Gauge(use.getKind(), use.getAxis()), placed, PlanningSum::both);
        }
        for (LimitBinding binding : part.getBindingsList()) {
            add(binding, seconds, distanceMm);
        }
    }

    PlanningReport result() {
        closeSlice();
        return sum.clone().addAllLimitUses(uses.values()).build();
    }

    private static LimitUse both(LimitUse first, LimitUse second) {
        return (second.getPeak() > first.getPeak() ? second : first)
                .toBuilder()
                        .setBindingTimeS(first.getBindingTimeS() + second.getBindingTimeS())
                        .build();
    }

    private void add(LimitBinding binding, double seconds, double distanceMm) {
        Gauge gauge = new Gauge(binding.getKind(), binding.getAxis());
        double startS = binding.getFromS() + seconds;
        double endS = binding.getToS() + seconds;
        double speed = (binding.getToMm() - binding.getFromMm()) / (endS - startS);
        double startMm = binding.getFromMm() + distanceMm;
        for (double fromS = startS; fromS < endS; ) {
            while (fromS >= (slice + 1) * sliceS) {
                closeSlice();
            }
            double toS = Math.min(endS, (slice + 1) * sliceS);
            LimitBinding within = binding.toBuilder()
                    .setFromS(fromS)
                    .setToS(toS)
                    .setFromMm(startMm + speed * (fromS - startS))
                    .setToMm(startMm + speed * (toS - startS))
                    .build();
            stretches.merge(gauge, within, PlanningSum::extended);
            votesS.merge(gauge, toS - fromS, Double::sum);
            fromS = toS;
        }
    }

    /** A slice goes to the gauge that binds longest in it, unless for longer none does. */
    private void closeSlice() {
        double freeS = sliceS
                - votesS.values().stream().mapToDouble(Double::doubleValue).sum();
        votesS.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .filter(winner -> winner.getValue() >= freeS)
                .map(winner -> stretches.get(winner.getKey()))
                .ifPresent(this::bind);
        stretches.clear();
        votesS.clear();
        slice++;
    }

    private void bind(LimitBinding stretch) {
        int last = sum.getBindingsCount() - 1;
        if (lastBoundSlice == slice - 1
                && sum.getBindings(last).getKind() == stretch.getKind()
                && sum.getBindings(last).getAxis() == stretch.getAxis()) {
            sum.setBindings(last, extended(sum.getBindings(last), stretch));
        } else {
            sum.addBindings(stretch);
        }
        lastBoundSlice = slice;
    }

    private static LimitBinding extended(LimitBinding first, LimitBinding later) {
        return first.toBuilder().setToS(later.getToS()).setToMm(later.getToMm()).build();
    }
}
