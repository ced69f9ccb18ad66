package org.miscible.store.checkpoint;

import java.io.IOException;
import java.nio.file.Path;

/** A checkpoint file fails a checksum, or is truncated. */
public final class DamagedCheckpointException extends IOException {
    private static final long serialVersionUID = 1;

    final transient Path file;

    DamagedCheckpointException(Path file, String reason) {
        super(file + " is damaged: " + reason);
        this.file = file;
    }
}
