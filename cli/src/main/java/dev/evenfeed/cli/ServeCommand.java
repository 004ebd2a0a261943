package dev.evenfeed.cli;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.service.EvenfeedServer;
import dev.evenfeed.service.access.AccessSettings;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "serve",
        header = "Run the gRPC service until it is stopped.",
        description = "The HTTP port answers /actuator/health/readiness and /actuator/prometheus.",
        sortOptions = false,
        abbreviateSynopsis = true,
        footer = {"", "Example:", "  evenfeed serve --port 9090 --set evenfeed.limits.fit-threads=4"})
final class ServeCommand implements Callable<Integer> {
    private final Console console;

    @Option(names = "--port", paramLabel = "PORT", description = "The gRPC port; 0 takes a free one. Default: 9090.")
    @Nullable
    Integer port;

    @Option(
            names = "--http-port",
            paramLabel = "PORT",
            description = "The port for health and metrics; 0 takes a free one. Default: 8080.")
    @Nullable
    Integer httpPort;

    @Option(
            names = "--address",
            paramLabel = "ADDRESS",
            description = "The address to listen on. Beyond loopback it needs authentication. Default: 127.0.0.1.")
    @Nullable
    String address;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The folder to keep plans in. Default: evenfeed in the user's data folder.")
    @Nullable
    String data;

    @Option(
            names = "--tokens",
            paramLabel = "FILE",
            description = "Admit only these tokens: one 'writer TOKEN' or 'reader TOKEN' a line.")
    @Nullable
    String tokens;

    @Option(
            names = "--tls-cert",
            paramLabel = "PEM",
            description = "Serve both ports by TLS, with this certificate chain.")
    @Nullable
    String certificate;

    @Option(names = "--tls-key", paramLabel = "PEM", description = "The private key of --tls-cert.")
    @Nullable
    String key;

    @Option(
            names = "--tls-client-ca",
            paramLabel = "PEM",
            description = "Admit only gRPC clients with a certificate from these authorities.")
    @Nullable
    String clientCa;

    @Option(names = "--set", paramLabel = "NAME=VALUE", description = "A setting from docs/operations.md; repeatable.")
    Map<String, String> settings = new LinkedHashMap<>();

    ServeCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws InterruptedException {
        setPort("--port", EvenfeedServer.GRPC_PORT, port);
        setPort("--http-port", EvenfeedServer.HTTP_PORT, httpPort);
        if (address != null) {
            // An empty address, as from an unset shell variable, would mean every interface.
            if (address.isBlank()) {
                throw CommandFailure.badInput("--address: the address is empty");
            }
            settings.put(EvenfeedServer.ADDRESS, address);
        }
        if (data != null) {
            if (data.isBlank()) {
                throw CommandFailure.badInput("--data: the folder's name is empty");
            }
            settings.put(EvenfeedServer.DATA, data);
        }
        setFile(AccessSettings.TOKENS_FILE, tokens);
        setFile(AccessSettings.CERTIFICATE, certificate);
        setFile(AccessSettings.PRIVATE_KEY, key);
        setFile(AccessSettings.CLIENT_CA, clientCa);
        try (EvenfeedServer server = start()) {
            String host = server.address().contains(":") ? "[" + server.address() + "]" : server.address();
            console.note("Serving gRPC on " + host + ":" + server.grpcPort() + " and HTTP on " + host + ":"
                    + server.httpPort());
            console.note("Keeping plans in " + server.planStore());
            server.awaitShutdown();
        }
        return 0;
    }

    private void setFile(String setting, @Nullable String file) {
        if (file != null) {
            settings.put(setting, file);
        }
    }

    private void setPort(String flag, String setting, @Nullable Integer value) {
        if (value == null) {
            return;
        }
        if (value < 0 || value > ServerFlags.MAX_PORT) {
            throw CommandFailure.badInput(flag + ": " + value + " is not a port from 0 to " + ServerFlags.MAX_PORT);
        }
        settings.put(setting, value.toString());
    }

    private EvenfeedServer start() {
        try {
            return EvenfeedServer.start(settings);
        } catch (InvalidInputException wrong) {
            throw CommandFailure.badInput(String.valueOf(wrong.getMessage()));
        } catch (IllegalStateException failure) {
            throw CommandFailure.other(String.valueOf(failure.getMessage()));
        }
    }
}
