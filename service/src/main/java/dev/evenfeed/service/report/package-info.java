/** The web pages: the report of a motion, with its thinned data, and the list of plans. */
@NullMarked
package dev.evenfeed.service.report;

import org.jspecify.annotations.NullMarked;
