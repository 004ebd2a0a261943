package dev.evenfeed.cli;

import dev.evenfeed.api.PointStream;
import dev.evenfeed.v1.StreamContent;
import dev.evenfeed.v1.StreamPointsRequest;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "events",
        header = "Print the program's words at their ticks, such as M3 or M6, as CSV.",
        description = "The columns are tick,t,line,words,waits,handover. Ticks count the rows that 'points' gives for "
                + "the same options, from 0. At an event that waits, the motion goes on only when the controller says "
                + "so. A handover is a motion that the points lack, and that the control must make.",
        sortOptions = false,
        abbreviateSynopsis = true,
        footer = {"", "Example:", "  evenfeed events examples/cam-lobe.nc --machine examples/machine.json"})
final class EventsCommand implements Callable<Integer> {
    private final Console console;

    @Mixin
    MotionFlags motion = new MotionFlags();

    EventsCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        motion.stream(
                console,
                StreamPointsRequest.newBuilder().setContent(StreamContent.STREAM_CONTENT_EVENTS),
                (stream, progress) -> print(stream));
        return 0;
    }

    private void print(PointStream stream) throws IOException {
        console.print(EventText.CSV_HEADING);
        for (var batch = stream.nextEvents(); batch.isPresent(); batch = stream.nextEvents()) {
            for (var event : batch.get().getEventsList()) {
                console.print(EventText.csvRow(event, stream.header().getPeriodS()));
            }
        }
        console.note(EventText.totals(stream.header().getEventTotals()));
    }
}
