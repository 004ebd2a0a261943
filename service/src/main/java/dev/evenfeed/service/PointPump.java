package dev.evenfeed.service;

import dev.evenfeed.api.PointMapper;
import dev.evenfeed.core.playback.FluctuationMeter;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.TickBatch;
import dev.evenfeed.v1.StreamHeader;
import dev.evenfeed.v1.StreamPointsResponse;
import dev.evenfeed.v1.StreamSummary;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Sends one stream's points as fast as its client reads them. It works in short turns on a shared pool, so a stalled
 * stream holds no thread and a fast one cannot keep a thread from the others.
 */
final class PointPump {
    /** How far a stream may run ahead of the socket. gRPC's default is less than a batch, and would idle the pump. */
    private static final int BUFFER_BYTES = 256 * 1024;

    private static final int BATCHES_PER_TURN = 16;

    private final Call<StreamPointsResponse> call;
    private final Executor pool;
    private final ServiceListener listener;

    /** Held by whoever may send: at first the fit, then one turn at a time. It is kept once the call has ended. */
    private final AtomicBoolean busy = new AtomicBoolean(true);

    private volatile @Nullable Playback playback;

    /** Must be made on the thread that gRPC calls the handler on. */
    PointPump(Call<StreamPointsResponse> call, Executor pool, ServiceListener listener) {
        this.call = call;
        this.pool = pool;
        this.listener = listener;
        call.responses().setOnReadyThreshold(BUFFER_BYTES);
        call.responses().setOnReadyHandler(this::wake);
    }

    /** Sends the header, and from then on the player's remaining ticks. */
    void start(StreamHeader header, Player player, int batchSize) {
        playback = new Playback(player, new TickBatch(batchSize));
        listener.activeStreamsChanged(1);
        call.whenOver(() -> listener.activeStreamsChanged(-1));
        send(StreamPointsResponse.newBuilder().setHeader(header));
        release();
    }

    private void wake() {
        Playback started = playback;
        if (started != null && canSend() && busy.compareAndSet(false, true)) {
            pool.execute(() -> call.run(started::takeTurn));
        }
    }

    /** Looks again after letting go, since an on-ready signal that came while busy was ignored. */
    private void release() {
        busy.set(false);
        wake();
    }

    private boolean canSend() {
        return !call.isCancelled() && call.responses().isReady();
    }

    private void send(StreamPointsResponse.Builder response) {
        call.responses().onNext(response.build());
    }

    private final class Playback {
        private final Player player;
        private final TickBatch batch;
        private final FluctuationMeter meter;
        private long pointCount;

        Playback(Player player, TickBatch batch) {
            this.player = player;
            this.batch = batch;
            this.meter = FluctuationMeter.of(player);
        }

        void takeTurn() {
            for (int sent = 0; sent < BATCHES_PER_TURN && canSend(); sent++) {
                int size = player.fill(batch);
                if (size == 0) {
                    finish();
                    return;
                }
                meter.add(batch);
                send(EncodedBatches.response(batch, player.hasRotaryAxes()));
                pointCount += size;
                listener.pointsSent(size);
            }
            release();
        }

        private void finish() {
            StreamSummary summary = PointMapper.summary(pointCount, meter);
            listener.streamCompleted(summary);
            send(StreamPointsResponse.newBuilder().setSummary(summary));
            call.responses().onCompleted();
        }
    }
}
