package org.miscible.formats.hdf5;

import io.jhdf.exceptions.HdfChecksumMismatchException;
import java.io.UncheckedIOException;
import java.util.function.Supplier;

/** Why an HDF5 file cannot be read. The message completes "FILE: ...". */
public final class HdfFault extends RuntimeException {
    private static final long serialVersionUID = 1;

    public enum Kind {
        /** It fails a checksum, or is shorter than it says. */
        DAMAGED,
        /** It breaks the format's rules, or uses a part of the format that jHDF cannot parse. */
        MALFORMED,
        UNSUPPORTED
    }

    private final Kind kind;

    public HdfFault(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }

    static HdfFault malformed(String what) {
        return new HdfFault(Kind.MALFORMED, "its HDF5 structure is faulty (" + what + ")");
    }

    static HdfFault unsupported(String what) {
        return new HdfFault(Kind.UNSUPPORTED, "it uses " + what + ", which Miscible cannot read");
    }

    public static HdfFault damaged(String message) {
        return new HdfFault(Kind.DAMAGED, message);
    }

    public static HdfFault failsChecksum(String part) {
        return damaged(part + " does not match its checksum");
    }

    /** A parser that meets altered bytes can fail in any way. Errors of the disk pass through. */
    static <T> T guard(Supplier<T> parser) {
        try {
            return parser.get();
        } catch (StackOverflowError e) {
            throw malformed("it refers to itself");
        } catch (RuntimeException e) {
            Throwable cause = e;
            while (cause.getCause() != null && !(cause instanceof UncheckedIOException)) {
                cause = cause.getCause();
            }
            if (cause instanceof HdfFault || cause instanceof UncheckedIOException) {
                throw (RuntimeException) cause;
            }
            if (cause instanceof HdfChecksumMismatchException) {
                throw failsChecksum("a part of its structure");
            }
            String told = cause.getClass().getName().startsWith("io.jhdf.") ? " (" + cause.getMessage() + ")" : "";
            throw new HdfFault(Kind.MALFORMED, "its HDF5 structure is faulty or of an unsupported kind" + told);
        }
    }
}
