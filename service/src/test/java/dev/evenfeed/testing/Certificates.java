package dev.evenfeed.testing;

import io.netty.pkitesting.CertificateBuilder;
import io.netty.pkitesting.X509Bundle;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** PEM files of a new authority, and of a loopback server and a client that it vouches for. */
public record Certificates(Path ca, Path server, Path serverKey, Path client, Path clientKey) {
    public static Certificates in(Path folder) throws Exception {
        Files.createDirectories(folder);
        X509Bundle ca = new CertificateBuilder()
                .subject("CN=" + folder.getFileName())
                .setIsCertificateAuthority(true)
                .buildSelfSigned();
        X509Bundle server = new CertificateBuilder()
                .subject("CN=server")
                .addSanIpAddress("127.0.0.1")
                .buildIssuedBy(ca);
        X509Bundle client = new CertificateBuilder().subject("CN=client").buildIssuedBy(ca);
        return new Certificates(
                Files.writeString(folder.resolve("ca.pem"), ca.getCertificatePEM()),
                Files.writeString(folder.resolve("server.pem"), server.getCertificatePEM()),
                Files.writeString(folder.resolve("server.key"), server.getPrivateKeyPEM()),
                Files.writeString(folder.resolve("client.pem"), client.getCertificatePEM()),
                Files.writeString(folder.resolve("client.key"), client.getPrivateKeyPEM()));
    }

    /** An HTTP client that trusts the authority, and has no certificate. */
    public HttpClient https() throws Exception {
        KeyStore trusted = KeyStore.getInstance("PKCS12");
        trusted.load(null, null);
        try (var in = Files.newInputStream(ca)) {
            trusted.setCertificateEntry(
                    "ca",
                    java.security.cert.CertificateFactory.getInstance("X.509").generateCertificate(in));
        }
        var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(trusted);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(null, trust.getTrustManagers(), null);
        return HttpClient.newBuilder().sslContext(tls).build();
    }
}
