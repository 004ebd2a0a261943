package dev.evenfeed.core.feed;

import static dev.evenfeed.core.Numbers.exact;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.fit.FittedToolpath;

/** A table of feeds over distance or time, with constant acceleration between its rows. */
final class TableFeed extends Feed {
    /** A table typed to end with the path may miss its length by this much; it is then made to end exactly there. */
    private static final double END_SLACK_MM = 1e-6;

    /** The accuracy of a path's length, which is the slack on paths of more than a metre. */
    private static final double END_SLACK_SHARE = 1e-9;

    private static final double MAX_KEY = 1e12;

    /** What the first column holds. */
    enum Key {
        DISTANCE("distances_mm", "mm"),
        TIME("times_s", "s");

        private final String field;
        private final String unit;

        Key(String field, String unit) {
            this.field = field;
            this.unit = unit;
        }
    }

    private final Key key;
    private final double[] keys;
    private final double[] feeds;

    TableFeed(Key key, double[] keys, double[] feeds) {
        this.key = key;
        this.keys = keys;
        this.feeds = feeds;
        if (keys.length < 2) {
            throw new InvalidInputException(key.field, keys.length + " rows are too few; a table needs at least 2");
        }
        if (feeds.length != keys.length) {
            throw new InvalidInputException(
                    "feeds_mm_per_s", feeds.length + " feeds do not match " + keys.length + " rows; give one each");
        }
        for (int row = 0; row < keys.length; row++) {
            checkRow(row);
        }
    }

    @Override
    public FeedProfile along(FittedToolpath path) {
        int[] pauses = key == Key.TIME ? Pauses.of(path) : new int[0];
        if (pauses.length > 0) {
            throw new InvalidInputException(
                    key.field,
                    path.toolpath().name(Math.min(pauses[0], path.blocks().size() - 1))
                            + " has a dwell, which would shift the table's times; use a table over distance");
        }
        return super.along(path);
    }

    @Override
    FeedProfile moving(FittedToolpath path) {
        double length = path.lengthMm();
        double slack = Math.max(Math.min(END_SLACK_MM, END_SLACK_MM * length), END_SLACK_SHARE * length);
        FeedProfile.Builder profile = new FeedProfile.Builder();
        double start = 0;
        for (int row = 1; row < keys.length; row++) {
            double from = feeds[row - 1];
            double to = feeds[row];
            double mean = (from + to) / 2;
            double step = keys[row] - keys[row - 1];
            double duration = key == Key.TIME ? step : step / mean;
            double end = key == Key.TIME ? start + step * mean : keys[row];
            boolean last = end >= length - slack;
            if (last) {
                if (end > length + slack) {
                    // v^2 is linear in distance under constant acceleration.
                    double share = (length - start) / (end - start);
                    to = Math.sqrt((1 - share) * from * from + share * to * to);
                }
                duration = 2 * (length - start) / (from + to);
            }
            profile.add(duration, start, from, (to - from) / duration);
            if (last) {
                return profile.build(length, to);
            }
            start = end;
        }
        throw new InvalidInputException(
                key.field + "[" + (keys.length - 1) + "]",
                "the table ends at " + exact(keys[keys.length - 1]) + " " + key.unit
                        + (key == Key.TIME ? ", after " + Numbers.rounded(start) + " mm," : ",") + " but the path is "
                        + exact(length) + " mm long; the table must cover the path");
    }

    private void checkRow(int row) {
        String keyField = key.field + "[" + row + "]";
        String feedField = "feeds_mm_per_s[" + row + "]";
        Numbers.requireWithin(keyField, keys[row], 0, MAX_KEY, key.unit);
        Numbers.requireWithin(feedField, feeds[row], 0, Block.MAX_FEED_MM_PER_S, "mm/s");
        if (row == 0) {
            if (keys[0] != 0) {
                throw new InvalidInputException(
                        keyField, exact(keys[0]) + " " + key.unit + " is not 0; a table must start at 0");
            }
        } else if (keys[row] <= keys[row - 1]) {
            throw new InvalidInputException(
                    keyField,
                    exact(keys[row]) + " " + key.unit + " is not above the " + exact(keys[row - 1]) + " " + key.unit
                            + " of the row before; rows must rise");
        } else if (key == Key.DISTANCE && feeds[row] == 0 && feeds[row - 1] == 0) {
            throw new InvalidInputException(
                    feedField, "0 follows a feed of 0, so the tool would never arrive; one of them must be positive");
        }
    }
}
