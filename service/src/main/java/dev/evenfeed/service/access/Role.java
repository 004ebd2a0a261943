package dev.evenfeed.service.access;

import java.util.Locale;
import java.util.stream.Stream;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationManager;

/** What a token allows. A writer may do all that a reader may. */
enum Role {
    READER,
    WRITER;

    /** As the tokens file spells it; also the name of Spring Security's authority. */
    String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Admits this role and those above it. */
    <T> AuthorizationManager<T> orAbove() {
        return AuthorityAuthorizationManager.hasAnyAuthority(Stream.of(values())
                .filter(role -> role.compareTo(this) >= 0)
                .map(Role::word)
                .toArray(String[]::new));
    }
}
