package dev.evenfeed.cli;

import dev.evenfeed.api.FitStream;
import java.io.IOException;

/** Prints the result of each file as soon as it is known. */
interface FitOutput {
    void fitted(String source, FitStream fit) throws IOException;

    void failed(String source, String error) throws IOException;
}
