package dev.evenfeed.service.plans;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.service.store.PlanStore;
import java.time.Instant;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The sizes and tokens of pages. A token holds a place and no state, so any replica can go on from it. */
@Internal
public final class PageTokens {
    /** With what surrounds the entries, a page stays well under 1 MiB. */
    public static final int MAX_BYTES = 512 * 1024;

    private static final Pattern PLANS = Pattern.compile("plans/(\\d{1,15})/([0-9a-f]{1,64})");

    private PageTokens() {}

    public static int size(int asked, int usual, int most) {
        if (asked < 0) {
            throw new InvalidInputException("page_size", asked + " is negative; 0 means the default");
        }
        return Math.min(asked == 0 ? usual : asked, most);
    }

    public static String planToken(PlanStore.Position last) {
        return encode("plans/" + last.createTime().toEpochMilli() + "/" + last.id());
    }

    public static PlanStore.Position planPosition(String token) {
        Matcher place = decode(token, PLANS, "ListPlans gave");
        return new PlanStore.Position(Instant.ofEpochMilli(Long.parseLong(place.group(1))), place.group(2));
    }

    static String segmentToken(String id, int unitsEach, long next) {
        return encode(segmentPrefix(id, unitsEach) + next);
    }

    static long segmentIndex(String token, String id, int unitsEach) {
        Pattern form = Pattern.compile(Pattern.quote(segmentPrefix(id, unitsEach)) + "(\\d{1,18})");
        return Long.parseLong(decode(token, form, "ListSegments gave for this plan_id and max_segment_bytes")
                .group(1));
    }

    static String placeToken(String id, int maxBytes, Version2Cursor.Place next) {
        return encode(placePrefix(id, maxBytes) + next.tick() + "/" + next.event());
    }

    static Version2Cursor.Place place(String token, String id, int maxBytes) {
        Pattern form = Pattern.compile(Pattern.quote(placePrefix(id, maxBytes)) + "(\\d{1,18})/(\\d{1,18})");
        Matcher place =
                decode(token, form, "ListSegments gave for this plan_id, max_segment_bytes and segment_version");
        return new Version2Cursor.Place(Long.parseLong(place.group(1)), Long.parseLong(place.group(2)));
    }

    private static String placePrefix(String id, int maxBytes) {
        return "ticks/" + id + "/" + maxBytes + "/";
    }

    private static String segmentPrefix(String id, int unitsEach) {
        return "segments/" + id + "/" + unitsEach + "/";
    }

    private static String encode(String place) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(place.getBytes(US_ASCII));
    }

    private static Matcher decode(String token, Pattern form, String origin) {
        String place;
        try {
            place = new String(Base64.getUrlDecoder().decode(token), US_ASCII);
        } catch (IllegalArgumentException notBase64) {
            place = "";
        }
        Matcher matcher = form.matcher(place);
        if (!matcher.matches()) {
            throw new InvalidInputException("page_token", "is not one that " + origin);
        }
        return matcher;
    }
}
