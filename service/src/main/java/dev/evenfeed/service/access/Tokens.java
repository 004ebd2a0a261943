package dev.evenfeed.service.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evenfeed.core.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The content of a tokens file. It keeps only digests, and no message quotes the file: any word may be a secret. */
final class Tokens {
    private static final int MAX_FILE_BYTES = 1 << 20;
    private static final Pattern TOKEN = Pattern.compile("[!-~]{1,4096}");

    private final Map<String, Role> roleByDigest;

    private Tokens(Map<String, Role> roleByDigest) {
        this.roleByDigest = roleByDigest;
    }

    static Tokens read(Path file) {
        try (var in = Files.newInputStream(file)) {
            byte[] content = in.readNBytes(MAX_FILE_BYTES + 1);
            if (content.length > MAX_FILE_BYTES) {
                throw refusal(file, "it is larger than 1 MiB");
            }
            return parse(file, new String(content, UTF_8).replace("\uFEFF", ""));
        } catch (IOException e) {
            throw refusal(file, e instanceof NoSuchFileException ? "there is no such file" : "it cannot be read: " + e);
        }
    }

    private static Tokens parse(Path file, String text) {
        Map<String, Role> roles = new HashMap<>();
        List<String> lines = text.lines().map(String::strip).toList();
        for (int i = 0; i < lines.size(); i++) {
            if (lines.get(i).isEmpty() || lines.get(i).startsWith("#")) {
                continue;
            }
            String place = "line " + (i + 1) + ": ";
            String[] words = lines.get(i).split("\\s+", -1);
            Role role = Stream.of(Role.values())
                    .filter(known -> words.length == 2 && known.word().equals(words[0]))
                    .findFirst()
                    .orElseThrow(() -> refusal(file, place + "a line must be \"writer TOKEN\" or \"reader TOKEN\""));
            if (!TOKEN.matcher(words[1]).matches()) {
                throw refusal(file, place + "a token must be at most 4096 visible ASCII characters");
            }
            Role earlier = roles.put(digest(words[1]), role);
            if (earlier != null && earlier != role) {
                throw refusal(file, place + "an earlier line gives the same token another role");
            }
        }
        return new Tokens(roles);
    }

    int count() {
        return roleByDigest.size();
    }

    boolean sameAs(Tokens other) {
        return roleByDigest.equals(other.roleByDigest);
    }

    /** Compares with every entry, and digests of one length, so the time tells nothing about any token. */
    Optional<Role> roleOf(String token) {
        byte[] given = digest(token).getBytes(UTF_8);
        Role found = null;
        for (var entry : roleByDigest.entrySet()) {
            if (MessageDigest.isEqual(entry.getKey().getBytes(UTF_8), given)) {
                found = entry.getValue();
            }
        }
        return Optional.ofNullable(found);
    }

    static InvalidInputException refusal(Path file, String reason) {
        return new InvalidInputException(AccessSettings.TOKENS_FILE, file + ": " + reason);
    }

    private static String digest(String token) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(token.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }
}
