package dev.evenfeed.cli;

import dev.evenfeed.v1.FitToolpathResponse;
import java.io.IOException;

/** Prints the result of each file as soon as it is known. */
interface FitOutput {
    void fitted(String source, FitToolpathResponse fit) throws IOException;

    void failed(String source, String error) throws IOException;
}
