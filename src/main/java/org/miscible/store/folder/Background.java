package org.miscible.store.folder;

import java.io.IOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** A thread that writes files beside other work, one task at a time. */
public final class Background implements AutoCloseable {
    public interface Task {
        void run() throws IOException;
    }

    private final ExecutorService thread;
    private @Nullable Future<?> pending;

    public Background(String name) {
        thread = Executors.newSingleThreadExecutor(task -> {
            Thread writer = new Thread(task, name);
            writer.setDaemon(true);
            return writer;
        });
        // If no thread can be had, that shows now, and not when others already count on a task.
        thread.execute(() -> {});
    }

    /** Waits for the last task first. */
    public void start(Task task) throws IOException {
        await();
        pending = thread.submit(() -> {
            task.run();
            return null;
        });
    }

    /** Returns when the last task has ended, or fails as it did. */
    public void await() throws IOException {
        Future<?> task = pending;
        pending = null;
        try {
            if (task != null) {
                task.get();
            }
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            if (e.getCause() instanceof RuntimeException failure) {
                throw failure;
            }
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted while a file was being written", e);
        }
    }

    @Override
    public void close() throws IOException {
        try {
            await();
        } finally {
            thread.shutdown();
        }
    }
}
