package dev.evenfeed.service.admission;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.Message;
import com.google.protobuf.UnsafeByteOperations;
import com.google.protobuf.WireFormat;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.refusals.RefusedException;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.UploadAndCreatePlanRequest;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor.PrototypeMarshaller;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;

/** Reserves a request's memory before parsing it. Its length alone says little: two bytes can make an object. */
@Internal
public final class WeighingMarshaller<Q> implements PrototypeMarshaller<Q> {
    private static final int BYTES_PER_OBJECT = 128;
    private static final int CHUNK_BYTES = 1 << 20;

    /** A plan's request is also converted, completed, written out and sealed for the store. */
    private static final int COPIES_OF_A_PLAN = 4;

    private final PrototypeMarshaller<Q> plain;
    private final Q empty;

    WeighingMarshaller(PrototypeMarshaller<Q> plain) {
        this.plain = plain;
        this.empty = Objects.requireNonNull(plain.getMessagePrototype());
    }

    /** About the heap that {@code bytes} take once parsed. */
    public static long weigh(ByteString bytes, Descriptor type) {
        try {
            return BYTES_PER_OBJECT * countObjects(bytes.newCodedInput(), type) + 2L * bytes.size();
        } catch (IOException e) {
            throw malformed(type, e);
        }
    }

    private static InvalidInputException malformed(Descriptor type, IOException fault) {
        return new InvalidInputException("request", "it is not a " + type.getName() + ": " + fault.getMessage());
    }

    /** A marshaller cannot choose the status, so the permit refuses, and the empty request reaches no handler. */
    @Override
    public Q parse(InputStream stream) {
        CallPermit permit = CallPermit.current();
        if (permit == null) {
            return plain.parse(stream);
        }
        AtomicReference<Q> request = new AtomicReference<>(empty);
        if (!permit.isRefused()) {
            permit.attempt(() -> request.set(parse(stream, permit)));
        }
        return Objects.requireNonNull(request.get());
    }

    private Q parse(InputStream stream, CallPermit permit) {
        Message prototype = (Message) empty;
        try (stream) {
            ByteString bytes = read(stream, permit);
            long weight = weigh(bytes, prototype.getDescriptorForType());
            boolean isForAPlan =
                    prototype instanceof CreatePlanRequest || prototype instanceof UploadAndCreatePlanRequest;
            permit.reserve(isForAPlan ? COPIES_OF_A_PLAN * weight : weight);
            return getMessageClass()
                    .cast(DiscardUnknownFieldsParser.wrap(prototype.getParserForType())
                            .parseFrom(bytes));
        } catch (IOException e) {
            throw malformed(prototype.getDescriptorForType(), e);
        } catch (StatusRuntimeException inflatedTooFar) {
            throw new RefusedException(
                    Refusal.LIMIT_EXCEEDED,
                    inflatedTooFar.getStatus().getDescription() + " (" + Limits.MAX_REQUEST_SIZE + ")");
        }
    }

    /** The bytes on the wire are reserved already; those that compression hid are reserved as they come out. */
    private static ByteString read(InputStream stream, CallPermit permit) throws IOException {
        if (stream instanceof KnownLength) {
            byte[] whole = new byte[stream.available()];
            return UnsafeByteOperations.unsafeWrap(whole, 0, stream.readNBytes(whole, 0, whole.length));
        }
        var all = ByteString.EMPTY;
        for (byte[] chunk = stream.readNBytes(CHUNK_BYTES); chunk.length > 0; chunk = stream.readNBytes(CHUNK_BYTES)) {
            permit.reserve(chunk.length);
            all = all.concat(UnsafeByteOperations.unsafeWrap(chunk));
        }
        return all;
    }

    /** No request's type contains itself, which bounds the depth. Unknown fields are dropped, and cost nothing. */
    private static long countObjects(CodedInputStream bytes, Descriptor type) throws IOException {
        long count = 0;
        for (int tag = bytes.readTag(); tag != 0; tag = bytes.readTag()) {
            FieldDescriptor field = type.findFieldByNumber(WireFormat.getTagFieldNumber(tag));
            boolean isObject = field != null && WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_LENGTH_DELIMITED;
            count += isObject ? 1 : 0;
            if (field != null && isObject && field.getType() == FieldDescriptor.Type.MESSAGE) {
                int outer = bytes.pushLimit(bytes.readRawVarint32());
                count += countObjects(bytes, field.getMessageType());
                bytes.popLimit(outer);
            } else if (!bytes.skipField(tag)) {
                throw new IOException("a group ends that never began");
            }
        }
        return count;
    }

    @Override
    public InputStream stream(Q value) {
        return plain.stream(value);
    }

    @Override
    public Q getMessagePrototype() {
        return empty;
    }

    @Override
    public Class<Q> getMessageClass() {
        return plain.getMessageClass();
    }
}
