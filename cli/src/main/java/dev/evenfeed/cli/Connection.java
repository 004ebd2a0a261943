package dev.evenfeed.cli;

import dev.evenfeed.api.ConnectionOptions;
import dev.evenfeed.api.EvenfeedClient;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.service.LocalService;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A client, how messages name its other end, and the handlers if they run in this process. */
record Connection(
        EvenfeedClient client, String name, @Nullable LocalService local) implements AutoCloseable {
    static Connection to(String hostAndPort, ConnectionOptions options) {
        try {
            return new Connection(
                    EvenfeedClient.forTargets(List.of(hostAndPort), options), "the server at " + hostAndPort, null);
        } catch (InvalidInputException wrong) {
            throw CommandFailure.badInput(String.valueOf(wrong.getMessage()));
        }
    }

    static Connection inProcess(DoubleConsumer fitProgress) {
        LocalService local = LocalService.start(fitProgress);
        return new Connection(EvenfeedClient.forChannel(local.channel()), "the built-in service", local);
    }

    @Override
    public void close() {
        client.close();
        if (local != null) {
            local.close();
        }
    }
}
