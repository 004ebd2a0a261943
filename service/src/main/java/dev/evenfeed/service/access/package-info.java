/** Who may call what: tokens, roles and TLS, on Spring Security. */
@NullMarked
package dev.evenfeed.service.access;

import org.jspecify.annotations.NullMarked;
