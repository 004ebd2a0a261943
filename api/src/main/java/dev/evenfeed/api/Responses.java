package dev.evenfeed.api;

import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The wanted messages of a call's answer. A failure is an {@link EvenfeedException}. */
final class Responses<T> {
    private interface Reader<T> {
        @Nullable
        T read() throws StatusException, InterruptedException;
    }

    private final BlockingClientCall<?, ?> call;
    private final Reader<T> reader;

    private Responses(BlockingClientCall<?, ?> call, Reader<T> reader) {
        this.call = call;
        this.reader = reader;
    }

    static <T> Responses<T> of(BlockingClientCall<?, T> call) {
        return new Responses<>(call, call::read);
    }

    /** Skips the messages that {@code wanted} finds nothing in. */
    static <M, T> Responses<T> of(BlockingClientCall<?, M> call, Function<M, Optional<T>> wanted) {
        return new Responses<>(call, () -> {
            for (M message = call.read(); message != null; message = call.read()) {
                Optional<T> content = wanted.apply(message);
                if (content.isPresent()) {
                    return content.get();
                }
            }
            return null;
        });
    }

    /** Null at the end. */
    @Nullable
    T read() {
        try {
            return reader.read();
        } catch (StatusException e) {
            throw new EvenfeedException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw abort(Status.CANCELLED.withDescription("the reading thread was interrupted"));
        } catch (RuntimeException ofAListener) {
            close();
            throw ofAListener;
        }
    }

    /** The answer of a call that has one. */
    T only() {
        T answer = read();
        if (answer == null || read() != null) {
            throw abort(Status.INTERNAL.withDescription("the call did not end with one answer"));
        }
        return answer;
    }

    EvenfeedException abort(Status status) {
        BlockingCalls.cancel(call, status.getDescription());
        return new EvenfeedException(status.asException());
    }

    void close() {
        BlockingCalls.cancel(call, "the client closed the stream");
    }
}
