/** Arc length along a curve, sampled by adaptive Gauss quadrature. */
@NullMarked
package dev.evenfeed.core.arclength;

import org.jspecify.annotations.NullMarked;
