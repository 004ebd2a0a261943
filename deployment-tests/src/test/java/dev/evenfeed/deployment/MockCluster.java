package dev.evenfeed.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import io.fabric8.kubernetes.api.model.Secret;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** As much of Kubernetes' API as the chart's lookup needs, on loopback. */
final class MockCluster implements AutoCloseable {
    private static final String DISCOVERY = """
            {"kind": "APIResourceList", "groupVersion": "v1",
             "resources": [{"name": "secrets", "kind": "Secret", "namespaced": true, "verbs": ["get"]}]}""";
    private static final String NOT_FOUND = """
            {"apiVersion": "v1", "kind": "Status", "status": "Failure", "reason": "NotFound", "code": 404}""";
    private static final String CONFIG = """
            apiVersion: v1
            kind: Config
            current-context: mock
            contexts: [{name: mock, context: {cluster: mock}}]
            clusters: [{name: mock, cluster: {server: "http://127.0.0.1:%d"}}]
            """;

    private static final Path KUBE_CONFIG = Path.of(System.getProperty("basedir", ""), "target/mock-kubeconfig.yaml")
            .toAbsolutePath();

    private final HttpServer server;

    MockCluster(Secret... installed) throws IOException {
        if (!KUBE_CONFIG.toString().equals(System.getenv("KUBECONFIG"))) {
            throw new IllegalStateException("set KUBECONFIG to " + KUBE_CONFIG + ", or Helm would ask a real cluster");
        }
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        Map<String, String> answers = new HashMap<>(Map.of("/api/v1", DISCOVERY));
        for (Secret secret : installed) {
            var metadata = secret.getMetadata();
            answers.put(
                    "/api/v1/namespaces/" + metadata.getNamespace() + "/secrets/" + metadata.getName(),
                    Chart.YAML.asJson(secret));
        }
        server.createContext("/", exchange -> {
            try (exchange) {
                String path = exchange.getRequestURI().getPath();
                byte[] body = answers.getOrDefault(path, NOT_FOUND).getBytes(UTF_8);
                exchange.getResponseHeaders().set("Content-Type", "application/json");
                exchange.sendResponseHeaders(answers.containsKey(path) ? 200 : 404, body.length);
                exchange.getResponseBody().write(body);
            }
        });
        Files.writeString(KUBE_CONFIG, CONFIG.formatted(server.getAddress().getPort()));
        server.start();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
