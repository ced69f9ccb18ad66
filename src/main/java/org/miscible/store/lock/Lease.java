package org.miscible.store.lock;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A lock that needs none of the file system's: a folder with one file, whose name says who holds it.
 *
 * <p>It is taken by renaming a folder that has the file already. That is atomic, also on NFS and Lustre, and fails while
 * another holder's file is there. The file of a holder that has ended is deleted by its name, so that a live one's never is.
 * On this host the kernel tells who has ended. Elsewhere only silence does, and so a holder keeps renewing its file.
 */
final class Lease implements AutoCloseable {
    private static final Duration RENEWAL = Duration.ofSeconds(5);

    /** Well above the minute for which NFS may show an old time. */
    private static final Duration TERM = Duration.ofMinutes(5);

    private static final ScheduledThreadPoolExecutor RENEWER = new ScheduledThreadPoolExecutor(1, work -> {
        Thread thread = new Thread(work, "miscible-leases");
        thread.setDaemon(true);
        return thread;
    });

    private final Path file;
    private final ScheduledFuture<?> renewals;
    private boolean ended;

    private Lease(Path file, Consumer<String> whenLost) {
        this.file = file;
        long period = RENEWAL.toMillis();
        renewals = RENEWER.scheduleWithFixedDelay(() -> renew(whenLost), period, period, TimeUnit.MILLISECONDS);
    }

    /** Null if another process has it. {@code whenLost} is told if it is taken away, as from a suspended process. */
    static @Nullable Lease tryAcquire(Path folder, Consumer<String> whenLost) throws IOException {
        List<Path> held = files(folder);
        for (Path other : held) {
            if (!hasEnded(other, Instant.now())) {
                return null;
            }
        }
        String name = Holder.SELF.fileName();
        Path draft = Files.createDirectories(folder.resolveSibling(folder.getFileName() + "-" + name));
        try {
            // The file system's clock decides, for those of two hosts may differ.
            Instant now = Files.getLastModifiedTime(Files.write(draft.resolve(name), new byte[] {'\n'}))
                    .toInstant();
            for (Path other : held) {
                if (hasEnded(other, now)) {
                    Files.deleteIfExists(other);
                }
            }
            removeIfEmpty(folder);
            return rename(draft, folder) ? new Lease(folder.resolve(name), whenLost) : null;
        } finally {
            Files.deleteIfExists(draft.resolve(name));
            Files.deleteIfExists(draft);
        }
    }

    private static boolean rename(Path draft, Path folder) throws IOException {
        for (int tries = 1; ; tries++) {
            try {
                Files.move(draft, folder, StandardCopyOption.ATOMIC_MOVE);
                return true;
            } catch (IOException e) {
                if (Files.isDirectory(folder)) {
                    // NFS may report a failure for a request that it has carried out and been sent again.
                    return Files.exists(folder.resolve(Holder.SELF.fileName()));
                }
                // Whoever was in the way may have gone since.
                if (tries == 10) {
                    throw e;
                }
            }
        }
    }

    /** For the user: who holds it from another host, and what can be done. */
    static Optional<String> holderElsewhere(Path folder) throws IOException {
        for (Path file : files(folder)) {
            Holder holder = Holder.of(file);
            if (!holder.isHere() && !hasEnded(file, Instant.now())) {
                return Optional.of("It is held by process " + holder.process() + " on " + holder.host()
                        + ". Without file locks, that counts as ended after " + TERM.toMinutes()
                        + " minutes of silence. If you know that it has ended, delete " + folder);
            }
        }
        return Optional.empty();
    }

    private static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        } catch (NoSuchFileException e) {
            return List.of();
        }
    }

    private static boolean hasEnded(Path file, Instant now) throws IOException {
        Holder holder = Holder.of(file);
        try {
            return holder.isHere()
                    ? !holder.isAlive()
                    : Files.getLastModifiedTime(file).toInstant().plus(TERM).isBefore(now);
        } catch (NoSuchFileException e) {
            return true;
        }
    }

    synchronized void renew(Consumer<String> whenLost) {
        if (ended) {
            return;
        }
        try {
            Files.write(file, new byte[] {'\n'}, StandardOpenOption.WRITE);
        } catch (IOException e) {
            // Any other fault may pass before the term does.
            if (Files.notExists(file)) {
                ended = true;
                whenLost.accept(
                        file.getParent() + " was taken over or deleted, so another command may be writing there");
            }
        }
    }

    private static void removeIfEmpty(Path folder) {
        folder.toFile().delete();
    }

    @Override
    public synchronized void close() throws IOException {
        ended = true;
        renewals.cancel(false);
        Files.deleteIfExists(file);
        removeIfEmpty(file.resolveSibling(""));
    }
}
