package dev.evenfeed.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evenfeed.testing.TestDatabase;
import io.fabric8.kubernetes.api.model.Probe;
import io.fabric8.kubernetes.api.model.Secret;
import io.grpc.InsecureChannelCredentials;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;

/** The real server, started as the chart says. */
class RenderedServerTest {
    private static final String WRITER = "a-writer-token-for-the-chart-tests";

    @TempDir
    Path root;

    @Test
    void theDefaultServesFitsAndEveryMetricOfTheDashboardAndAlerts() throws Exception {
        Chart chart = Chart.render("default");
        Secret secret = chart.first(Secret.class);
        String tokens = new String(Base64.getDecoder().decode(secret.getData().get("tokens")), UTF_8);
        String[] words = tokens.split("\\s", -1);

        try (Pod pod = new Pod(chart, Map.of(secret.getMetadata().getName(), Map.of("tokens", tokens)), root)) {
            new Caller("127.0.0.1", pod.grpcPort(), InsecureChannelCredentials.create(), words[1])
                    .assertFitsAQuarterCircle();
            Caller reader = new Caller("127.0.0.1", pod.grpcPort(), InsecureChannelCredentials.create(), words[3]);
            assertThatThrownBy(() -> reader.fit(1)).hasMessageContaining("PERMISSION_DENIED");
            assertThat(root.resolve("data/plans.db")).isNotEmptyFile();

            HttpClient http = HttpClient.newHttpClient();
            assertProbesPass(chart, pod, http);
            Scrape scrape = new Scrape(get(http, "http", pod, "/actuator/prometheus"));
            assertThat(queries())
                    .isNotEmpty()
                    .allSatisfy(query -> assertThat(scrape.unmatched(query)).isEmpty());
            assertThat(scrape.unmatched("evenfeed_fits{} + evenfeed_refusals_total{reason=\"none\"} + bare"))
                    .hasSize(3);
        }
    }

    @Test
    void postgresWithMutualTlsServesFitsProbesAndTheMonitor() throws Exception {
        SelfSigned tls = new SelfSigned(root);
        try (TestDatabase database = TestDatabase.create(TestDatabase.Kind.POSTGRES)) {
            Map<String, String> login = database.settings();
            Chart chart =
                    Chart.render("everything", helm -> helm.set("postgresql.url", login.get("evenfeed.database.url")));
            var secrets = Map.of(
                    "database",
                            Map.of(
                                    "username",
                                    login.get("evenfeed.database.user"),
                                    "password",
                                    login.get("evenfeed.database.password")),
                    "own-tokens", Map.of("list.txt", "writer " + WRITER + "\n"),
                    "certificate", Map.of("tls.crt", tls.certificatePem(), "tls.key", tls.keyPem()),
                    "controllers", Map.of("ca.crt", tls.certificatePem()));

            try (Pod pod = new Pod(chart, secrets, root)) {
                Caller certified =
                        new Caller("127.0.0.1", pod.grpcPort(), tls.mutual().build(), WRITER);
                Caller uncertified =
                        new Caller("127.0.0.1", pod.grpcPort(), tls.trusting().build(), WRITER);
                certified.assertFitsAQuarterCircle();
                assertThatThrownBy(() -> certified.fit(2)).hasMessageContaining("max-blocks");
                assertThatThrownBy(() -> uncertified.fit(1)).hasMessageContaining("UNAVAILABLE");
                assertThat(database.count("plans"))
                        .as("rows in the table that the server made")
                        .isZero();

                HttpClient https = HttpClient.newBuilder()
                        .sslContext(tls.trustingContext())
                        .build();
                assertProbesPass(chart, pod, https);
                Map<String, String> endpoint = chart.custom("ServiceMonitor").get("spec", "endpoints", 0);
                assertThat(get(https, endpoint.get("scheme"), pod, endpoint.get("path")))
                        .contains("evenfeed_fit_seconds");
            }
        }
    }

    private static List<String> queries() {
        JsonMapper json = JsonMapper.shared();
        var dashboard = json.readTree(Path.of("../docker/grafana/dashboard.json"));
        var alerts = json.readTree(Chart.YAML.asJson(Chart.render("everything").custom("PrometheusRule")));
        List<String> queries = new ArrayList<>();
        for (var document : List.of(dashboard, alerts)) {
            assertThat(document.findValuesAsString("expr")).isNotEmpty();
            queries.addAll(document.findValuesAsString("expr"));
        }
        return queries;
    }

    private static void assertProbesPass(Chart chart, Pod pod, HttpClient http) throws Exception {
        var container = chart.container();
        for (Probe probe :
                List.of(container.getStartupProbe(), container.getReadinessProbe(), container.getLivenessProbe())) {
            String scheme = probe.getHttpGet().getScheme().toLowerCase(Locale.ROOT);
            assertThat(get(http, scheme, pod, probe.getHttpGet().getPath())).contains("UP");
        }
    }

    private static String get(HttpClient http, String scheme, Pod pod, String path) throws Exception {
        URI uri = URI.create(scheme + "://127.0.0.1:" + pod.httpPort() + path);
        var response = http.send(
                HttpRequest.newBuilder(uri).timeout(Duration.ofMinutes(1)).build(),
                HttpResponse.BodyHandlers.ofString());
        assertThat(response.statusCode()).as(path).isEqualTo(200);
        return response.body();
    }
}
