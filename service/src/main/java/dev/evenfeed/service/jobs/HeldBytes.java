package dev.evenfeed.service.jobs;

import com.google.protobuf.ByteString;
import dev.evenfeed.core.Internal;
import dev.evenfeed.formats.FileBytes;
import java.io.InputStream;

/** A file that came in a request. */
@Internal
public record HeldBytes(ByteString content) implements FileBytes {
    @Override
    public long size() {
        return content.size();
    }

    @Override
    public InputStream open() {
        return content.newInput();
    }
}
