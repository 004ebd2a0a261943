package dev.evenfeed.core.events;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Numbers;

/** Follows events, and knows which tool is in the spindle. */
@Internal
public final class LoadedTool {
    private String selected = "";
    private String loaded = "";

    public void follow(Event event) {
        Words words = Words.of(event.words());
        words.first('T').ifPresent(tool -> selected = name(tool));
        if (words.has('M', 6)) {
            loaded = selected;
        } else if (words.has('M', 61)) {
            words.first('Q').ifPresent(tool -> loaded = name(tool));
        }
    }

    /** Such as T2; empty until the program has loaded one. */
    public String name() {
        return loaded;
    }

    private static String name(Words.Word number) {
        return "T" + Numbers.exact(number.value());
    }
}
