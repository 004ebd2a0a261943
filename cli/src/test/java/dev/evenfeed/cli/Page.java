package dev.evenfeed.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A Markdown page of the manual, by its path in the repository. */
record Page(String name) {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    static final Page README = new Page("README.md");

    private static final Pattern FENCED = Pattern.compile("(?ms)^```(\\w*)\\n(.*?)^```$");
    private static final Pattern LINK = Pattern.compile("]\\(([^)\\s]+)\\)");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.+)$");

    static List<Page> all() throws IOException {
        try (Stream<Path> files = Files.list(ROOT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of(README),
                            files.map(file -> "docs/" + file.getFileName())
                                    .filter(name -> name.endsWith(".md"))
                                    .sorted()
                                    .map(Page::new))
                    .toList();
        }
    }

    Path file() {
        return ROOT.resolve(name);
    }

    String text() {
        try {
            return Files.readString(file());
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    /** The code blocks in one language, in order. */
    List<String> samples(String language) {
        return FENCED.matcher(text())
                .results()
                .filter(block -> block.group(1).equals(language))
                .map(block -> block.group(2))
                .toList();
    }

    /** The shell's samples, with each command on one line. */
    List<String> commands() {
        return samples("sh").stream().map(sample -> sample.replace("\\\n", "")).toList();
    }

    /** The targets of links and pictures, without those that leave the repository. */
    List<String> links() {
        return inProse(LINK).filter(target -> !target.contains("://")).toList();
    }

    /** The headings, as GitHub names them in a link. */
    List<String> anchors() {
        return inProse(HEADING)
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private Stream<String> inProse(Pattern pattern) {
        return pattern.matcher(FENCED.matcher(text()).replaceAll("")).results().map(found -> found.group(1));
    }
}
