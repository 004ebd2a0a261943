package dev.evenfeed.cli;

import dev.evenfeed.formats.ToolpathFile;
import dev.evenfeed.v1.FitToolpathResponse;
import java.io.IOException;
import java.util.List;

/** Prints the result of each file as soon as it is known. */
interface FitOutput {
    void fitted(InputFile<ToolpathFile> file, FitToolpathResponse fit, List<String> warnings) throws IOException;

    void failed(String source, String error) throws IOException;
}
