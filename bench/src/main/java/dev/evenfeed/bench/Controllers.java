package dev.evenfeed.bench;

import dev.evenfeed.api.EvenfeedClient;
import dev.evenfeed.api.PlanPlayer;
import dev.evenfeed.api.PlayerOptions;
import dev.evenfeed.core.playback.Tick;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Players of one plan, each on a connection of its own, all clocked by one thread. */
final class Controllers implements AutoCloseable {
    static final Duration PERIOD = Duration.ofMillis(1);
    private static final Duration START_PATIENCE = Duration.ofMinutes(1);

    private final List<EvenfeedClient> clients = new ArrayList<>();
    private final List<PlanPlayer> players = new ArrayList<>();
    private long playedTicks;
    private long longestDelayNanos;
    private long leastBufferedTicks = Long.MAX_VALUE;

    /** Returns once the new controller's buffer is full. */
    void connect(String target, String planId, PlayerOptions options) throws InterruptedException {
        EvenfeedClient client = EvenfeedClient.forTarget(target);
        clients.add(client);
        PlanPlayer player = client.playPlan(planId, options);
        players.add(player);
        player.awaitBuffered(START_PATIENCE);
    }

    /** A clock that wakes late plays the missed ticks at once, so the rate is kept. */
    void play(Duration duration) {
        // One each, since a tick remembers its place in its segment.
        List<Tick> ticks = Stream.generate(Tick::new).limit(players.size()).toList();
        long start = System.nanoTime();
        for (long dueNanos = 0; dueNanos < duration.toNanos(); dueNanos += PERIOD.toNanos()) {
            LockSupport.parkNanos(start + dueNanos - System.nanoTime());
            longestDelayNanos = Math.max(longestDelayNanos, System.nanoTime() - start - dueNanos);
            for (int i = 0; i < players.size(); i++) {
                PlanPlayer player = players.get(i);
                playedTicks += player.next(ticks.get(i)) == PlanPlayer.Result.TICK ? 1 : 0;
                leastBufferedTicks = Math.min(leastBufferedTicks, player.bufferedTickCount());
            }
        }
    }

    long playedTicks() {
        return playedTicks;
    }

    Duration longestClockDelay() {
        return Duration.ofNanos(longestDelayNanos);
    }

    long leastBufferedTicks() {
        return leastBufferedTicks;
    }

    long sum(ToLongFunction<PlanPlayer> count) {
        return players.stream().mapToLong(count).sum();
    }

    @Override
    public void close() {
        players.forEach(PlanPlayer::close);
        clients.forEach(EvenfeedClient::close);
    }
}
