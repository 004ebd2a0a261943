package dev.evenfeed.service.store;

import com.google.protobuf.ByteString;

/** A computer that splits nothing, for lambdas. */
@FunctionalInterface
interface WholeComputer extends PlanComputer {
    @Override
    default Outcome computePart(String id, ByteString outline, PartRun run) {
        throw new AssertionError("plan " + id + " was not split");
    }

    @Override
    default Outcome assemble(String id, ByteString outline, AssemblyRun run) {
        throw new AssertionError("plan " + id + " was not split");
    }

    @Override
    default String conditions() {
        return "";
    }

    @Override
    default String release() {
        return "";
    }
}
