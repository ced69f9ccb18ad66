package org.miscible;

import org.miscible.study.run.Failure;

/** A run has failed. The message names the cause and a remedy; checkpoints that were finished are intact. */
public final class MiscibleException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** What kind of thing went wrong. */
    public enum Kind {
        /** A file could not be read or written. */
        SYSTEM,
        /** The case, or a file that it names, is wrong; or it does not fit in memory. */
        BAD_INPUT,
        /** A solver stopped short of its tolerance. */
        NOT_CONVERGED
    }

    /** See {@link #kind()}. */
    private final Kind kind;

    MiscibleException(Throwable cause) {
        this(Failure.of(cause), cause);
    }

    private MiscibleException(Failure failure, Throwable cause) {
        super(failure.message(), cause);
        kind = switch (failure.code()) {
            case Failure.BAD_INPUT -> Kind.BAD_INPUT;
            case Failure.NOT_CONVERGED -> Kind.NOT_CONVERGED;
            default -> Kind.SYSTEM;
        };
    }

    /** Returns what kind of thing went wrong. */
    public Kind kind() {
        return kind;
    }
}
