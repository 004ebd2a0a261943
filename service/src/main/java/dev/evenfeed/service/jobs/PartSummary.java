package dev.evenfeed.service.jobs;

import com.google.protobuf.ByteString;
import dev.evenfeed.v1.StreamHeader;
import java.nio.ByteBuffer;

/**
 * What one part adds to its job's header. Times and distances are the part's own.
 *
 * @param programmedS as a planned feed gives it, for {@link CornerAdvice}
 * @param cornerLossS likewise
 */
record PartSummary(StreamHeader header, double programmedS, double cornerLossS) {
    static PartSummary parse(ByteString bytes) {
        ByteBuffer in = bytes.asReadOnlyByteBuffer();
        double programmedS = in.getDouble();
        double cornerLossS = in.getDouble();
        return new PartSummary(HeaderSum.parse(in), programmedS, cornerLossS);
    }

    ByteString toBytes() {
        ByteBuffer head =
                ByteBuffer.allocate(2 * Double.BYTES).putDouble(programmedS).putDouble(cornerLossS);
        return ByteString.copyFrom(head.flip()).concat(header.toByteString());
    }
}
