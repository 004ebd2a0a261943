package dev.evenfeed.formats.ncout;

/** The text of a program as it grows, with high-precision contour mode on for splines alone. */
final class Tape {
    static final int WIDTH = 80;

    private final StringBuilder text = new StringBuilder();
    private boolean contourMode;

    /** Any line but those of a spline. */
    void line(String line) {
        contourMode(false);
        append(line);
    }

    void splineLine(String line) {
        contourMode(true);
        append(line);
    }

    void contourMode(boolean on) {
        if (on != contourMode) {
            contourMode = on;
            append((on ? Frame.CONTOUR_ON : Frame.CONTOUR_OFF).line());
        }
    }

    /** As many comment lines as the values need. */
    void comment(Key key, double... values) {
        String opening = "(EVENFEED " + key;
        int lineStart = text.length();
        text.append(opening);
        for (double value : values) {
            String number = Digits.exact(value);
            if (text.length() - lineStart + number.length() + 2 > WIDTH) {
                text.append(")\n");
                lineStart = text.length();
                text.append(opening);
            }
            text.append(' ').append(number);
        }
        text.append(")\n");
    }

    String text() {
        return text.toString();
    }

    private void append(String line) {
        text.append(line).append('\n');
    }
}
