package dev.evenfeed.service.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.MemoryBudget;
import dev.evenfeed.service.admission.Spool;
import dev.evenfeed.service.admission.WeighingMarshaller;
import dev.evenfeed.service.endpoints.PlanEndpoint;
import dev.evenfeed.service.metrics.ServiceMetrics;
import dev.evenfeed.service.plans.PlanListing;
import dev.evenfeed.service.plans.PlanMapper;
import dev.evenfeed.service.plans.ReadyPlan;
import dev.evenfeed.service.refusals.RefusedException;
import dev.evenfeed.service.report.PlanListPage;
import dev.evenfeed.service.report.PlanReports;
import dev.evenfeed.service.store.CorruptPlanException;
import dev.evenfeed.service.store.PlanStore;
import dev.evenfeed.service.store.StoredPlan;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.ListPlansRequest;
import dev.evenfeed.v1.Plan;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.servlet.function.RequestPredicate;
import org.springframework.web.servlet.function.RequestPredicates;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

/** The routes for browsers: the list of plans, and the report of each. */
@Configuration(proxyBeanMethods = false)
@Internal
public class PageConfiguration {
    private static final MediaType HTML = new MediaType(MediaType.TEXT_HTML, UTF_8);

    /** A request holds one of Tomcat's threads until its client has read the page; see server.tomcat.threads.max. */
    private static final int MAX_OPEN_REQUESTS = 96;

    private static final int LONGEST_QUERY = 256;

    private final Semaphore openRequests = new Semaphore(MAX_OPEN_REQUESTS);
    private final PlanEndpoint plans;
    private final PlanStore store;
    private final PageRenderer<Plan> renderer;
    private final ServiceMetrics metrics;
    private final PlanReports reports;
    private final Spool spool;

    PageConfiguration(
            PlanEndpoint plans,
            PlanStore store,
            MemoryBudget memory,
            Spool spool,
            Limits limits,
            ServiceMetrics metrics) {
        this.plans = plans;
        this.store = store;
        this.renderer = new PageRenderer<>(memory, limits.maxFitSeconds());
        this.metrics = metrics;
        this.spool = spool;
        this.reports = new PlanReports(limits, metrics);
    }

    @Bean
    RouterFunction<ServerResponse> pages() {
        return RouterFunctions.route()
                .route(
                        reading("/"),
                        request -> ServerResponse.status(HttpStatus.FOUND)
                                .header("Location", "plans")
                                .build())
                .route(
                        reading("/plans"),
                        request -> answer(() -> list(
                                request.param("q").orElse(""),
                                request.param("page_token").orElse(""))))
                .route(reading("/plans/{id}"), request -> answer(() -> report(request.pathVariable("id"))))
                .build();
    }

    /** Before the calls drain, so that no page takes their time. */
    @EventListener(ContextClosedEvent.class)
    @Order(Ordered.HIGHEST_PRECEDENCE)
    void stopPages() {
        renderer.close();
    }

    static RequestPredicate reading(String path) {
        return RequestPredicates.methods(HttpMethod.GET, HttpMethod.HEAD).and(RequestPredicates.path(path));
    }

    private String list(String query, String pageToken) {
        if (query.length() > LONGEST_QUERY) {
            throw new InvalidInputException("q", "is longer than " + LONGEST_QUERY + " characters");
        }
        ListPlansRequest request =
                ListPlansRequest.newBuilder().setPageToken(pageToken).build();
        Optional<Predicate<Plan>> search = query.isBlank() ? Optional.empty() : Optional.of(PlanListPage.search(query));
        return PlanListPage.render(PlanListing.page(store, request, search), query);
    }

    private String report(String id) {
        StoredPlan stored = plans.find(id);
        ReadyPlan plan = new ReadyPlan(store, stored);
        // The whole message is the key, since a plan can be deleted and created again under its id.
        Plan described = PlanMapper.toMessage(stored);
        String name = described.getDisplayName();
        return renderer.page(described, work -> {
            ByteString request = store.request(id);
            work.reserve(request.size() + WeighingMarshaller.weigh(request, CreatePlanRequest.getDescriptor()));
            return reports.page(
                    name.isEmpty() ? "Plan " + id : name,
                    plan,
                    PlanMapper.parse(CreatePlanRequest.parser(), request, id),
                    store.program(stored),
                    () -> spool.open().newFile(),
                    work);
        });
    }

    private ServerResponse answer(Supplier<String> page) {
        return ServerResponse.ok().build((request, response) -> {
            if (!openRequests.tryAcquire()) {
                refuse(PageRenderer.busy(MAX_OPEN_REQUESTS + " requests for pages"), response);
                return null;
            }
            try {
                send(page.get(), response);
            } catch (RuntimeException failure) {
                if (failure instanceof CorruptPlanException) {
                    metrics.foundCorrupt(failure);
                }
                refuse(RefusedException.of(failure).orElseThrow(() -> failure), response);
            } finally {
                openRequests.release();
            }
            return null;
        });
    }

    private void refuse(RefusedException refused, HttpServletResponse response) throws IOException {
        metrics.refused(refused.refusal());
        response.setStatus(refused.refusal().httpStatus());
        send(PlanListPage.refusal(String.valueOf(refused.getMessage())), response);
    }

    private static void send(String html, HttpServletResponse response) throws IOException {
        byte[] bytes = html.getBytes(UTF_8);
        response.setContentType(HTML.toString());
        response.setContentLength(bytes.length);
        response.getOutputStream().write(bytes);
    }
}
