package dev.evenfeed.service;

import static dev.evenfeed.service.Requests.constant;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import dev.evenfeed.api.EvenfeedClient;
import dev.evenfeed.api.MachineMapper;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.service.plans.ReadyPlan;
import dev.evenfeed.service.report.PlanReports;
import dev.evenfeed.service.store.Database;
import dev.evenfeed.service.store.JdbcPlanStore;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.GetPlanRequest;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.PlanServiceGrpc;
import dev.evenfeed.v1.PlannedFeed;
import dev.evenfeed.v1.Program;
import dev.evenfeed.v1.ProgrammedFeed;
import dev.evenfeed.v1.RenderReportRequest;
import io.grpc.ManagedChannel;
import io.grpc.netty.NettyChannelBuilder;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.interactions.WheelInput;
import org.openqa.selenium.logging.LogType;

/** The pages of a real server, and a saved report, in a browser. Screenshots go to target/screenshots. */
class PagesTest {
    private static final String MARKUP = "</script><b id=bold>x</b>";
    private static final String CUT = "G1 X100. F1200. (" + MARKUP + ")";
    private static final Job JOB = Job.newBuilder()
            .setProgram(Program.newBuilder()
                    .addAllStartPosition(List.of(0.0, 0.0, 0.0))
                    .setContent(ByteString.copyFromUtf8(
                            "G21 G90 G17\nG0 Z-2.\n" + CUT + "\nG3 X100. Y10. I0. J5.\nG0 Z5.\nM30\n")))
            .build();
    private static final AxisLimits AXIS = new AxisLimits(200, 2000, 50_000);
    private static final Feed PLANNED = Feed.newBuilder()
            .setPlanned(PlannedFeed.newBuilder()
                    .setProgrammed(ProgrammedFeed.getDefaultInstance())
                    .setMachine(MachineMapper.toMessage(
                            Machine.of(Map.of(Axis.X, AXIS, Axis.Y, AXIS, Axis.Z, AXIS), 0.001))))
            .build();

    @TempDir
    static Path data;

    private static EvenfeedServer server;
    private static ManagedChannel channel;
    private static String id;

    @BeforeAll
    static void startServerWithAPlan() {
        server = EvenfeedServer.start(Map.of(
                EvenfeedServer.GRPC_PORT, "0", EvenfeedServer.HTTP_PORT, "0", EvenfeedServer.DATA, data.toString()));
        channel = NettyChannelBuilder.forAddress("127.0.0.1", server.grpcPort())
                .usePlaintext()
                .build();
        var plans = PlanServiceGrpc.newBlockingStub(channel);
        id = plans.createPlan(CreatePlanRequest.newBuilder()
                        .setJob(JOB)
                        .setFeed(PLANNED)
                        .setDisplayName(MARKUP)
                        .setMachineName("Old mill")
                        .putLabels("cell", "seven")
                        .build())
                .getPlan()
                .getId();
        GetPlanRequest get = GetPlanRequest.newBuilder().setPlanId(id).build();
        await().atMost(Duration.ofMinutes(2))
                .until(() -> plans.getPlan(get).getPlan().hasHeader());
    }

    @AfterAll
    static void stopServer() {
        channel.shutdownNow();
        server.close();
    }

    @Test
    void aBrowserGoesFromTheListToAPlanAndOpensASavedReport(@TempDir Path profile) throws IOException {
        Path saved = data.resolve("report.html");
        try (EvenfeedClient client = EvenfeedClient.forChannel(channel)) {
            var request = RenderReportRequest.newBuilder()
                    .setJob(JOB)
                    .setFeed(PLANNED)
                    .setTitle(MARKUP);
            Files.write(saved, client.renderReport(request.build()).getHtml().toByteArray());
        }
        ChromeDriver browser = Browser.start(profile);
        try {
            browser.get(address("/"));
            assertThat(browser.findElement(By.id("plans")).getText())
                    .contains(MARKUP, "ready", "0:00:06", " kB", "Old mill", "XYZ, up to 200 mm/s", "cell=seven");
            browser.findElement(By.name("q")).sendKeys("MILL cell=sev", Keys.ENTER);
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> browser.getCurrentUrl().contains("q=MILL"));
            screenshot(browser, "plans");
            browser.findElement(By.partialLinkText(id.substring(0, 8))).click();
            useReport(browser);
            String summary = browser.findElement(By.id("summary")).getText();

            browser.get(saved.toUri().toString());
            useReport(browser);
            assertThat(browser.findElement(By.id("summary")).getText())
                    .isEqualTo(summary)
                    .contains("4 blocks, 2 stops");
        } finally {
            browser.quit();
        }
    }

    @Test
    void aPlanThatThisReleaseComputesDifferentlyShowsItsStoredMotion() {
        try (Database database = Database.sqlite(data, 2, 0)) {
            JdbcPlanStore store = new JdbcPlanStore(database);
            ReadyPlan plan = new ReadyPlan(store, store.find(id).orElseThrow());
            var other = CreatePlanRequest.newBuilder()
                    .setJob(Requests.job(Requests.circle(10)))
                    .setFeed(constant(5))
                    .build();

            String page = new PlanReports(Limits.defaults(), new ServiceListener() {})
                    .page(
                            "",
                            plan,
                            other,
                            Optional.empty(),
                            () -> {
                                throw new AssertionError("a small plan needs no file");
                            },
                            Work.serial());

            assertThat(page.contains("computes the plan")).isTrue();
            assertThat(ReportTest.chartIds(page)).doesNotContain("fluctuation");
            assertThat(ReportTest.values(page, "feed", "Feed").getMax()).isGreaterThan(19 * 60);
        }
    }

    @Test
    void aSearchFindsOnlyPlansWithAllItsWordsAndStaysText() throws Exception {
        assertThat(get("/plans?q=ready+" + id.substring(0, 6)).body()).contains(id);
        assertThat(get("/plans?q=ready+%22%3E%3Cb%3E").body())
                .contains("No plan matches")
                .doesNotContain(id, "<b>");
        assertThat(get("/plans?q=" + "x".repeat(257)).statusCode()).isEqualTo(400);
    }

    @Test
    void aWrongAddressSaysWhy() throws Exception {
        HttpResponse<String> absent = get("/plans/" + "0".repeat(id.length()));
        assertThat(absent.statusCode()).isEqualTo(404);
        assertThat(absent.body()).contains("there is no plan");
        assertThat(get("/plans?page_token=x").statusCode()).isEqualTo(400);
    }

    private static void useReport(ChromeDriver browser) throws IOException {
        assertThat(browser.findElement(By.tagName("h1")).getText()).isEqualTo(MARKUP);
        for (String chart : List.of("toolpath", "feed", "acceleration", "jerk")) {
            assertThat(browser.findElements(By.cssSelector("#" + chart + " canvas")))
                    .as(chart)
                    .isNotEmpty();
        }
        WebElement feed = browser.findElement(By.id("feed"));
        new Actions(browser).moveToElement(feed).perform();
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(
                        () -> assertThat(feed.getText()).contains("Block 1, line 3", CUT, "Programmed: 1,200 mm/min"));
        screenshot(browser, "report");

        new Actions(browser)
                .keyDown(Keys.CONTROL)
                .scrollFromOrigin(WheelInput.ScrollOrigin.fromElement(feed), 0, -300)
                .keyUp(Keys.CONTROL)
                .perform();
        await().atMost(Duration.ofMinutes(1))
                .until(() -> option(browser, "jerk", "dataZoom[0].start > 0").equals(true));
        new Actions(browser).doubleClick(feed).perform();
        await().atMost(Duration.ofMinutes(1))
                .until(() -> option(browser, "jerk", "dataZoom[0].start === 0").equals(true));

        browser.findElement(By.xpath("//button[.='XZ']")).click();
        assertThat(option(browser, "toolpath", "yAxis[0].name")).isEqualTo("Z (mm)");
        String stops = "series.find(series => series.name === 'Stops').data.length";
        assertThat(option(browser, "toolpath", stops)).isEqualTo(2L);
        browser.findElement(By.xpath("//button[.='Stops']")).click();
        assertThat(option(browser, "toolpath", stops)).isEqualTo(0L);

        assertThat(option(browser, "feed", "xAxis[0].max > 6")).isEqualTo(true);
        browser.findElement(By.xpath("//table[@id='stretches']//button[.='Line 3']"))
                .click();
        assertThat(option(browser, "feed", "xAxis[0].max < 1")).isEqualTo(true);
        assertThat(option(browser, "toolpath", "series.some(series => series.name === 'Chosen')"))
                .isEqualTo(true);
        browser.findElement(By.id("show-all")).click();
        assertThat(option(browser, "feed", "xAxis[0].max > 6")).isEqualTo(true);

        assertThat(browser.findElements(By.id("bold"))).isEmpty();
        assertThat(browser.executeScript("return performance.getEntriesByType('resource').length"))
                .isEqualTo(0L);
        assertThat(browser.manage().logs().get(LogType.BROWSER).getAll())
                .noneMatch(entry -> entry.getLevel().equals(Level.SEVERE));
    }

    private static Object option(ChromeDriver browser, String chart, String path) {
        return browser.executeScript(
                "return echarts.getInstanceByDom(document.getElementById(arguments[0])).getOption()." + path, chart);
    }

    private static void screenshot(ChromeDriver browser, String name) throws IOException {
        Path folder = Files.createDirectories(Path.of("target", "screenshots"));
        Files.write(folder.resolve(name + ".png"), browser.getScreenshotAs(OutputType.BYTES));
    }

    private static String address(String path) {
        return "http://127.0.0.1:" + server.httpPort() + path;
    }

    private static HttpResponse<String> get(String path) throws IOException, InterruptedException {
        return HttpClient.newHttpClient()
                .send(HttpRequest.newBuilder(URI.create(address(path))).build(), HttpResponse.BodyHandlers.ofString());
    }
}
