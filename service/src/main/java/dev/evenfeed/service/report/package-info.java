/**
 * The pages. A job or a stored plan goes in, and out comes one HTML file that works offline. Read {@link
 * ReportPage} first.
 */
@NullMarked
package dev.evenfeed.service.report;

import org.jspecify.annotations.NullMarked;
