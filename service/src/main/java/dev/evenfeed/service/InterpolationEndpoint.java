package dev.evenfeed.service;

import dev.evenfeed.v1.InterpolationServiceGrpc;

/** The handlers of {@code InterpolationService}. */
final class InterpolationEndpoint extends InterpolationServiceGrpc.InterpolationServiceImplBase
        implements AutoCloseable {
    private final FitPool fits;

    InterpolationEndpoint(Limits limits, ServiceListener listener) {
        this.fits = new FitPool(limits, listener);
    }

    @Override
    public void close() {
        fits.close();
    }
}
