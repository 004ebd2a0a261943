package dev.evenfeed.service.plans;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentCutter;
import dev.evenfeed.service.plans.Version2Cursor.Place;
import dev.evenfeed.service.streams.SizedSegments;
import dev.evenfeed.service.streams.UnseenEvents;
import dev.evenfeed.v1.ListSegmentsRequest;
import dev.evenfeed.v1.ListSegmentsResponse;
import dev.evenfeed.v1.StreamSegmentsRequest;

/** Which of a plan's segments a call asks for. What needs no plan is checked when it is made. */
@Internal
public final class SegmentOrder {
    private static final int LARGEST_BYTES = 64 * 1024;
    private static final int USUAL_PAGE_SIZE = 16;

    private final ListSegmentsRequest request;
    private final boolean readsVersion2;
    private final int maxBytes;
    private final int unitsEach;
    private final int pageSize;

    public SegmentOrder(ListSegmentsRequest request) {
        this.request = request;
        if (request.getSegmentVersion() < 0) {
            throw new InvalidInputException("segment_version", request.getSegmentVersion() + " is negative; 0 means 1");
        }
        readsVersion2 = request.getSegmentVersion() >= 2;
        if (readsVersion2 && request.hasFromSegment()) {
            throw new InvalidInputException(
                    "from_segment", "must be absent from segment_version 2 on; give from_tick and from_event");
        }
        if (!readsVersion2 && request.getFromEvent() != 0) {
            throw new InvalidInputException("from_event", "needs segment_version 2; version 1 has no events");
        }
        int asked = request.hasMaxSegmentBytes() ? request.getMaxSegmentBytes() : SizedSegments.USUAL_BYTES;
        int least = readsVersion2 ? SegmentCutter.SMALLEST_LIMIT_BYTES : Segment.SMALLEST_LIMIT_BYTES;
        if (asked < least) {
            throw new InvalidInputException("max_segment_bytes", asked + " is too small; the least is " + least);
        }
        unitsEach = Math.min(asked, LARGEST_BYTES) / Segment.SMALLEST_LIMIT_BYTES;
        maxBytes = readsVersion2 ? Math.min(asked, LARGEST_BYTES) : unitsEach * Segment.SMALLEST_LIMIT_BYTES;
        pageSize = PageTokens.size(request.getPageSize(), USUAL_PAGE_SIZE, PageTokens.MAX_BYTES / maxBytes);
    }

    public static SegmentOrder of(StreamSegmentsRequest stream) {
        var request = ListSegmentsRequest.newBuilder()
                .setSegmentVersion(stream.getSegmentVersion())
                .setFromEvent(stream.getFromEvent());
        if (stream.hasMaxSegmentBytes()) {
            request.setMaxSegmentBytes(stream.getMaxSegmentBytes());
        }
        if (stream.hasFromSegment()) {
            request.setFromSegment(stream.getFromSegment());
        }
        if (stream.hasFromTick()) {
            request.setFromTick(stream.getFromTick());
        }
        return new SegmentOrder(request.build());
    }

    static SegmentOrder usualFrom(long tick) {
        return new SegmentOrder(ListSegmentsRequest.newBuilder()
                .setSegmentVersion(2)
                .setFromTick(tick)
                .build());
    }

    /** At the first segment that was asked for. */
    public SegmentCursor open(ReadyPlan plan) {
        String token = request.getPageToken();
        Place place = new Place(request.getFromTick(), request.getFromEvent());
        if (readsVersion2 && plan.version() == 2) {
            return new Version2Cursor(
                    plan, maxBytes, token.isEmpty() ? place : PageTokens.place(token, plan.id(), maxBytes));
        }
        UnseenEvents.requireNoHandover(plan.header(), "segment_version 2");
        if (!token.isEmpty()) {
            return Version1Cursor.atSegment(plan, unitsEach, PageTokens.segmentIndex(token, plan.id(), unitsEach));
        }
        Version2Cursor.requireEvent(place, 0, 0);
        return request.hasFromTick()
                ? Version1Cursor.atTick(plan, unitsEach, request.getFromTick())
                : Version1Cursor.atSegment(plan, unitsEach, request.getFromSegment());
    }

    public ListSegmentsResponse page(ReadyPlan plan) {
        SegmentCursor cursor = open(plan);
        ListSegmentsResponse.Builder page = ListSegmentsResponse.newBuilder();
        while (cursor.hasNext() && page.getSegmentsCount() < pageSize) {
            page.addSegments(cursor.next());
        }
        if (cursor.hasNext()) {
            page.setNextPageToken(cursor.token());
        }
        if (!readsVersion2) {
            page.setSegmentCount(Version1Cursor.segmentCount(plan, unitsEach));
        }
        return page.build();
    }
}
