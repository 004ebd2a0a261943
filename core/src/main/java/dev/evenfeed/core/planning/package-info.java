/**
 * Plans the feed from a machine's limits, and verifies the plan on the points that playback yields.
 *
 * <p>In go a fitted toolpath, a feed ceiling and a {@link Machine} (with {@link Axis} and {@link AxisLimits}). Out comes a
 * {@link PlannedFeed} (with {@link LimitUse}, {@link Binding} and {@link Limit}). Read {@link FeedPlanner} first, then
 * {@link LegPlanner}. The other classes, in the order of their use:
 *
 * <ol>
 *   <li><b>The path.</b> {@link TravelCheck} refuses one that the axes cannot reach.
 *       A {@link Route} holds the {@link PathCell}s that {@link PathCutter} makes, and the limits of the
 *       {@link Channels} that move. {@link PathGeometry} gives the derivatives at a place, and {@link LocalLimits} the
 *       speeds that they allow.
 *   <li><b>The stops.</b> {@link LegFinder} finds the forced ones, and each {@link Kink} between them. {@link KinkLoad}
 *       says what passing a kink takes, and {@link StopChoice} whether a stop is quicker. That leaves {@link Leg}s, which
 *       are planned in parallel.
 *   <li><b>A straight leg</b> is a {@link StraightMove}: one {@link SCurve}.
 *   <li><b>Any other leg</b> gets {@link LegSamples}, from them a {@link SpeedEstimate}, and from that the
 *       {@link SpeedGrid} of a {@link SpeedSpline}. {@link SpeedOptimiser} solves for the spline in windows:
 *       {@link ConstraintWriter} fills {@link Constraints}, and {@link InteriorPoint} minimises the time within them.
 *       {@link MotionWriter} turns the result into a {@link Motion}.
 *   <li><b>The measurement.</b> {@link LimitMonitor} plays the ticks and reads each {@link Gauge}. A {@link Violation}
 *       becomes one of the {@link Repairs}, and its window is solved again. Last, the whole plan is played once more, and
 *       {@link PlanTally} and {@link CornerLoss} sum it up.
 * </ol>
 *
 * <p>{@link PartPlanner} plans one part of a long toolpath with all of this, and joins the {@link Track}s of its plans by
 * {@link Splice}s.
 */
@NullMarked
package dev.evenfeed.core.planning;

import org.jspecify.annotations.NullMarked;
