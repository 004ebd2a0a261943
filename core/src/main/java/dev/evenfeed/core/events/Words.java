package dev.evenfeed.core.events;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The NC words in a note. A note can come from JSON or a request, so comments and any other text are passed over. */
record Words(List<Word> all) {
    private static final Pattern COMMENT_OR_WORD =
            Pattern.compile("\\([^()]*+\\)|;.*+|(?<![A-Za-z])([A-Za-z$])[ \\t]*+([-+]?(?:\\d++\\.?\\d*+|\\.\\d++))");

    record Word(char letter, double value, String text) {
        /** The number of an M code, or else -1. */
        int miscellaneous() {
            return letter == 'M' && value == (int) value ? (int) value : -1;
        }
    }

    static Words of(String text) {
        List<Word> words = new ArrayList<>();
        for (Matcher found = COMMENT_OR_WORD.matcher(text); found.find(); ) {
            if (found.group(1) != null) {
                String letter = found.group(1).toUpperCase(Locale.ROOT);
                words.add(new Word(letter.charAt(0), Double.parseDouble(found.group(2)), letter + found.group(2)));
            }
        }
        return new Words(words);
    }

    Optional<Word> first(char letter) {
        return all.stream().filter(word -> word.letter == letter).findFirst();
    }

    boolean has(char letter, double value) {
        return all.stream().anyMatch(word -> word.letter == letter && word.value == value);
    }

    /** An argument of the code at an index: the one that follows it, or else any, since a line's words have no order. */
    Optional<Word> argument(int index, char letter) {
        return following(index, letter).or(() -> first(letter));
    }

    /** The code at an index, with those of its arguments that are there. */
    String with(int index, String letters) {
        return text(index, letters.chars().mapToObj(letter -> argument(index, (char) letter)));
    }

    /** As {@link #with}, but only with arguments that stand between the code and the next one. */
    String withOwn(int index, String letters) {
        return text(index, letters.chars().mapToObj(letter -> following(index, (char) letter)));
    }

    private String text(int index, Stream<Optional<Word>> arguments) {
        return Stream.concat(Stream.of(all.get(index)), arguments.flatMap(Optional::stream))
                .map(Word::text)
                .collect(Collectors.joining(" "));
    }

    private Optional<Word> following(int index, char letter) {
        return all.subList(index + 1, all.size()).stream()
                .takeWhile(word -> word.letter != 'G' && word.letter != 'M')
                .filter(word -> word.letter == letter)
                .findFirst();
    }

    /** The spindle that LinuxCNC's {@code $} numbers, where -1 is all of them; 0 without one. */
    int spindle() {
        return first('$').map(word -> (int) word.value).orElse(0);
    }
}
