package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.curve.CurvePatches;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.fit.FittedBlock;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.MapSpan;
import dev.evenfeed.core.fit.ParameterMap;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A fitted toolpath as the polynomials that playback evaluates: all map spans in one row, and each block's patches. */
@Internal
public final class PathTables {
    static final int TERMS = 4;
    private static final int FIRST_SPAN = 3;

    final FittedToolpath path;
    final int spanCount;

    /** Where each span starts, from the toolpath's start. */
    final double[] starts;

    /** For each span, u as a cubic in the distance from its start, lowest power first. */
    final double[] terms;

    /** For each span, a parameter that u stays below. Where the map has a corner or a jump, it is the span's end. */
    final double[] ceilings;

    final int[] blockOfSpan;

    /** For each span, the index of its first knot in its block's map. */
    final int[] knotOfSpan;

    final CurvePatches[] linear;
    final @Nullable CurvePatches[] rotary;

    private final BitSet rotaryOnly = new BitSet();

    public PathTables(FittedToolpath path) {
        this.path = path;
        List<FittedBlock> blocks = path.blocks();
        int capacity = Math.toIntExact(path.coefficientCount() - (long) FIRST_SPAN * blocks.size());
        starts = new double[capacity];
        terms = new double[TERMS * capacity];
        ceilings = new double[capacity];
        blockOfSpan = new int[capacity];
        knotOfSpan = new int[capacity];
        linear = new CurvePatches[blocks.size()];
        rotary = new CurvePatches[blocks.size()];
        MapSpan span = new MapSpan();
        int count = 0;
        for (int block = 0; block < blocks.size(); block++) {
            NurbsCurve curve = blocks.get(block).block().curve();
            linear[block] = CurvePatches.linear(curve);
            rotary[block] = curve.dimension() > 3 ? CurvePatches.rotary(curve) : null;
            rotaryOnly.set(block, !linear[block].moves());
            ParameterMap map = blocks.get(block).map();
            for (int index = FIRST_SPAN; index < map.coefficientCount(); index++) {
                if (map.hasSpan(index)) {
                    span.load(map, index);
                    starts[count] = path.startMm(block) + span.start();
                    ceilings[count] = span.highestCoefficient();
                    blockOfSpan[count] = block;
                    knotOfSpan[count] = index;
                    for (int power = 0; power < TERMS; power++) {
                        terms[TERMS * count + power] = span.powerCoefficient(power);
                    }
                    count++;
                }
            }
        }
        spanCount = count;
    }

    public FittedToolpath path() {
        return path;
    }

    public int spanCount() {
        return spanCount;
    }

    /** Where a span starts; for {@link #spanCount()}, where the last one ends. */
    public double spanStart(int span) {
        return span < spanCount ? starts[span] : path.lengthMm();
    }

    public CurvePatches linear(int block) {
        return linear[block];
    }

    public @Nullable CurvePatches rotary(int block) {
        return rotary[block];
    }

    /** Whether a block's length is measured along its rotary axes. */
    public boolean rotaryOnly(int block) {
        return rotaryOnly.get(block);
    }

    /** The patches along which a block's length is measured. */
    CurvePatches measured(int block) {
        CurvePatches turning = rotary[block];
        return turning != null && rotaryOnly(block) ? turning : linear[block];
    }
}
