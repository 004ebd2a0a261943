package dev.evenfeed.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.FitToolpathResponse;
import dev.evenfeed.v1.FittedBlock;
import dev.evenfeed.v1.InterpolationServiceGrpc;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A server that has only the plain fit, takes 4 MiB, and answers with the program that it got. */
@Timeout(60)
class UploadToOlderServerTest {
    private static final FitToolpathRequest FIT = FitToolpathRequest.getDefaultInstance();

    private Server server;
    private EvenfeedClient client;

    @BeforeEach
    void start() throws IOException {
        server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .addService(ServerServiceDefinition.builder(InterpolationServiceGrpc.SERVICE_NAME)
                        .addMethod(
                                InterpolationServiceGrpc.getFitToolpathMethod(),
                                ServerCalls.asyncUnaryCall(UploadToOlderServerTest::echo))
                        .build())
                .build()
                .start();
        client = EvenfeedClient.forTarget("127.0.0.1:" + server.getPort());
    }

    @AfterEach
    void stop() {
        client.close();
        server.shutdownNow();
    }

    @Test
    void aFileOrAStreamThatFitsGoesInOneRequest(@TempDir Path folder) throws IOException {
        byte[] program = new byte[3 << 20];
        new Random(1).nextBytes(program);
        for (Upload upload : List.of(
                Upload.of(Files.write(folder.resolve("part.nc"), program)),
                Upload.of(new ByteArrayInputStream(program)))) {
            try (FitStream fit = client.uploadAndFitToolpath(FIT, upload)) {
                assertThat(fit.totals().getNcProgram().toByteArray()).isEqualTo(program);
                assertThat(fit.nextBlocks().orElseThrow()).hasSize(1);
                assertThat(fit.nextBlocks()).isEmpty();
            }
        }
    }

    @Test
    void aLargerOneAsksForAnUpgrade() {
        assertThatThrownBy(
                        () -> client.uploadAndFitToolpath(FIT, Upload.of(new ByteArrayInputStream(new byte[5 << 20]))))
                .isInstanceOf(EvenfeedException.class)
                .hasMessageEndingWith("upgrade the server");
    }

    private static void echo(FitToolpathRequest request, StreamObserver<FitToolpathResponse> responses) {
        responses.onNext(FitToolpathResponse.newBuilder()
                .setNcProgram(request.getJob().getProgram().getContent())
                .addBlocks(FittedBlock.getDefaultInstance())
                .build());
        responses.onCompleted();
    }
}
