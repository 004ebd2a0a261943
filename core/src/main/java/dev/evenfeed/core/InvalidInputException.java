package dev.evenfeed.core;

/** Input that breaks a rule. The message gives the place, the value and the rule. */
public final class InvalidInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final String field;
    private final String reason;

    public InvalidInputException(String field, String reason) {
        super(field.isEmpty() ? reason : field + ": " + reason);
        this.field = field;
        this.reason = reason;
    }

    /** The path to the offending value, such as {@code blocks[3].curve.knots[7]}; empty if there is none. */
    public String field() {
        return field;
    }

    /** The value and the rule that it breaks. */
    public String reason() {
        return reason;
    }

    /** The same fault, seen from the value that holds this one under the path {@code parent}. */
    public InvalidInputException within(String parent) {
        return new InvalidInputException(
                field.isEmpty() || parent.isEmpty() ? parent + field : parent + "." + field, reason);
    }
}
