package org.miscible.study.ensemble;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import net.openhft.chronicle.map.ChronicleMap;
import org.jspecify.annotations.Nullable;
import org.miscible.store.lock.FolderLock;
import org.miscible.store.lock.Kernel;

/**
 * The ledger that one host's workers share: who runs which member, and how far it is. It is a persisted Chronicle Map.
 *
 * <p>A process that is killed inside the map may leave it locked or torn. Each use therefore holds a file lock and marks
 * that file meanwhile; whoever finds the mark starts a new map. Nothing is lost, for workers publish at every step.
 */
public final class Claims implements AutoCloseable {
    /**
     * A worker's hold on a member.
     *
     * @param stalls how many workers in a row have died without getting past {@code step}
     */
    public record Claim(long process, long step, long stepsLeft, long stalls) {
        public boolean isAlive() {
            return ProcessHandle.of(process).isPresent();
        }
    }

    static {
        System.setProperty("chronicle.analytics.disable", "true");
        System.setProperty("chronicle.announcer.disable", "true");
        // The guard does their work, and the library fails on a file system that has none.
        System.setProperty("chronicle.map.disable.locking", "true");
    }

    private final Path file;
    private final Path guard;
    private final int members;
    private @Nullable ChronicleMap<Integer, byte[]> map;
    private long generation;

    public Claims(Path folder, int members) {
        this.members = members;
        // A mapped file is not coherent between hosts.
        String name = "ledger-" + Kernel.HERE.hostName();
        file = folder.resolve(name + ".dat");
        guard = folder.resolve(name + ".lock");
    }

    public boolean exists() {
        return Files.exists(file);
    }

    public Optional<Claim> of(Member member) throws IOException {
        return use(entries -> Optional.ofNullable(entries.get(member.index())).map(bytes -> {
            ByteBuffer words = ByteBuffer.wrap(bytes);
            return new Claim(words.getLong(), words.getLong(), words.getLong(), words.getLong());
        }));
    }

    void publish(Member member, Claim claim) throws IOException {
        ByteBuffer words = ByteBuffer.allocate(32);
        words.asLongBuffer().put(new long[] {claim.process, claim.step, claim.stepsLeft, claim.stalls});
        use(entries -> entries.put(member.index(), words.array()));
    }

    void release(Member member) throws IOException {
        use(entries -> entries.remove(member.index()));
    }

    /** The guard holds a number that names the current map; it is zero while the map is in use. */
    private <T> T use(Function<Map<Integer, byte[]>, T> action) throws IOException {
        try (FileChannel channel = FileChannel.open(
                        guard, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
                Closeable lock = lock(channel)) {
            ByteBuffer word = ByteBuffer.allocate(Long.BYTES);
            channel.read(word, 0);
            long current = word.getLong(0);
            channel.write(ByteBuffer.allocate(Long.BYTES), 0);
            if (current == 0 || !exists()) {
                Files.deleteIfExists(file);
                current = System.nanoTime() | 1;
            }
            T result;
            try {
                result = action.apply(open(current));
            } catch (IOException | RuntimeException e) {
                // A file that something else has damaged.
                Files.deleteIfExists(file);
                current = System.nanoTime() | 1;
                result = action.apply(open(current));
            }
            channel.write(word.clear().putLong(0, current), 0);
            return result;
        }
    }

    private Closeable lock(FileChannel channel) throws IOException {
        try {
            return channel.lock()::release;
        } catch (IOException e) {
            return FolderLock.await(guard.resolveSibling(""), "." + guard.getFileName())::close;
        }
    }

    private Map<Integer, byte[]> open(long current) throws IOException {
        if (map == null || generation != current) {
            close();
            map = ChronicleMap.of(Integer.class, byte[].class)
                    .entries(Math.max(64, members))
                    .constantValueSizeBySample(new byte[32])
                    .skipCloseOnExitHook(true)
                    .createPersistedTo(file.toFile());
            generation = current;
        }
        return map;
    }

    @Override
    public void close() {
        if (map != null) {
            map.close();
            map = null;
        }
    }
}
