package dev.evenfeed.service;

import static dev.evenfeed.service.Requests.constant;
import static dev.evenfeed.service.Requests.job;
import static dev.evenfeed.service.Requests.line;
import static dev.evenfeed.service.Requests.stream;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Empty;
import dev.evenfeed.api.ConnectionOptions;
import dev.evenfeed.api.EvenfeedClient;
import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.api.PlanPlayer;
import dev.evenfeed.api.PlayerOptions;
import dev.evenfeed.core.playback.Tick;
import dev.evenfeed.service.access.AccessSettings;
import dev.evenfeed.testing.Certificates;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.ListPlansRequest;
import dev.evenfeed.v1.StreamPointsRequest;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ChannelCredentials;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptors;
import io.grpc.Grpc;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.TlsChannelCredentials;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.reflection.v1alpha.ServerReflectionGrpc;
import io.grpc.reflection.v1alpha.ServerReflectionRequest;
import io.grpc.reflection.v1alpha.ServerReflectionResponse;
import io.grpc.stub.MetadataUtils;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One server with tokens and mutual TLS. */
class AccessTest {
    private static final String TOKENS = "writer w-token\nreader r-token\n";
    private static final Metadata.Key<String> REQUEST_ID =
            Metadata.Key.of("x-request-id", Metadata.ASCII_STRING_MARSHALLER);
    private static final Set<String> READS =
            Set.of("GetPlan", "WatchPlan", "ListPlans", "ListSegments", "StreamSegments", "ServerReflectionInfo");

    @TempDir
    static Path folder;

    private static Certificates files;
    private static EvenfeedServer server;
    private static ManagedChannel channel;
    private static HttpClient https;

    @BeforeAll
    static void start() throws Exception {
        files = Certificates.in(folder.resolve("ours"));
        https = files.https();
        server = EvenfeedServer.start(Map.of(
                EvenfeedServer.GRPC_PORT, "0",
                EvenfeedServer.HTTP_PORT, "0",
                EvenfeedServer.DATA, folder.resolve("data").toString(),
                AccessSettings.TOKENS_FILE, writeTokens(TOKENS).toString(),
                AccessSettings.CERTIFICATE, files.server().toString(),
                AccessSettings.PRIVATE_KEY, files.serverKey().toString(),
                AccessSettings.CLIENT_CA, files.ca().toString()));
        ChannelCredentials tls = TlsChannelCredentials.newBuilder()
                .trustManager(files.ca().toFile())
                .keyManager(files.client().toFile(), files.clientKey().toFile())
                .build();
        channel = Grpc.newChannelBuilder("127.0.0.1:" + server.grpcPort(), tls).build();
    }

    @AfterAll
    static void stop() {
        channel.shutdownNow();
        server.close();
    }

    @Test
    void everyRegisteredMethodButHealthNeedsItsRole() throws Exception {
        List<String> methods = registeredMethods();
        assertThat(methods)
                .contains(
                        "evenfeed.v1.PlanService/DeletePlan",
                        "grpc.health.v1.Health/Watch",
                        "grpc.reflection.v1.ServerReflection/ServerReflectionInfo",
                        "grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo");

        for (String method : methods) {
            boolean open = method.startsWith(HealthGrpc.SERVICE_NAME + "/");
            boolean reads = open || READS.contains(MethodDescriptor.extractBareMethodName(method));
            assertThat(Stream.of(null, "w-toke", "r-token", "w-token").map(token -> verdict(method, token)))
                    .as(method)
                    .containsExactly(
                            open ? "admitted" : "UNAUTHENTICATED",
                            open ? "admitted" : "UNAUTHENTICATED",
                            reads ? "admitted" : "PERMISSION_DENIED",
                            "admitted");
        }
    }

    @Test
    void aReaderPlaysAPlanButCannotStreamAJob() throws Exception {
        try (EvenfeedClient writer = client(mutualTls().withToken("w-token"));
                EvenfeedClient reader = client(mutualTls().withToken("r-token"))) {
            String id = writer.createPlan(CreatePlanRequest.newBuilder()
                            .setJob(job(line(0, 1)))
                            .setFeed(constant(30))
                            .build())
                    .getPlan()
                    .getId();
            reader.awaitPlan(id);
            try (var points = reader.streamPoints(
                            StreamPointsRequest.newBuilder().setPlanId(id).build());
                    PlanPlayer player = reader.playPlan(id, PlayerOptions.defaults())) {
                assertThat(SharedServer.drain(points)).isNotEmpty();
                player.awaitBuffered(Duration.ofMinutes(1));
                assertThat(player.next(new Tick())).isEqualTo(PlanPlayer.Result.TICK);
            }
            assertThatThrownBy(() -> reader.streamPoints(
                            stream(job(line(0, 1)), constant(30)).build()))
                    .hasMessageContaining("needs a writer's token");
        }
    }

    @Test
    void tokensRotateOnALiveConnection() throws IOException {
        var token = new AtomicReference<>("old");
        try (EvenfeedClient client = client(mutualTls().withTokenSource(token::get))) {
            writeTokens(TOKENS + "reader old");
            await().atMost(Duration.ofMinutes(1)).until(() -> listing(client) == Status.Code.OK);
            writeTokens(TOKENS + "reader new");
            await().atMost(Duration.ofMinutes(1)).until(() -> listing(client) == Status.Code.UNAUTHENTICATED);
            token.set("new");
            assertThat(listing(client)).isEqualTo(Status.Code.OK);
        }
    }

    @Test
    void bothEndsMustHaveATrustedCertificate() throws Exception {
        Certificates others = Certificates.in(folder.resolve("others"));
        for (ConnectionOptions options : List.of(
                ConnectionOptions.defaults(),
                ConnectionOptions.defaults().withTrustedCertificates(files.ca()),
                mutualTls().withClientCertificate(others.client(), others.clientKey()),
                mutualTls().withTrustedCertificates(others.ca()))) {
            try (EvenfeedClient client = client(options.withToken("w-token"))) {
                assertThat(listing(client)).isIn(Status.Code.UNAVAILABLE, Status.Code.UNKNOWN);
            }
        }
    }

    @Test
    void httpOpensOnlyHealthAndMetrics() throws Exception {
        for (String path : List.of("/actuator/health", "/actuator/health/liveness", "/actuator/prometheus")) {
            assertThat(http("GET", path, "Bearer stale").statusCode()).as(path).isEqualTo(200);
        }
        for (String path : List.of("/", "/absent", "/error", "/logout", "/actuator", "/actuator/env")) {
            for (String header : List.of("", "Bearer stale", "Basic ?", basic("r-token:"))) {
                var response = http("GET", path, header);
                assertThat(response.statusCode()).as(path + " " + header).isEqualTo(401);
                assertThat(response.headers().allValues("WWW-Authenticate")).contains("Basic realm=\"Evenfeed\"");
                assertThat(response.headers().allValues("Set-Cookie")).isEmpty();
            }
        }
        assertThat(http("GET", "/plans", "").statusCode()).isEqualTo(401);
        assertThat(http("GET", "/plans/" + "0".repeat(64), "").statusCode()).isEqualTo(401);
        String segments = "/plans/" + "0".repeat(32) + "/segments";
        assertThat(http("GET", segments, "").statusCode()).isEqualTo(401);
        assertThat(http("GET", segments, "Bearer r-token").body()).startsWith("PLAN_NOT_FOUND");
        assertThat(http("GET", "/plans", basic(":r-token")).statusCode()).isEqualTo(200);
        assertThat(http("GET", "/absent", "Bearer r-token").statusCode()).isEqualTo(404);
        assertThat(http("GET", "/absent", basic(":r-token")).statusCode()).isEqualTo(404);
        assertThat(http("POST", "/absent", basic("anyone:w-token")).statusCode())
                .isEqualTo(403);
        assertThat(http("GET", "/actuator", "Bearer w-token").statusCode()).isEqualTo(403);
    }

    @Test
    void aRequestIdComesBackIfItIsPlain() throws Exception {
        assertThat(returnedId("job-17")).isEqualTo("job-17");
        assertThat(returnedId("two words")).matches("[0-9a-f]{16}");
        assertThat(http("GET", "/", "").headers().firstValue("x-request-id")).isPresent();
    }

    private static String returnedId(String given) {
        Metadata headers = new Metadata();
        headers.put(REQUEST_ID, given);
        return end("evenfeed.v1.PlanService/ListPlans", headers).trailers().get(REQUEST_ID);
    }

    private static List<String> registeredMethods() throws Exception {
        List<String> methods = new ArrayList<>();
        for (var service : reflect(ServerReflectionRequest.newBuilder().setListServices(""))
                .getListServicesResponse()
                .getServiceList()) {
            var file = FileDescriptorProto.parseFrom(
                    reflect(ServerReflectionRequest.newBuilder().setFileContainingSymbol(service.getName()))
                            .getFileDescriptorResponse()
                            .getFileDescriptorProto(0));
            file.getServiceList()
                    .forEach(declared -> declared.getMethodList()
                            .forEach(method -> methods.add(
                                    file.getPackage() + "." + declared.getName() + "/" + method.getName())));
        }
        return methods;
    }

    private static ServerReflectionResponse reflect(ServerReflectionRequest.Builder request) throws Exception {
        Channel reader =
                ClientInterceptors.intercept(channel, MetadataUtils.newAttachHeadersInterceptor(bearer("r-token")));
        var call = ServerReflectionGrpc.newBlockingV2Stub(reader).serverReflectionInfo();
        call.write(request.build());
        call.halfClose();
        return call.read();
    }

    private static String verdict(String method, String token) {
        Status.Code code = end(method, bearer(token)).status().getCode();
        assertThat(code).as(method).isNotIn(Status.Code.UNAVAILABLE, Status.Code.UNKNOWN, Status.Code.INTERNAL);
        return code == Status.Code.UNAUTHENTICATED || code == Status.Code.PERMISSION_DENIED ? code.name() : "admitted";
    }

    private record End(Status status, Metadata trailers) {}

    /** Sends an empty request, and waits for the first answer. */
    private static End end(String method, Metadata headers) {
        var empty = ProtoUtils.marshaller(Empty.getDefaultInstance());
        var call = channel.newCall(
                MethodDescriptor.newBuilder(empty, empty)
                        .setFullMethodName(method)
                        .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
                        .build(),
                CallOptions.DEFAULT.withDeadlineAfter(1, TimeUnit.MINUTES));
        var end = new CompletableFuture<End>();
        call.start(
                new ClientCall.Listener<>() {
                    @Override
                    public void onMessage(Empty message) {
                        end.complete(new End(Status.OK, new Metadata()));
                    }

                    @Override
                    public void onClose(Status status, Metadata trailers) {
                        end.complete(new End(status, trailers));
                    }
                },
                headers);
        call.request(1);
        call.sendMessage(Empty.getDefaultInstance());
        call.halfClose();
        End first = end.join();
        call.cancel("seen enough", null);
        return first;
    }

    private static Metadata bearer(String token) {
        Metadata headers = new Metadata();
        if (token != null) {
            headers.put(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + token);
        }
        return headers;
    }

    private static String basic(String userAndPassword) {
        return "Basic " + Base64.getEncoder().encodeToString(userAndPassword.getBytes(UTF_8));
    }

    private static HttpResponse<String> http(String method, String path, String authorization) throws Exception {
        var request = HttpRequest.newBuilder(URI.create("https://127.0.0.1:" + server.httpPort() + path))
                .method(method, HttpRequest.BodyPublishers.noBody());
        if (!authorization.isEmpty()) {
            request.header("Authorization", authorization);
        }
        return https.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    private static Status.Code listing(EvenfeedClient client) {
        try {
            client.listPlans(ListPlansRequest.getDefaultInstance());
            return Status.Code.OK;
        } catch (EvenfeedException e) {
            return e.status().getCode();
        }
    }

    private static ConnectionOptions mutualTls() {
        return ConnectionOptions.defaults()
                .withTrustedCertificates(files.ca())
                .withClientCertificate(files.client(), files.clientKey());
    }

    private static EvenfeedClient client(ConnectionOptions options) {
        return EvenfeedClient.forTargets(List.of("127.0.0.1:" + server.grpcPort()), options)
                .withTimeout(Duration.ofMinutes(1));
    }

    private static Path writeTokens(String content) throws IOException {
        return Files.move(
                Files.writeString(folder.resolve("next"), content),
                folder.resolve("tokens"),
                StandardCopyOption.ATOMIC_MOVE);
    }
}
