package dev.evenfeed.service.jobs;

import dev.evenfeed.formats.FileBytes;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;

/** A file that tells {@code position} how far its latest reader has come. */
record WatchedBytes(FileBytes file, LongConsumer position) implements FileBytes {
    @Override
    public long size() {
        return file.size();
    }

    @Override
    public InputStream open() throws IOException {
        return new FilterInputStream(file.open()) {
            private long readBytes;

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = super.read(into, offset, length);
                readBytes += Math.max(0, count);
                position.accept(readBytes);
                return count;
            }
        };
    }
}
