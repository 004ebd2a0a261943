package dev.evenfeed.cli;

import dev.evenfeed.v1.Job;
import picocli.CommandLine.Mixin;

/** All that turns a toolpath file into a job: how to read it, and how to fit it. */
final class ToolpathFlags {
    @Mixin
    ReadFlags readFlags = new ReadFlags();

    @Mixin
    JobFlags jobFlags = new JobFlags();

    Job job(String file, Console console) {
        return jobFlags.job(readFlags.source(file, console));
    }
}
