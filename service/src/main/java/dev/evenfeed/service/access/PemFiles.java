package dev.evenfeed.service.access;

import dev.evenfeed.core.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.boot.ssl.pem.PemContent;

/** Checks the files of TLS at the start. Otherwise a wrong key shows only as failed handshakes. */
final class PemFiles {
    private static final Map<String, String> SIGNATURE_OF_KEY =
            Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

    private PemFiles() {}

    static List<X509Certificate> certificates(String setting, Path file) {
        try {
            return PemContent.load(file).getCertificates();
        } catch (IOException | IllegalStateException e) {
            throw new InvalidInputException(setting, file + ": it holds no certificate in PEM form");
        }
    }

    static void requirePair(Path certificateFile, Path keyFile) {
        X509Certificate certificate =
                certificates(AccessSettings.CERTIFICATE, certificateFile).get(0);
        if (!matches(privateKey(keyFile), certificate)) {
            throw new InvalidInputException(
                    AccessSettings.PRIVATE_KEY,
                    keyFile + ": it is not the key of the first certificate in " + certificateFile);
        }
    }

    private static PrivateKey privateKey(Path file) {
        try {
            return Optional.ofNullable(PemContent.load(file).getPrivateKey()).orElseThrow(IllegalStateException::new);
        } catch (IOException | IllegalStateException | IllegalArgumentException e) {
            throw new InvalidInputException(
                    AccessSettings.PRIVATE_KEY, file + ": it holds no unencrypted private key in PEM form");
        }
    }

    private static boolean matches(PrivateKey key, X509Certificate certificate) {
        String algorithm = SIGNATURE_OF_KEY.get(key.getAlgorithm());
        if (algorithm == null) {
            // A rare kind of key is left for the handshake to judge.
            return true;
        }
        try {
            Signature signature = Signature.getInstance(algorithm);
            signature.initSign(key);
            byte[] signed = signature.sign();
            signature.initVerify(certificate.getPublicKey());
            return signature.verify(signed);
        } catch (GeneralSecurityException e) {
            return false;
        }
    }
}
