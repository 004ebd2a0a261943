package dev.evenfeed.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;

/** One run of the command line in this process. */
record Run(int status, String out, String err) {
    static final String LEAF = "../examples/maple-leaf.json";
    static final String SPIRAL = "../examples/spiral-ramp.json";
    static final String SLOT = "../examples/slot.json";

    /** 50 mm long. */
    static final String LINE = "{\"degree\": 1, \"knots\": [0, 0, 1, 1], \"control_points\": [[0, 0], [30, 40]]}";

    static Run of(String... arguments) {
        return withInput("", arguments);
    }

    static Run withInput(String input, String... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Run run = into(out, input, arguments);
        return new Run(run.status, out.toString(UTF_8), run.err);
    }

    static Run into(OutputStream out, String input, String... arguments) {
        StringWriter err = new StringWriter();
        Console console =
                new Console(new ByteArrayInputStream(input.getBytes(UTF_8)), out, new PrintWriter(err), false, false);
        return new Run(Main.run(console, arguments), "", err.toString());
    }

    List<String> lines() {
        return out.lines().toList();
    }

    /** The numbers of CSV output. */
    List<double[]> rows() {
        return out.lines()
                .skip(1)
                .map(row -> Arrays.stream(row.split(",", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
    }

    /** Each line of JSON output from its blocks on, which leaves out the time. */
    List<String> blocks() {
        return out.lines()
                .map(line -> line.substring(line.indexOf("\"blocks\":")))
                .toList();
    }
}
