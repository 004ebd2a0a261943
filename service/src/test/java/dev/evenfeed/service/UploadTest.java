package dev.evenfeed.service;

import static dev.evenfeed.service.Requests.constant;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import dev.evenfeed.api.EvenfeedClient;
import dev.evenfeed.api.FitStream;
import dev.evenfeed.api.PointStream;
import dev.evenfeed.api.Upload;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.Spool;
import dev.evenfeed.service.jobs.PartedJob;
import dev.evenfeed.v1.CompareMethodsRequest;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.Event;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.FittedBlock;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.ListPlansRequest;
import dev.evenfeed.v1.NcOutput;
import dev.evenfeed.v1.PlanServiceGrpc;
import dev.evenfeed.v1.PlanState;
import dev.evenfeed.v1.PointBatch;
import dev.evenfeed.v1.Program;
import dev.evenfeed.v1.StreamContent;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.UploadAndCreatePlanRequest;
import io.grpc.ManagedChannel;
import io.grpc.netty.NettyChannelBuilder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Uploads and inline jobs in parts, on a server with too little memory for {@link #LINE} whole. */
@Timeout(120)
class UploadTest {
    private static final int MOVES = 30_000;

    /** 300 mm along x in steps of 0.01 mm, with the coolant on for the second half. */
    private static final String LINE = line();

    @TempDir
    static Path folder;

    private static Path spool;
    private static EvenfeedServer server;
    private static ManagedChannel channel;
    private static EvenfeedClient client;

    @BeforeAll
    static void start() throws IOException {
        spool = Files.createDirectory(folder.resolve("spool"));
        server = EvenfeedServer.start(Map.of(
                EvenfeedServer.GRPC_PORT, "0",
                EvenfeedServer.HTTP_PORT, "0",
                EvenfeedServer.DATA, folder.resolve("data").toString(),
                Spool.FOLDER, spool.toString(),
                Limits.MAX_PROGRAM_MIB, "32",
                Limits.MAX_PROGRAM_LINES, "40000",
                Limits.MEMORY_MIB, "60"));
        channel = NettyChannelBuilder.forAddress("127.0.0.1", server.grpcPort())
                .usePlaintext()
                .build();
        client = EvenfeedClient.forChannel(channel);
    }

    @AfterAll
    static void stop() {
        channel.shutdownNow();
        server.close();
    }

    @AfterEach
    void nothingIsLeft() {
        await().until(() -> metric("evenfeed_spool_used_bytes") == 0 && metric("evenfeed_memory_reserved_bytes") == 0);
        assertThat(spool).isEmptyDirectory();
    }

    @Test
    void aJobPlaysAsItsPlanHoweverEitherWasSent() throws IOException {
        var plan = CreatePlanRequest.newBuilder().setFeed(constant(70));
        String id =
                client.uploadAndCreatePlan(plan.build(), upload(LINE)).getPlan().getId();
        assertThat(client.createPlan(plan.setJob(job(LINE)).build()).getPlan().getId())
                .isEqualTo(id);
        assertThat(client.awaitPlan(id).getState()).isEqualTo(PlanState.PLAN_STATE_READY);
        var stored = StreamPointsRequest.newBuilder().setPlanId(id).setFromTick(1000);
        var inline = StreamPointsRequest.newBuilder().setFeed(constant(70)).setFromTick(1000);

        List<PointBatch> batches = batches(client.uploadAndStreamPoints(inline.build(), upload(LINE)));
        assertThat(batches).isEqualTo(batches(client.streamPoints(stored.build())));
        List<Double> xMm =
                batches.stream().flatMap(batch -> batch.getXMmList().stream()).toList();
        assertThat(xMm).hasSize(4287 - 1000);
        for (int row = 0; row < xMm.size(); row++) {
            assertThat(xMm.get(row)).isCloseTo(Math.min(300, 0.07 * (1000 + row)), within(1e-6));
        }

        inline.setJob(job(LINE)).setContent(StreamContent.STREAM_CONTENT_SEGMENTS);
        assertThat(segments(client.streamPoints(inline.build())))
                .isNotEmpty()
                .isEqualTo(segments(client.streamPoints(
                        stored.setContent(inline.getContent()).build())));
    }

    @Test
    void eventsComeFromThePages() throws IOException {
        var request = StreamPointsRequest.newBuilder()
                .setFeed(constant(70))
                .setFromTick(1)
                .setContent(StreamContent.STREAM_CONTENT_EVENTS);
        try (PointStream stream = client.uploadAndStreamPoints(request.build(), upload(LINE))) {
            Event coolant = stream.nextEvents().orElseThrow().getEvents(0);
            assertThat(coolant.getWords()).isEqualTo("M8");
            assertThat((double) coolant.getTick()).isCloseTo(150 / 0.07, within(1.0));
        }
    }

    @Test
    void aFitComesInBatchesAfterItsProgress() throws IOException {
        List<Double> progress = new ArrayList<>();
        Upload file = Upload.of(Files.writeString(folder.resolve("line.nc"), LINE))
                .reportingTo(new Upload.Progress() {
                    @Override
                    public void computed(double fraction) {
                        progress.add(fraction);
                    }
                });
        List<FittedBlock> blocks = new ArrayList<>();
        try (FitStream fit = client.uploadAndFitToolpath(FitToolpathRequest.getDefaultInstance(), file)) {
            assertThat(fit.totals().getReport().getLengthMm()).isCloseTo(300, within(1e-6));
            for (var batch = fit.nextBlocks(); batch.isPresent(); batch = fit.nextBlocks()) {
                assertThat(batch.get().stream()
                                .mapToInt(FittedBlock::getSerializedSize)
                                .sum())
                        .isLessThan(1 << 20);
                blocks.addAll(batch.get());
            }
        }
        assertThat(blocks.stream().map(FittedBlock::getSourceIndex).toList())
                .isEqualTo(IntStream.range(0, MOVES).boxed().toList());
        assertThat(progress).isSorted().hasSizeGreaterThan(2);
        assertThat(progress.get(progress.size() - 1)).isCloseTo(1, within(0.01));
    }

    /** Its chunks together would reserve more than all memory. */
    @Test
    void aProgramIsNotHeld() throws IOException {
        String padded = "G21 G1 X1. F60.\n" + ("(" + "-".repeat(2000) + ")\n").repeat(12_000);
        try (FitStream fit = client.uploadAndFitToolpath(FitToolpathRequest.getDefaultInstance(), upload(padded))) {
            assertThat(fit.totals().getReport().getLengthMm()).isEqualTo(1);
        }
    }

    @Test
    void whatCannotGoInPartsIsRefusedWithItsHeap() {
        assertThatThrownBy(() -> client.compareMethods(CompareMethodsRequest.newBuilder()
                        .setJob(job(LINE))
                        .setFeed(constant(70))
                        .build()))
                .hasMessageMatching(
                        "a comparison cannot be computed in parts, .* a heap of about \\d+ MiB.*memory-mib.*");
        var withNc = FitToolpathRequest.newBuilder().setNcOutput(NcOutput.getDefaultInstance());
        assertThatThrownBy(() -> client.uploadAndFitToolpath(withNc.build(), upload(LINE)))
                .hasMessageStartingWith("NC output cannot");
        String json = "{\"degree\": 1," + " ".repeat(7 << 20) + "}";
        assertThatThrownBy(() -> client.uploadAndFitToolpath(FitToolpathRequest.getDefaultInstance(), upload(json)))
                .hasMessageMatching("a JSON toolpath cannot .* a heap of at least .*");
    }

    @Test
    void aLargeFileThatFitsIsStillComputedWhole() throws IOException {
        String padded = "G21 G1 X1. F60.\n" + "(a remark of some length)\n".repeat(39_000);
        var withNc = FitToolpathRequest.newBuilder().setNcOutput(NcOutput.getDefaultInstance());
        try (FitStream fit = client.uploadAndFitToolpath(withNc.build(), upload(padded))) {
            assertThat(fit.totals().getNcProgram().toStringUtf8()).contains(padded);
            assertThat(fit.nextBlocks().orElseThrow()).hasSize(1);
        }
    }

    @Test
    void aLimitEndsAnUploadThatWouldNot() {
        var plan = CreatePlanRequest.newBuilder().setFeed(constant(1)).build();
        assertThatThrownBy(() -> client.uploadAndCreatePlan(plan, Upload.of(endless('\n'))))
                .hasMessageContaining("40000 lines (" + Limits.MAX_PROGRAM_LINES);
        assertThatThrownBy(() -> client.uploadAndCreatePlan(plan, Upload.of(endless('\r'))))
                .hasMessageContaining(Limits.MAX_PROGRAM_LINES);
        assertThatThrownBy(() -> client.uploadAndCreatePlan(plan, Upload.of(endless(' '))))
                .hasMessageContaining("32 MiB (" + Limits.MAX_PROGRAM_MIB);
        assertThatThrownBy(() ->
                        client.uploadAndCreatePlan(CreatePlanRequest.getDefaultInstance(), Upload.of(endless(' '))))
                .hasMessageStartingWith("feed");
    }

    @Test
    void aBrokenOrMalformedUploadStoresNothing() {
        int before = client.listPlans(ListPlansRequest.getDefaultInstance()).getPlansCount();
        var plan = CreatePlanRequest.newBuilder()
                .setJob(job(""))
                .setFeed(constant(3))
                .build();
        var first = UploadAndCreatePlanRequest.newBuilder().setRequest(plan);
        var chunk = UploadAndCreatePlanRequest.newBuilder().setChunk(ByteString.copyFromUtf8("G1 X1. F60.\n"));

        assertThatThrownBy(() -> send(chunk)).hasMessageContaining("request: is missing");
        assertThatThrownBy(() -> send()).hasMessageContaining("request: is missing");
        assertThatThrownBy(() -> send(first)).hasMessageContaining("job.program.content: is empty");
        assertThatThrownBy(() -> send(first, chunk, first)).hasMessageContaining("request: came twice");
        assertThatThrownBy(() -> send(first.setSizeBytes(13), chunk)).hasMessageContaining("but 12 arrived");
        assertThatThrownBy(() -> send(first.setSizeBytes(11), chunk)).hasMessageContaining("but more arrived");
        assertThatThrownBy(() -> send(first.setSizeBytes(33 << 20))).hasMessageContaining(Limits.MAX_PROGRAM_MIB);
        InputStream failing = new InputStream() {
            @Override
            public int read() throws IOException {
                throw new IOException("bad sector");
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                return read();
            }
        };
        assertThatThrownBy(() ->
                        client.uploadAndCreatePlan(plan, Upload.of(new SequenceInputStream(bytes(LINE), failing))))
                .isInstanceOf(IOException.class)
                .hasMessage("bad sector");

        nothingIsLeft();
        assertThat(client.listPlans(ListPlansRequest.getDefaultInstance()).getPlansCount())
                .isEqualTo(before);
    }

    private static String line() {
        StringBuilder text = new StringBuilder("G21 G90 G1 F3000.\n");
        for (int move = 1; move <= MOVES; move++) {
            text.append(
                    String.format(Locale.ROOT, "X%.4f Y0.0000 Z0.\n%s", move / 100.0, 2 * move == MOVES ? "M8\n" : ""));
        }
        assertThat(text.length()).isGreaterThan(PartedJob.LEAST_BYTES);
        return text.toString();
    }

    private static Job job(String text) {
        return Job.newBuilder()
                .setProgram(Program.newBuilder().setContent(ByteString.copyFromUtf8(text)))
                .build();
    }

    private static InputStream bytes(String text) {
        return new ByteArrayInputStream(text.getBytes(US_ASCII));
    }

    private static Upload upload(String text) {
        return Upload.of(bytes(text));
    }

    /** Twice the limit is as good as endless. */
    private static InputStream endless(char filling) {
        return bytes(String.valueOf(filling).repeat(64 << 20));
    }

    private static void send(UploadAndCreatePlanRequest.Builder... messages) throws Exception {
        var call = PlanServiceGrpc.newBlockingV2Stub(channel).uploadAndCreatePlan();
        for (var message : messages) {
            call.write(message.build());
        }
        call.halfClose();
        call.read();
    }

    private static List<PointBatch> batches(PointStream stream) {
        try (stream) {
            return SharedServer.drain(stream);
        }
    }

    private static List<ByteString> segments(PointStream stream) {
        List<ByteString> all = new ArrayList<>();
        try (stream) {
            for (var next = stream.nextSegment(); next.isPresent(); next = stream.nextSegment()) {
                all.add(next.map(Segment::toBytes).map(ByteString::copyFrom).orElseThrow());
            }
        }
        return all;
    }

    private static double metric(String name) throws IOException {
        URI scrape = URI.create("http://127.0.0.1:" + server.httpPort() + "/actuator/prometheus");
        try (InputStream in = scrape.toURL().openStream()) {
            return new String(in.readAllBytes(), US_ASCII)
                    .lines()
                    .filter(line -> line.startsWith(name + " "))
                    .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
                    .findAny()
                    .orElseThrow();
        }
    }
}
