package dev.evenfeed.cli;

import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which server has the plans. Only a server has a store, so this process is never the default. */
final class PlanServerFlags {
    static final String DEFAULT_SERVER = "localhost:9090";

    @Option(
            names = "--server",
            paramLabel = "HOST:PORT",
            description = "A running 'evenfeed serve'. Default: " + DEFAULT_SERVER + ".")
    String server = DEFAULT_SERVER;

    @Mixin
    AccessFlags access = new AccessFlags();

    Connection connect() {
        return ServerFlags.connectTo(server, access);
    }
}
