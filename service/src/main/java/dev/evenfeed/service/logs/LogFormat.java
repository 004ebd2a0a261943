package dev.evenfeed.service.logs;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import java.util.Map;
import org.springframework.boot.context.event.ApplicationEnvironmentPreparedEvent;
import org.springframework.boot.context.logging.LoggingApplicationListener;
import org.springframework.context.ApplicationListener;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.core.env.MapPropertySource;

/** Turns the setting into Spring Boot's, just before that sets up the log. */
@Internal
public final class LogFormat implements ApplicationListener<ApplicationEnvironmentPreparedEvent>, Ordered {
    public static final String NAME = "evenfeed.log-format";

    @Override
    public void onApplicationEvent(ApplicationEnvironmentPreparedEvent event) {
        String format = event.getEnvironment().getProperty(NAME, "text");
        if (format.equals("json")) {
            event.getEnvironment()
                    .getPropertySources()
                    .addLast(new MapPropertySource(NAME, Map.of("logging.structured.format.console", "logstash")));
        }
    }

    /** Apart from the above, since a refusal before the log is set up would come with a stack trace. */
    public static void check(Environment environment) {
        String format = environment.getProperty(NAME, "text");
        if (!format.equals("text") && !format.equals("json")) {
            throw new InvalidInputException(NAME, "\"" + format + "\" is not text or json");
        }
    }

    @Override
    public int getOrder() {
        return LoggingApplicationListener.DEFAULT_ORDER - 1;
    }
}
