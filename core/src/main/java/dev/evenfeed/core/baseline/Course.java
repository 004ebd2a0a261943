package dev.evenfeed.core.baseline;

import dev.evenfeed.core.curve.CurvePatches;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.fit.FittedToolpath;
import org.jspecify.annotations.Nullable;

/** A toolpath's curves as patches, with the lengths of its blocks. All methods share it. Immutable. */
final class Course {
    final FittedToolpath path;
    final CurvePatches[] linear;
    final @Nullable CurvePatches[] rotary;

    /** The patches along which each block's length is measured: the linear ones, unless only rotary axes move. */
    final CurvePatches[] measured;

    Course(FittedToolpath path) {
        this.path = path;
        int count = path.blocks().size();
        linear = new CurvePatches[count];
        rotary = new CurvePatches[count];
        measured = new CurvePatches[count];
        for (int block = 0; block < count; block++) {
            NurbsCurve curve = path.blocks().get(block).block().curve();
            CurvePatches turning = curve.dimension() > 3 ? CurvePatches.rotary(curve) : null;
            linear[block] = CurvePatches.linear(curve);
            rotary[block] = turning;
            measured[block] = turning == null || linear[block].moves() ? linear[block] : turning;
        }
    }

    int blockCount() {
        return linear.length;
    }

    double startParameter(int block) {
        return measured[block].start(0);
    }

    double endParameter(int block) {
        return measured[block].start(measured[block].count());
    }

    double lengthMm(int block) {
        return path.blocks().get(block).lengthMm();
    }

    @SuppressWarnings("ReferenceEquality") // The measured patches are one of the two objects.
    boolean onlyTurns(int block) {
        return measured[block] != linear[block];
    }
}
