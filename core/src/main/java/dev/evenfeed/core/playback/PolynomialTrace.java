package dev.evenfeed.core.playback;

import static dev.evenfeed.core.playback.PathTables.TERMS;

import dev.evenfeed.core.curve.CurveCursor;
import dev.evenfeed.core.curve.CurvePatches;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Follows playback tick by tick, and says which polynomials give each tick. Every choice that playback makes by
 * comparing numbers is thereby fixed to a tick, so a player on other hardware cannot choose differently.
 */
final class PolynomialTrace {
    /** What a segment of the smallest size has left for curves, beside one feed and one map record. */
    private static final int CURVE_BYTES = Segment.SMALLEST_LIMIT_BYTES - Segment.FRAME_BYTES - 68 - 52;

    private static final int FEED_TERMS = 6;

    /** One of each kind that the toolpath needs, by kind. */
    final Polynomial[] current;

    private final PathTables tables;
    private final FeedProfile profile;
    private final double periodS;
    private final long lastTick;
    private final Player player;
    private final Tick played = new Tick();
    private final MapCursor map;
    private final CurveCursor curve;
    private final StallFinder stalls;
    private int piece = -1;
    private int span = -1;
    private int block = -1;
    private int patch = -1;
    private boolean oversized;

    PolynomialTrace(PathTables tables, FeedProfile profile, Period period) {
        this.tables = tables;
        this.profile = profile;
        periodS = period.seconds();
        player = Player.of(tables, profile, period);
        lastTick = player.tickCount() - 1;
        current = new Polynomial[player.hasRotaryAxes() ? Polynomial.KINDS : Polynomial.ROTARY];
        map = new MapCursor(tables);
        curve = new CurveCursor(tables.linear[0]);
        stalls = new StallFinder(tables.path);
    }

    /** Ticks must come in order, from 0. Only those before {@link #nextChange} may be left out. */
    void moveTo(long tick) {
        player.seek(tick);
        player.next(played);
        followFeed(tick);
        followMap(tick);
        followCurve(tick);
    }

    /** The first tick after the current one at which anything can differ from it. A dwell is passed in one step. */
    long nextChange() {
        long next = played.index() + 1;
        if (current[Polynomial.FEED].degree() > 0) {
            return next;
        }
        return Math.max(next, Math.min(lastTick, (long) (profile.startS(piece + 1) / periodS) - 1));
    }

    /** That of the current tick, or 0 if its block has none. */
    int sourceLine() {
        return tables.path.toolpath().sourceLine(block, played.parameter());
    }

    private void followFeed(long tick) {
        double t = Period.timeOf(tick, periodS);
        int reached = profile.pieceAt(t, Math.max(0, piece));
        if (tick == lastTick) {
            current[Polynomial.FEED] =
                    new Polynomial(tick, Polynomial.FEED, 0, 0, t, played.distanceMm(), played.feedMmPerS());
        } else if (reached != piece) {
            piece = reached;
            double[] values = new double[1 + FEED_TERMS];
            Arrays.setAll(values, i -> i == 0 ? profile.startS(piece) : profile.coefficient(piece, i - 1));
            current[Polynomial.FEED] = new Polynomial(tick, Polynomial.FEED, 0, 0, values);
            if (piece + 1 < profile.pieceCount()) {
                current[Polynomial.FEED] = current[Polynomial.FEED].from(SplineWindow.ofFeed(profile, piece));
            }
        }
    }

    private void followMap(long tick) {
        double s = played.distanceMm();
        double u = played.parameter();
        map.moveTo(s);
        int flags = (tables.rotaryOnly(map.block()) ? Polynomial.ROTARY_ONLY : 0)
                | (stalls.holds(map.block(), s) ? Polynomial.STALLED : 0);
        flags |= map.keepsBelowCeiling(u) ? 0 : Polynomial.AT_CORNER;
        if (Double.compare(map.parameter(s), u) != 0) {
            // Playback has pinned u to an end of the curve.
            span = -1;
            current[Polynomial.MAP] = new Polynomial(tick, Polynomial.MAP, flags, map.block(), s, u, map.rate(s));
        } else if (map.span() != span || flags != current[Polynomial.MAP].flags) {
            span = map.span();
            double[] values = new double[1 + TERMS];
            values[0] = tables.starts[span];
            System.arraycopy(tables.terms, TERMS * span, values, 1, TERMS);
            current[Polynomial.MAP] = new Polynomial(tick, Polynomial.MAP, flags, map.block(), values)
                    .from(SplineWindow.ofMap(tables, span));
        }
    }

    private void followCurve(long tick) {
        double u = played.parameter();
        if (played.block() != block) {
            block = played.block();
            patch = -1;
            curve.reset(tables.linear[block]);
        }
        curve.moveTo(u);
        if (curve.patch() != patch) {
            patch = curve.patch();
            int size = 0;
            for (int kind = Polynomial.LINEAR; kind < current.length; kind++) {
                current[kind] =
                        whole(tick, kind, kind == Polynomial.LINEAR ? tables.linear[block] : tables.rotary[block]);
                size += current[kind].sizeBytes();
            }
            oversized = size > CURVE_BYTES;
        }
        if (oversized) {
            // Only six axes of a high order get here. Each tick then has its own point and tangent.
            current[Polynomial.LINEAR] =
                    tangent(tick, Polynomial.LINEAR, tables.linear[block], played.xMm(), played.yMm(), played.zMm());
            current[Polynomial.ROTARY] =
                    tangent(tick, Polynomial.ROTARY, tables.rotary[block], played.aDeg(), played.bDeg(), played.cDeg());
        }
    }

    private Polynomial whole(long tick, int kind, @Nullable CurvePatches patches) {
        if (patches == null) {
            return new Polynomial(tick, kind, 0, 0, new double[Polynomial.CURVE_HEAD + 3]);
        }
        int flags = patches.rational(patch) ? Polynomial.RATIONAL : 0;
        Polynomial plain = new Polynomial(tick, kind, flags, 0, patches.numbers(patch));
        NurbsCurve spline = tables.path.toolpath().blocks().get(block).curve();
        return spline.degree() == 3 && flags == 0
                ? plain.from(SplineWindow.ofCurve(spline, patches.start(patch), kind == Polynomial.LINEAR ? 0 : 3))
                : plain;
    }

    private Polynomial tangent(
            long tick, int kind, @Nullable CurvePatches patches, double first, double second, double third) {
        double[] d = new double[12];
        if (patches != null) {
            CurveCursor cursor = new CurveCursor(patches);
            cursor.select(patch);
            cursor.derivatives(played.parameter(), d);
        }
        return new Polynomial(tick, kind, 0, 0, played.parameter(), 1, first, second, third, 0, 0, 0, d[3], d[4], d[5]);
    }
}
