package org.miscible.store.lock;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collections;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.text.FileNames;
import org.miscible.store.folder.AtomicFile;

/**
 * Keeps two commands from writing into one folder. The system lets go of the lock however the process ends. Where the file
 * system has no locks, or none that other hosts see, a {@link Lease} stands in.
 */
public final class FolderLock implements AutoCloseable {
    /** The lock on the files that a command writes. */
    public static final String OF_RESULTS = ".lock";

    private static final String LEASE = ".held";

    /** {@link #isHeld} takes the lock for a moment, so a command tries this often before it gives up. */
    private static final int TRIES = 8;

    /** Closing any channel to a file drops the process's lock on it, so locks within the process are tracked here. */
    private static final Set<Path> HELD = Collections.synchronizedSet(new HashSet<>());

    private static volatile Consumer<String> whenLost = message -> System.err.println("warning: " + message + ".");

    private final Path file;
    private final FileChannel channel;
    private @Nullable Lease lease;

    private FolderLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Sets what is done, on another thread, when a lease turns out to have been taken away. */
    public static void whenLost(Consumer<String> action) {
        whenLost = action;
    }

    /** Creates the folder if need be. Fails if another command has it. */
    public static FolderLock acquire(Path folder) throws IOException {
        return acquire(folder, OF_RESULTS, TRIES);
    }

    /** Waits as long as another command has it. */
    public static FolderLock await(Path folder, String name) throws IOException {
        return acquire(folder, name, Long.MAX_VALUE);
    }

    private static FolderLock acquire(Path folder, String name, long tries) throws IOException {
        for (long k = 0; k < tries; k++) {
            FolderLock lock = tryAcquire(folder, name);
            if (lock != null) {
                return lock;
            }
            java.util.concurrent.locks.LockSupport.parkNanos(1_000_000L << Math.min(k, 6));
        }
        throw new IOException(folder + " is in use by another run. Wait for it to end, or choose another --out"
                + holderElsewhere(folder, name).map(holder -> ". " + holder).orElse(""));
    }

    /** Null if another command has it. */
    public static @Nullable FolderLock tryAcquire(Path folder, String name) throws IOException {
        FileNames.requireLegible(folder);
        AtomicFile.createFolder(folder);
        Path file = folder.toRealPath().resolve(name);
        if (!HELD.add(file)) {
            return null;
        }
        FolderLock lock = null;
        boolean taken = false;
        try {
            lock = new FolderLock(file, FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE));
            taken = lock.take(file.resolveSibling(name + LEASE));
            return taken ? lock : null;
        } catch (IOException e) {
            throw AtomicFile.failure(folder, e);
        } finally {
            if (lock == null) {
                HELD.remove(file);
            } else if (!taken) {
                lock.close();
            }
        }
    }

    /** Whether a command is writing there now. False if that cannot be told. */
    public static boolean isHeld(Path folder) throws IOException {
        if (!Files.isWritable(folder.resolve(OF_RESULTS))) {
            return false;
        }
        try (FolderLock lock = tryAcquire(folder, OF_RESULTS)) {
            return lock == null;
        }
    }

    /** Sentences for the user, if a process on another host has a lease, so that we cannot tell whether it still runs. */
    public static Optional<String> holderElsewhere(Path folder, String name) throws IOException {
        Path leased = folder.resolve(name + LEASE);
        return Files.isDirectory(leased) ? Lease.holderElsewhere(leased) : Optional.empty();
    }

    private boolean take(Path leased) throws IOException {
        try {
            if (channel.tryLock() == null) {
                return false;
            }
            // A host that mounts the folder without locks may be at work in it.
            if (!Files.exists(leased) && !Kernel.HERE.locksOnlyLocally(file)) {
                return true;
            }
        } catch (IOException e) {
            // ENOLCK from NFS without its lock manager, ENOSYS from Lustre without flock, EOPNOTSUPP from others.
        }
        lease = Lease.tryAcquire(leased, whenLost);
        return lease != null;
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            if (lease != null) {
                lease.close();
            }
        } finally {
            HELD.remove(file);
        }
    }
}
