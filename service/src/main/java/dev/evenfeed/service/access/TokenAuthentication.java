package dev.evenfeed.service.access;

import dev.evenfeed.core.InvalidInputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;

/** Authenticates by the tokens file as it is now, for both ports. */
final class TokenAuthentication implements AuthenticationManager {
    private static final Logger LOG = LoggerFactory.getLogger(TokenAuthentication.class);
    private static final String BEARER = "Bearer ";

    private final Path file;
    private final long rereadNanos;
    private final ReentrantLock rereading = new ReentrantLock();
    private volatile Tokens tokens;
    private long readAtNanos = System.nanoTime();
    private @Nullable String lastFault;

    TokenAuthentication(Path file, Duration rereadAfter) {
        this.file = file;
        rereadNanos = rereadAfter.toNanos();
        tokens = Tokens.read(file);
    }

    /** The claim in an Authorization header, if that is of the Bearer scheme. */
    static @Nullable Authentication bearer(@Nullable String header) {
        if (header == null || !header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            return null;
        }
        return UsernamePasswordAuthenticationToken.unauthenticated(
                "", header.substring(BEARER.length()).strip());
    }

    @Override
    public Authentication authenticate(Authentication claim) {
        rereadIfDue();
        Optional<Role> found = claim.getCredentials() instanceof String token ? tokens.roleOf(token) : Optional.empty();
        Role role = found.orElseThrow(() -> new BadCredentialsException("the token is not known"));
        return UsernamePasswordAuthenticationToken.authenticated(
                role.word(), null, AuthorityUtils.createAuthorityList(role.word()));
    }

    /** By content: Kubernetes replaces a Secret by swapping a link, which file watchers and times can miss. */
    private void rereadIfDue() {
        if (!rereading.tryLock()) {
            return;
        }
        try {
            if (System.nanoTime() - readAtNanos < rereadNanos) {
                return;
            }
            readAtNanos = System.nanoTime();
            Tokens now = Tokens.read(file);
            if (!now.sameAs(tokens) || lastFault != null) {
                LOG.info("Read {} again; tokens in force: {}", file, now.count());
            }
            tokens = now;
            lastFault = null;
        } catch (InvalidInputException fault) {
            if (!Objects.equals(fault.getMessage(), lastFault)) {
                LOG.error("{}; the earlier tokens stay in force", fault.getMessage());
            }
            lastFault = fault.getMessage();
        } finally {
            rereading.unlock();
        }
    }
}
