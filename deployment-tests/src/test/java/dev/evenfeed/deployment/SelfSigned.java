package dev.evenfeed.deployment;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.TlsChannelCredentials;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A fresh certificate for 127.0.0.1 that serves as the server's, the client's and their authority. */
final class SelfSigned {
    private static final String ALIAS = "loopback";
    private static final String PASSWORD = "for-tests";

    private final KeyStore store;
    private final TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    private final KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");

    SelfSigned(Path folder) throws IOException, InterruptedException, GeneralSecurityException {
        Path file = folder.resolve("keys.p12");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", file.toString()));
        command.addAll(List.of("-genkeypair", "-keyalg", "EC", "-alias", ALIAS, "-storepass", PASSWORD));
        command.addAll(List.of("-dname", "CN=loopback", "-ext", "san=ip:127.0.0.1"));
        assertThat(new ProcessBuilder(command).start().waitFor())
                .as("keytool's exit status")
                .isZero();
        store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
        trust.init(store);
        keys.init(store, PASSWORD.toCharArray());
    }

    String certificatePem() throws GeneralSecurityException {
        return pem("CERTIFICATE", store.getCertificate(ALIAS).getEncoded());
    }

    String keyPem() throws GeneralSecurityException {
        return pem("PRIVATE KEY", store.getKey(ALIAS, PASSWORD.toCharArray()).getEncoded());
    }

    SSLContext trustingContext() throws GeneralSecurityException {
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        return context;
    }

    TlsChannelCredentials.Builder trusting() {
        return TlsChannelCredentials.newBuilder().trustManager(trust.getTrustManagers());
    }

    TlsChannelCredentials.Builder mutual() {
        return trusting().keyManager(keys.getKeyManagers());
    }

    private static String pem(String label, byte[] content) {
        String lines = Base64.getMimeEncoder(64, "\n".getBytes(US_ASCII)).encodeToString(content);
        return "-----BEGIN " + label + "-----\n" + lines + "\n-----END " + label + "-----\n";
    }
}
