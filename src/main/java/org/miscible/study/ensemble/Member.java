package org.miscible.study.ensemble;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.miscible.store.folder.AtomicFile;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.folder.Summary;
import org.miscible.store.lock.FolderLock;
import org.miscible.study.run.Failure;

/** One member of an ensemble, by its index from 0. Its own files say how far it is. */
public record Member(Path ensemble, int index) {
    private static final String FAILURE = "failure.txt";
    private static final String CLAIM = ".claim";

    public String id() {
        return String.format(Locale.ROOT, "%04d", index + 1);
    }

    public RunFolder folder() {
        return new RunFolder(ensemble.resolve("members").resolve(id()));
    }

    /** The summary is the last file that a run writes. */
    boolean isFinished() throws IOException {
        return Summary.status(folder().summary()).equals("finished");
    }

    public boolean isSettled() throws IOException {
        return isFinished() || failure().isPresent();
    }

    /** Null if another process has it. A claim lapses however its process ends. */
    @Nullable
    FolderLock claim() throws IOException {
        return FolderLock.tryAcquire(folder().root(), CLAIM);
    }

    /** Who has it from another host, on a file system without locks. */
    Optional<String> holderElsewhere() throws IOException {
        Optional<String> claimant = FolderLock.holderElsewhere(folder().root(), CLAIM);
        return claimant.isPresent() ? claimant : FolderLock.holderElsewhere(folder().root(), FolderLock.OF_RESULTS);
    }

    Optional<Failure> failure() throws IOException {
        try {
            String[] parts = new String(Files.readAllBytes(folder().root().resolve(FAILURE)), StandardCharsets.UTF_8)
                    .split("\n", 2);
            boolean coded = parts.length == 2 && parts[0].matches("exit code \\d");
            return Optional.of(
                    coded ? new Failure(parts[0].charAt(10) - '0', parts[1]) : new Failure(Failure.SYSTEM, parts[0]));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }

    void fail(Failure failure) throws IOException {
        AtomicFile.writeText(folder().root().resolve(FAILURE), "exit code " + failure.code() + "\n" + failure.report());
    }

    void forgetFailure() throws IOException {
        Files.deleteIfExists(folder().root().resolve(FAILURE));
    }
}
