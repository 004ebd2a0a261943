/** The command line. Its client commands speak gRPC, to a server or to the same handlers in this process. */
@NullMarked
package dev.evenfeed.cli;

import org.jspecify.annotations.NullMarked;
