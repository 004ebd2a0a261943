package dev.evenfeed.cli;

/** A failure that is already put in the user's terms. */
final class CommandFailure extends RuntimeException {
    static final int OTHER = 1;
    static final int BAD_INPUT = 2;

    private static final long serialVersionUID = 1L;

    private final int exitStatus;

    private CommandFailure(int exitStatus, String text) {
        super(text);
        this.exitStatus = exitStatus;
    }

    static CommandFailure badInput(String text) {
        return new CommandFailure(BAD_INPUT, text);
    }

    static CommandFailure other(String text) {
        return new CommandFailure(OTHER, text);
    }

    int exitStatus() {
        return exitStatus;
    }

    String text() {
        return String.valueOf(getMessage());
    }
}
