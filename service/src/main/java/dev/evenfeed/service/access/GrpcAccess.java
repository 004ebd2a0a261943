package dev.evenfeed.service.access;

import dev.evenfeed.v1.InterpolationServiceGrpc;
import dev.evenfeed.v1.PlanServiceGrpc;
import dev.evenfeed.v1.StreamPointsRequest;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.health.v1.HealthGrpc;
import java.util.Map;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;

/**
 * Admits a call by its token, before any of its request is read. Spring gRPC's own interceptor decides by the method
 * alone, but one method here both reads plans and fits.
 */
final class GrpcAccess implements ServerInterceptor {
    private static final Metadata.Key<String> AUTHORIZATION =
            Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

    /** A method that is not here is denied to everyone. */
    private static final Map<String, Role> LEAST_ROLE = Map.ofEntries(
            rule(InterpolationServiceGrpc.getFitToolpathMethod(), Role.WRITER),
            rule(InterpolationServiceGrpc.getCompareMethodsMethod(), Role.WRITER),
            rule(InterpolationServiceGrpc.getRenderReportMethod(), Role.WRITER),
            rule(InterpolationServiceGrpc.getStreamPointsMethod(), Role.READER),
            rule(InterpolationServiceGrpc.getUploadAndFitToolpathMethod(), Role.WRITER),
            rule(InterpolationServiceGrpc.getUploadAndRenderReportMethod(), Role.WRITER),
            rule(InterpolationServiceGrpc.getUploadAndStreamPointsMethod(), Role.WRITER),
            rule(PlanServiceGrpc.getUploadAndCreatePlanMethod(), Role.WRITER),
            rule(PlanServiceGrpc.getCreatePlanMethod(), Role.WRITER),
            rule(PlanServiceGrpc.getDeletePlanMethod(), Role.WRITER),
            rule(PlanServiceGrpc.getPinPlanMethod(), Role.WRITER),
            rule(PlanServiceGrpc.getGetPlanMethod(), Role.READER),
            rule(PlanServiceGrpc.getWatchPlanMethod(), Role.READER),
            rule(PlanServiceGrpc.getListPlansMethod(), Role.READER),
            rule(PlanServiceGrpc.getListSegmentsMethod(), Role.READER),
            rule(PlanServiceGrpc.getStreamSegmentsMethod(), Role.READER),
            Map.entry("grpc.reflection.v1.ServerReflection/ServerReflectionInfo", Role.READER),
            Map.entry("grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo", Role.READER));

    private final AuthenticationManager tokens;

    GrpcAccess(AuthenticationManager tokens) {
        this.tokens = tokens;
    }

    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        MethodDescriptor<Q, R> method = call.getMethodDescriptor();
        if (HealthGrpc.SERVICE_NAME.equals(method.getServiceName())) {
            return next.startCall(call, headers);
        }
        Authentication claim = TokenAuthentication.bearer(headers.get(AUTHORIZATION));
        if (claim == null) {
            return refuse(call, Status.UNAUTHENTICATED, "the call has no bearer token");
        }
        Authentication caller;
        try {
            caller = tokens.authenticate(claim);
        } catch (AuthenticationException e) {
            return refuse(call, Status.UNAUTHENTICATED, "the token is not known");
        }
        Role least = LEAST_ROLE.get(method.getFullMethodName());
        if (least == null) {
            return refuse(call, Status.PERMISSION_DENIED, "no role may call " + method.getBareMethodName());
        }
        if (!holds(caller, least)) {
            return refuse(
                    call,
                    Status.PERMISSION_DENIED,
                    method.getBareMethodName() + " needs a " + least.word() + "'s token");
        }
        ServerCall.Listener<Q> handler = next.startCall(call, headers);
        boolean mayFit = method.getFullMethodName()
                .equals(InterpolationServiceGrpc.getStreamPointsMethod().getFullMethodName());
        return mayFit && !holds(caller, Role.WRITER) ? plansOnly(call, handler) : handler;
    }

    private static <Q> ServerCall.Listener<Q> plansOnly(ServerCall<Q, ?> call, ServerCall.Listener<Q> handler) {
        return new SimpleForwardingServerCallListener<>(handler) {
            private boolean refused;

            @Override
            public void onMessage(Q message) {
                if (refused) {
                    return;
                }
                if (message instanceof StreamPointsRequest request && request.hasPlanId()) {
                    super.onMessage(message);
                } else {
                    refused = true;
                    refuse(
                            call,
                            Status.PERMISSION_DENIED,
                            "a reader may stream only a stored plan; a job needs a writer's token");
                }
            }

            @Override
            public void onHalfClose() {
                if (!refused) {
                    super.onHalfClose();
                }
            }
        };
    }

    private static boolean holds(Authentication caller, Role role) {
        var result = role.<Role>orAbove().authorize(() -> caller, role);
        return result != null && result.isGranted();
    }

    private static <Q> ServerCall.Listener<Q> refuse(ServerCall<Q, ?> call, Status status, String reason) {
        call.close(status.withDescription(reason), new Metadata());
        return new ServerCall.Listener<>() {};
    }

    private static Map.Entry<String, Role> rule(MethodDescriptor<?, ?> method, Role least) {
        return Map.entry(method.getFullMethodName(), least);
    }
}
