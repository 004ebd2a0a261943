package dev.evenfeed.service.plans;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.MapEntry;
import com.google.protobuf.Message;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.Program;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A plan's id: the first 128 bits of the SHA-256 of its content. Protobuf does not promise stable bytes, so the hash
 * is of our own encoding: the fields that are set, by ascending number. A field added later thus changes no old id.
 */
@Internal
public final class PlanIds {
    private static final int ID_BYTES = 16;
    private static final Pattern ID = Pattern.compile("[0-9a-f]{" + 2 * ID_BYTES + "}");
    private static final FieldDescriptor CONTENT =
            Program.getDescriptor().findFieldByNumber(Program.CONTENT_FIELD_NUMBER);

    private final MessageDigest digest = sha256();
    private final ByteBuffer word = ByteBuffer.allocate(Long.BYTES);

    /** What is hashed in place of the program's content. */
    private final @Nullable FileBytes program;

    private PlanIds(@Nullable FileBytes program) {
        this.program = program;
    }

    /** The id of a valid request whose period and fit options are filled in. */
    public static String of(CreatePlanRequest request) {
        return new PlanIds(null).hash(request);
    }

    /** The id that the request would have with {@code program}, which must not be empty, as its content. */
    public static String of(CreatePlanRequest request, FileBytes program) {
        // Any content will do to give the field its place.
        return new PlanIds(program).hash(LargePrograms.with(request, ByteString.copyFromUtf8("-")));
    }

    private String hash(CreatePlanRequest request) {
        CreatePlanRequest.Builder content = request.toBuilder()
                .clearDisplayName()
                .clearLabels()
                .clearFileName()
                .clearMachineName();
        Job.Builder job = content.getJobBuilder();
        if (job.hasProgram()) {
            job.getProgramBuilder().clearName();
        } else {
            for (var block : job.getToolpathBuilder().getBlocksBuilderList()) {
                if (block.getCurve().getWeightsList().stream().allMatch(weight -> weight == 1)) {
                    block.getCurveBuilder().clearWeights();
                }
            }
        }
        addMessage(content.build());
        return HexFormat.of().formatHex(digest.digest(), 0, ID_BYTES);
    }

    /** What tells the segments of this plan from those of others. */
    static long tag(String id) {
        return HexFormat.fromHexDigitsToLong(id, 0, 2 * Long.BYTES);
    }

    static boolean isId(String text) {
        return ID.matcher(text).matches();
    }

    /** The {@code plan_id} of a request, once checked. */
    public static String require(String id) {
        if (!isId(id)) {
            throw new InvalidInputException(
                    "plan_id",
                    (id.isEmpty() ? "is missing" : "is malformed") + "; a plan's id is " + 2 * ID_BYTES
                            + " lowercase hexadecimal digits");
        }
        return id;
    }

    private void addMessage(Message message) {
        // The map is sorted by field number, and leaves out unknown fields.
        for (Map.Entry<FieldDescriptor, Object> field : message.getAllFields().entrySet()) {
            addWord(field.getKey().getNumber());
            if (program != null && field.getKey().equals(CONTENT)) {
                addFile(program);
            } else {
                addValue(field.getKey().isMapField() ? byKey((List<?>) field.getValue()) : field.getValue());
            }
        }
        addWord(0);
    }

    /** A map's entries come in the order in which the client happened to send them. */
    private static List<?> byKey(List<?> entries) {
        return entries.stream()
                .sorted(Comparator.comparing(entry -> String.valueOf(((MapEntry<?, ?>) entry).getKey())))
                .toList();
    }

    private void addValue(Object value) {
        if (value instanceof Double number) {
            addWord(Double.doubleToLongBits(number));
        } else if (value instanceof Integer || value instanceof Long) {
            addWord(((Number) value).longValue());
        } else if (value instanceof Boolean flag) {
            addWord(flag ? 1 : 0);
        } else if (value instanceof EnumValueDescriptor choice) {
            addWord(choice.getNumber());
        } else if (value instanceof String text) {
            addValue(ByteString.copyFrom(text, StandardCharsets.UTF_8));
        } else if (value instanceof ByteString bytes) {
            addWord(bytes.size());
            bytes.asReadOnlyByteBufferList().forEach(digest::update);
        } else if (value instanceof List<?> list) {
            addWord(list.size());
            list.forEach(this::addValue);
        } else {
            addMessage((Message) value);
        }
    }

    private void addFile(FileBytes file) {
        addWord(file.size());
        try (InputStream in = file.open()) {
            long size = in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
            if (size != file.size()) {
                throw new IOException("the program has " + size + " bytes instead of " + file.size());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void addWord(long value) {
        digest.update(word.putLong(0, value).array());
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java platform has SHA-256", e);
        }
    }
}
