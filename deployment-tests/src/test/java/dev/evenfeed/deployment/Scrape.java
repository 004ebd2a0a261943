package dev.evenfeed.deployment;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the server answered to Prometheus. */
record Scrape(String text) {
    private static final Pattern SELECTOR = Pattern.compile("(\\w+)\\{([^}]*)}");
    private static final Pattern GROUPING = Pattern.compile("by \\(([^)]*)\\)");
    private static final Pattern LABEL = Pattern.compile("(\\w+)(=~?\"[^\"]*\")?");
    private static final Set<String> ADDED_BY_PROMETHEUS = Set.of("job", "instance", "namespace");

    /** A status has a series only once a call has ended with it. */
    private static final String STATUS = "grpc_status_code";

    /** The selectors in a query that no series matches. Every metric in it must have braces. */
    List<String> unmatched(String query) {
        List<String> unmatched = new ArrayList<>();
        Matcher grouping = GROUPING.matcher(query);
        String groupLabels = grouping.find() ? grouping.group(1) : "";
        for (var selector : SELECTOR.matcher(query).results().toList()) {
            List<String> labels = LABEL.matcher(selector.group(2) + "," + groupLabels)
                    .results()
                    .filter(label -> !ADDED_BY_PROMETHEUS.contains(label.group(1)))
                    .map(label -> label.group(2) == null || label.group(1).equals(STATUS)
                            ? label.group(1) + "="
                            : label.group())
                    .toList();
            if (text.lines()
                    .filter(line ->
                            line.startsWith(selector.group(1) + "{") || line.startsWith(selector.group(1) + " "))
                    .noneMatch(line -> labels.stream().allMatch(line::contains))) {
                unmatched.add(selector.group());
            }
        }
        // With selectors, groupings and ranges gone, a word that is not a function is a metric without braces.
        String rest = query.replaceAll(SELECTOR + "|" + GROUPING + "|\\[[^]]*]|\\w+\\s*(?=\\(|by \\()", "");
        Pattern.compile("[a-z_]\\w*").matcher(rest).results().forEach(word -> unmatched.add(word.group()));
        return unmatched;
    }
}
