package dev.evenfeed.cli;

import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.Program;
import picocli.CommandLine.Mixin;

/** All that turns a toolpath file into a job: how to read it, how to smooth it, and how to fit it. */
final class ToolpathFlags {
    @Mixin
    ReadFlags readFlags = new ReadFlags();

    @Mixin
    SmoothingFlags smoothingFlags = new SmoothingFlags();

    @Mixin
    JobFlags jobFlags = new JobFlags();

    boolean hasSetup() {
        return readFlags.setupFile != null;
    }

    /** With the file read whole. */
    Job job(String file, Console console) {
        Job smoothing = smoothingFlags.job();
        Program program = readFlags.program(console);
        return jobFlags.job(InputFile.read(file, console, content -> ReadFlags.source(program, file, content, console))
                .content()
                .mergeFrom(smoothing));
    }

    /** A large file is left to be uploaded. */
    JobInput input(String file, Console console) {
        Job smoothing = smoothingFlags.job();
        Program program = readFlags.program(console);
        ToolpathInput input = ToolpathInput.open(file, console);
        if (input.upload() != null) {
            return new JobInput(jobFlags.job(smoothing.toBuilder().setProgram(program)), input);
        }
        try (input) {
            Job.Builder source = InputFile.read(
                            file, input.bytes(), content -> ReadFlags.source(program, file, content, console))
                    .content();
            return new JobInput(jobFlags.job(source.mergeFrom(smoothing)), input);
        }
    }
}
