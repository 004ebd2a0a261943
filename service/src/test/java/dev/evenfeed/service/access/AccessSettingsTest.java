package dev.evenfeed.service.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evenfeed.testing.Certificates;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.core.Authentication;

/** No server starts here, so no port opens. */
class AccessSettingsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.1", ""})
    void beyondLoopbackNeedsAuthenticationOrConsent(String address) throws Exception {
        for (String name : List.of("evenfeed.address", "server.address", "spring.grpc.server.address")) {
            assertThatThrownBy(() -> apply(Map.of(name, address)))
                    .hasMessageContainingAll(name, "evenfeed.allow-unauthenticated=true");
        }
        Certificates files = Certificates.in(folder);
        Map<String, Object> settings = new HashMap<>(Map.of(
                "evenfeed.address",
                address,
                AccessSettings.CERTIFICATE,
                files.server().toString(),
                AccessSettings.PRIVATE_KEY,
                files.serverKey().toString()));
        assertThatThrownBy(() -> apply(settings)).hasMessageContaining("nothing authenticates");

        Map.of(
                        AccessSettings.ALLOW_UNAUTHENTICATED,
                        "true",
                        AccessSettings.CLIENT_CA,
                        files.ca().toString(),
                        AccessSettings.TOKENS_FILE,
                        tokens("reader a").toString())
                .forEach((name, value) -> {
                    settings.put(name, value);
                    assertThatCode(() -> apply(settings)).as(name).doesNotThrowAnyException();
                    settings.remove(name);
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "127.0.0.2", "::1", "localhost"})
    void loopbackNeedsNothing(String address) {
        assertThatCode(() -> apply(Map.of("evenfeed.address", address))).doesNotThrowAnyException();
    }

    @Test
    void aProtectionThatIsHalfSetIsRefused() throws Exception {
        Certificates files = Certificates.in(folder);
        String empty = tokens("# nobody").toString();

        assertThatThrownBy(() -> apply(Map.of(AccessSettings.TOKENS_FILE, ""))).hasMessageContaining("it is empty");
        assertThatThrownBy(() -> apply(Map.of(AccessSettings.TOKENS_FILE, empty)))
                .hasMessageContaining("no token");
        assertThatThrownBy(
                        () -> apply(Map.of(AccessSettings.CLIENT_CA, files.ca().toString())))
                .hasMessageContaining("needs both");
        assertThatThrownBy(() -> apply(tls(files.server(), files.clientKey()))).hasMessageContaining("not the key of");
        assertThatThrownBy(() -> apply(tls(files.server(), files.server())))
                .hasMessageContaining("no unencrypted private key");
        assertThatThrownBy(() -> apply(tls(files.serverKey(), files.serverKey())))
                .hasMessageContaining("no certificate");
    }

    @ParameterizedTest
    @ValueSource(strings = {"s3cret", "s3cret writer", "writer s3cret more", "writer s3creté", "writer s3cret0"})
    void aBadLineIsNamedAndNotQuoted(String line) throws IOException {
        Path file = tokens("reader s3cret0\n" + line);

        assertThatThrownBy(() -> Tokens.read(file))
                .hasMessageContaining("line 2")
                .hasMessageNotContaining("s3cret");
    }

    @Test
    void aBrokenFileKeepsItsTokensAndAnEmptyOneRevokesThem() throws IOException {
        var manager = new TokenAuthentication(tokens("\uFEFF# from Windows\r\n\r\n writer\tone \r\n"), Duration.ZERO);
        Authentication claim = TokenAuthentication.bearer("bearer one");

        tokens("writer");
        assertThat(manager.authenticate(claim).getName()).isEqualTo("writer");
        tokens("");
        assertThatThrownBy(() -> manager.authenticate(claim)).isInstanceOf(BadCredentialsException.class);
    }

    private Path tokens(String content) throws IOException {
        return Files.writeString(folder.resolve("tokens"), content);
    }

    private static Map<String, Object> tls(Path certificate, Path key) {
        return Map.of(AccessSettings.CERTIFICATE, certificate.toString(), AccessSettings.PRIVATE_KEY, key.toString());
    }

    private static void apply(Map<String, Object> settings) {
        var environment = new StandardEnvironment();
        environment.getPropertySources().addFirst(new MapPropertySource("test", settings));
        AccessSettings.apply(environment);
    }
}
