package dev.evenfeed.formats;

import dev.evenfeed.core.Work;
import dev.evenfeed.formats.dxf.DxfReader;
import dev.evenfeed.formats.json.JsonToolpathReader;
import dev.evenfeed.formats.nc.ForeignDialect;
import dev.evenfeed.formats.nc.NcReader;
import dev.evenfeed.formats.ncout.Embedded;

/** Hands a file to the reader of its format. */
final class Readers {
    private Readers() {}

    static Format recognise(byte[] content) {
        // A drawing may be binary, so it is asked for before the content is taken as text.
        return DxfReader.recognises(content) ? Format.DXF : recognise(Text.decode(content));
    }

    static ToolpathFile read(byte[] content, ReadOptions options, Work work) {
        Reading reading = new Reading(options, work);
        Format format = options.format();
        if (format == Format.DXF || (format == Format.AUTO && DxfReader.recognises(content))) {
            warnOfUnusedOptions(Format.DXF, options, reading);
            DxfReader.read(content, options, reading);
            return reading.finish(Format.DXF, null);
        }
        String text = Text.decode(content);
        format = format == Format.AUTO ? recognise(text) : format;
        warnOfUnusedOptions(format, options, reading);
        if (format == Format.JSON) {
            JsonToolpathReader.read(text, reading);
            return reading.finish(format, null);
        }
        try {
            return reading.finish(format, Embedded.read(text, options, reading));
        } catch (FormatException unread) {
            throw ForeignDialect.refusal(text).orElse(unread);
        }
    }

    static Format recognise(String text) {
        if (JsonToolpathReader.recognises(text)) {
            return Format.JSON;
        }
        if (NcReader.recognises(text)) {
            return Format.NC;
        }
        throw ForeignDialect.refusal(text)
                .orElseGet(() -> new FormatException(
                        "the format is not recognised: no NC program, DXF drawing or JSON starts with "
                                + FormatException.quote(
                                        text.strip().lines().findFirst().orElse(""))
                                + "; name the format to have it read all the same"));
    }

    static void warnOfUnusedOptions(Format format, ReadOptions options, Reading reading) {
        String unused = " option is not used: the file is read as " + format;
        if (format != Format.DXF && !options.layers().isEmpty()) {
            reading.warn("the layer" + unused);
        }
        if (format == Format.JSON && options.start().isPresent()) {
            reading.warn("the start" + unused);
        }
        if (format != Format.NC && options.homogeneous()) {
            reading.warn("the homogeneous" + unused);
        }
        if (format != Format.NC && options.leastIncrements()) {
            reading.warn("the least-increments" + unused);
        }
        if (format != Format.NC && options.blockDelete()) {
            reading.warn("the block-delete" + unused);
        }
    }
}
