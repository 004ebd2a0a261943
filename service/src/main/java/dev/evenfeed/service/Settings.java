package dev.evenfeed.service;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.service.access.AccessSettings;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.Spool;
import dev.evenfeed.service.logs.LogFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The names of the settings in docs/operations.md, and the rules for their values. */
final class Settings {
    private static final String PREFIX = "evenfeed";

    private static final List<String> NAMES = Stream.concat(
                    Stream.of(
                            EvenfeedServer.ADDRESS,
                            EvenfeedServer.GRPC_PORT,
                            EvenfeedServer.HTTP_PORT,
                            OverloadConfiguration.DRAIN_TIME,
                            Spool.FOLDER,
                            Limits.MAX_REQUEST_SIZE),
                    Stream.of(Limits.NAMES, PlanSettings.NAMES, AccessSettings.NAMES, List.of(LogFormat.NAME))
                            .flatMap(List::stream))
            .toList();

    private Settings() {}

    /** Refuses a name that looks like one of ours and that nothing would read. Other names are Spring Boot's. */
    static void requireKnown(String name) {
        String given = relaxed(name);
        if (given.startsWith(PREFIX) && NAMES.stream().map(Settings::relaxed).noneMatch(given::equals)) {
            throw new InvalidInputException(name, "there is no such setting; there are " + String.join(", ", NAMES));
        }
    }

    /** Spring takes fit-threads, fit_threads and fitThreads for one name. */
    private static String relaxed(String name) {
        return name.toLowerCase(Locale.ROOT).replace("-", "").replace("_", "");
    }
}
