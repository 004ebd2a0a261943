package dev.evenfeed.formats;

import dev.evenfeed.core.Internal;
import java.io.IOException;
import java.io.InputStream;

/** The bytes of a file that may be too large to hold. They can be read any number of times. */
@Internal
public interface FileBytes {
    long size();

    InputStream open() throws IOException;
}
