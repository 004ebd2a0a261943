package dev.evenfeed.cli;

import java.util.function.DoubleConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where the work is done. */
final class ServerFlags {
    static final int MAX_PORT = 65535;

    private static final Pattern HOST_AND_PORT = Pattern.compile("(?:[\\w.-]+|\\[[\\p{XDigit}:.]+]):([1-9]\\d{0,4})");

    @Option(
            names = "--server",
            paramLabel = "HOST:PORT",
            description = "Send the work to a running 'evenfeed serve'. Default: do it in this process.")
    @Nullable
    String server;

    @Mixin
    AccessFlags access = new AccessFlags();

    Connection connect(DoubleConsumer fitProgress) {
        if (server == null && access.asksForTls()) {
            throw CommandFailure.badInput("the --tls flags need --server HOST:PORT");
        }
        return server == null ? Connection.inProcess(fitProgress) : connectTo(server, access);
    }

    static Connection connectTo(String server, AccessFlags access) {
        Matcher address = HOST_AND_PORT.matcher(server);
        if (!address.matches() || Integer.parseInt(address.group(1)) > MAX_PORT) {
            throw CommandFailure.badInput("--server: \"" + server + "\" is not HOST:PORT, such as localhost:9090");
        }
        return Connection.to(server, access.options());
    }
}
