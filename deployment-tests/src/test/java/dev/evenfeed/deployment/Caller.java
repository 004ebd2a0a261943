package dev.evenfeed.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.v1.Block;
import dev.evenfeed.v1.Curve;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.FitToolpathResponse;
import dev.evenfeed.v1.InterpolationServiceGrpc;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.Toolpath;
import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.stub.MetadataUtils;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A client of a deployed server. */
record Caller(String host, int port, ChannelCredentials transport, String token) {
    private static final Block QUARTER_CIRCLE = Block.newBuilder()
            .setCurve(Curve.newBuilder()
                    .setDegree(2)
                    .addAllKnots(List.of(0.0, 0.0, 0.0, 1.0, 1.0, 1.0))
                    .setDimension(2)
                    .addAllControlPoints(List.of(10.0, 0.0, 10.0, 10.0, 0.0, 10.0))
                    .addAllWeights(List.of(1.0, Math.sqrt(0.5), 1.0)))
            .build();

    void assertFitsAQuarterCircle() {
        assertThat(fit(1).getReport().getLengthMm()).isCloseTo(5 * Math.PI, within(1e-8));
    }

    FitToolpathResponse fit(int blockCount) {
        Metadata headers = new Metadata();
        headers.put(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + token);
        Toolpath.Builder toolpath = Toolpath.newBuilder().addAllBlocks(Collections.nCopies(blockCount, QUARTER_CIRCLE));
        ManagedChannel channel =
                Grpc.newChannelBuilderForAddress(host, port, transport).build();
        try {
            return InterpolationServiceGrpc.newBlockingStub(channel)
                    .withInterceptors(MetadataUtils.newAttachHeadersInterceptor(headers))
                    .withDeadlineAfter(1, TimeUnit.MINUTES)
                    .fitToolpath(FitToolpathRequest.newBuilder()
                            .setJob(Job.newBuilder().setToolpath(toolpath))
                            .build());
        } finally {
            channel.shutdownNow();
        }
    }
}
