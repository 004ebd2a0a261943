package dev.evenfeed.cli;

import com.google.protobuf.UnsafeByteOperations;
import dev.evenfeed.api.ToolpathMapper;
import dev.evenfeed.formats.Format;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.Quantity;
import dev.evenfeed.formats.SetupFile;
import dev.evenfeed.formats.ToolpathFile;
import dev.evenfeed.service.jobs.SetupMapper;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.LengthUnit;
import dev.evenfeed.v1.Program;
import dev.evenfeed.v1.ProgramFormat;
import dev.evenfeed.v1.Setup;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** How to read a toolpath file. The service does the reading. */
final class ReadFlags {
    /** Curves are far smaller as messages than as JSON, so a file near a server's limit is read here. */
    private static final int LARGE_JSON_BYTES = 60 << 20;

    private static final int LINEAR_AXES = 3;
    private static final Pattern BARE_NUMBER = Pattern.compile("[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?");

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "nc, dxf or json. Default: recognised from the content.")
    Format format = Format.AUTO;

    @Option(
            names = "--units",
            paramLabel = "UNIT",
            converter = UnitConverter.class,
            description = "The unit of a file that names none: mm, inch, cm, m, um or foot.")
    LengthUnit units = LengthUnit.LENGTH_UNIT_UNSPECIFIED;

    @Option(
            names = "--start",
            paramLabel = "X,Y[,Z,A,B,C]",
            description = "Where the tool is before the file, in mm and degrees, such as 0,0,50 or 0,0,2in.")
    @Nullable
    String start;

    @Option(
            names = "--setup",
            paramLabel = "SETUP.json",
            description =
                    "NC: the machine's homes, work offsets, tools and parameters. Points are then in machine coordinates.")
    @Nullable
    String setupFile;

    private @Nullable Setup setup;

    @Option(names = "--layer", paramLabel = "NAME", description = "DXF: cut only this layer. May be repeated.")
    List<String> layers = new ArrayList<>();

    @Option(names = "--homogeneous", description = "NC: G06.2 points are already multiplied by their weights.")
    boolean homogeneous;

    @Option(names = "--least-increments", description = "NC: a length without a decimal point counts least increments.")
    boolean leastIncrements;

    @Option(names = "--block-delete", description = "NC: leave out lines that start with a slash.")
    boolean blockDelete;

    /** A program with its options and no content. */
    Program program(Console console) {
        Program.Builder program = options();
        if (setupFile != null) {
            program.setSetup(setup(setupFile, console));
        }
        return program.build();
    }

    /** A job whose source is the named file's content. */
    static Job.Builder source(Program program, String name, byte[] content, Console console) {
        boolean hasOptions = !program.equals(Program.getDefaultInstance());
        if (content.length > LARGE_JSON_BYTES && !hasOptions && ToolpathFile.recognise(content) == Format.JSON) {
            ToolpathFile file = ToolpathFile.read(content);
            console.warn(name, file.warnings());
            return Job.newBuilder().setToolpath(ToolpathMapper.toMessage(file.blocks()));
        }
        return Job.newBuilder().setProgram(program.toBuilder().setContent(UnsafeByteOperations.unsafeWrap(content)));
    }

    /** Read once for all files, since it may be a pipe. */
    private Setup setup(String name, Console console) {
        if (setup == null) {
            SetupFile file = InputFile.read(name, console, SetupFile::read).content();
            console.warn(name, file.warnings());
            setup = SetupMapper.toMessage(file.setup());
        }
        return setup;
    }

    private Program.Builder options() {
        return Program.newBuilder()
                .setFormat(
                        switch (format) {
                            case AUTO -> ProgramFormat.PROGRAM_FORMAT_UNSPECIFIED;
                            case JSON -> ProgramFormat.PROGRAM_FORMAT_JSON;
                            case NC -> ProgramFormat.PROGRAM_FORMAT_NC;
                            case DXF -> ProgramFormat.PROGRAM_FORMAT_DXF;
                        })
                .setUnits(units)
                .addAllStartPosition(start == null ? List.of() : position(start))
                .addAllLayers(layers)
                .setHomogeneous(homogeneous)
                .setLeastIncrements(leastIncrements)
                .setBlockDelete(blockDelete);
    }

    private static List<Double> position(String text) {
        List<Double> position = new ArrayList<>();
        for (String coordinate : text.split(",", -1)) {
            if (BARE_NUMBER.matcher(coordinate.strip()).matches()) {
                position.add(Double.parseDouble(coordinate));
            } else if (position.size() >= LINEAR_AXES) {
                throw CommandFailure.badInput(
                        "--start: " + FormatException.quote(coordinate) + " is not a number of degrees");
            } else {
                try {
                    position.add(Quantity.LENGTH.parse(coordinate));
                } catch (FormatException malformed) {
                    throw CommandFailure.badInput("--start: " + malformed.getMessage() + "; a position is like 0,0,50");
                }
            }
        }
        return position;
    }

    static final class UnitConverter implements ITypeConverter<LengthUnit> {
        @Override
        public LengthUnit convert(String text) {
            return switch (text.toLowerCase(Locale.ROOT)) {
                case "mm" -> LengthUnit.LENGTH_UNIT_MM;
                case "in", "inch", "inches" -> LengthUnit.LENGTH_UNIT_INCH;
                case "cm" -> LengthUnit.LENGTH_UNIT_CM;
                case "m" -> LengthUnit.LENGTH_UNIT_M;
                case "um" -> LengthUnit.LENGTH_UNIT_UM;
                case "ft", "foot", "feet" -> LengthUnit.LENGTH_UNIT_FOOT;
                default ->
                    throw new TypeConversionException(
                            FormatException.quote(text) + " is not one of mm, inch, cm, m, um and foot");
            };
        }
    }
}
