package dev.evenfeed.cli;

import dev.evenfeed.api.ConnectionOptions;
import dev.evenfeed.core.InvalidInputException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a client command secures its connection. The token is no flag, since other users can read a command line. */
final class AccessFlags {
    static final String TOKEN_VARIABLE = "EVENFEED_TOKEN";

    @Option(
            names = "--tls",
            description = "Reach the server by TLS. A token is read from " + TOKEN_VARIABLE + ", with or without.")
    boolean tls;

    @Option(names = "--tls-ca", paramLabel = "PEM", description = "Use TLS, and trust only these certificates.")
    @Nullable
    Path trusted;

    @Option(names = "--tls-cert", paramLabel = "PEM", description = "Use mutual TLS, with this client certificate.")
    @Nullable
    Path certificate;

    @Option(names = "--tls-key", paramLabel = "PEM", description = "The private key of --tls-cert.")
    @Nullable
    Path key;

    boolean asksForTls() {
        return tls || trusted != null || certificate != null || key != null;
    }

    ConnectionOptions options() {
        ConnectionOptions options = tls ? ConnectionOptions.defaults().withTls() : ConnectionOptions.defaults();
        if (trusted != null) {
            options = options.withTrustedCertificates(trusted);
        }
        if (certificate != null && key != null) {
            options = options.withClientCertificate(certificate, key);
        } else if (certificate != null || key != null) {
            throw CommandFailure.badInput("--tls-cert and --tls-key go together; give both");
        }
        String token = System.getenv(TOKEN_VARIABLE);
        try {
            return token == null || token.isBlank() ? options : options.withToken(token.strip());
        } catch (InvalidInputException wrong) {
            throw CommandFailure.badInput(TOKEN_VARIABLE + ": " + wrong.getMessage());
        }
    }
}
