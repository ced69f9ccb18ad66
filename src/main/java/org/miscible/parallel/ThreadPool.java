package org.miscible.parallel;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** A fixed pool of threads, the caller among them, that share out numbered tasks. One caller at a time. */
public final class ThreadPool implements AutoCloseable {
    /** Loops follow each other within microseconds, so a thread spins this long before it sleeps. */
    private static final int SPINS = 4000;

    private final Thread[] helpers;
    private final Ranks ranks;
    private volatile @Nullable Job job;
    private volatile boolean closed;

    public ThreadPool(int threads) {
        this(threads, Ranks.ALONE);
    }

    /** The threads of one rank among several. */
    public ThreadPool(int threads, Ranks ranks) {
        this.ranks = ranks;
        helpers = new Thread[threads - 1];
        for (int i = 0; i < helpers.length; i++) {
            int thread = i + 1;
            helpers[i] = new Thread(() -> help(thread), "miscible-worker-" + thread);
            helpers[i].setDaemon(true);
            helpers[i].start();
        }
    }

    public Ranks ranks() {
        return ranks;
    }

    public int threads() {
        return helpers.length + 1;
    }

    /** Runs tasks 0 to count - 1 in any order. If some fail, the failure of the lowest is thrown. */
    public void forEach(int count, IntConsumer task) {
        if (helpers.length == 0 || count <= 1) {
            for (int i = 0; i < count; i++) {
                task.accept(i);
            }
            return;
        }
        Job current = new Job(count, threads(), task);
        job = current;
        wakeHelpers();
        current.work(0);
        for (int spin = 0; current.unfinished.get() > 0; spin++) {
            pause(spin);
        }
        current.rethrow();
    }

    private void help(int thread) {
        int spin = 0;
        Job done = null;
        while (!closed) {
            Job current = job;
            if (current != null && current != done) {
                current.work(thread);
                done = current;
                spin = 0;
            } else {
                pause(spin);
                spin = Math.min(spin + 1, SPINS);
            }
        }
    }

    private static void pause(int spin) {
        if (spin < SPINS) {
            Thread.onSpinWait();
        } else {
            LockSupport.park();
        }
    }

    private void wakeHelpers() {
        for (Thread helper : helpers) {
            LockSupport.unpark(helper);
        }
    }

    @Override
    public void close() {
        closed = true;
        wakeHelpers();
    }

    /**
     * Each thread starts on the same run of tasks every time, whose data its cache still holds and no other thread writes
     * beside. Then it takes what others have left, from the far end of their runs.
     */
    private static final class Job {
        /** Runs are this many entries apart, so that no two share a cache line. */
        private static final int SPACING = 16;

        final AtomicInteger unfinished;

        /** The first task that is left of each run in the high half, and the end in the low. */
        private final AtomicLongArray runs;

        private final int threads;
        private final IntConsumer task;
        private final Thread caller = Thread.currentThread();
        private @Nullable Throwable failure;
        private int failedTask = Integer.MAX_VALUE;

        Job(int count, int threads, IntConsumer task) {
            this.threads = threads;
            this.task = task;
            unfinished = new AtomicInteger(count);
            runs = new AtomicLongArray(SPACING * threads);
            for (int t = 0; t < threads; t++) {
                runs.setPlain(SPACING * t, ((long) t * count / threads) << 32 | (t + 1L) * count / threads);
            }
        }

        void work(int thread) {
            int finished = 0;
            for (int k = 0; k < threads; k++) {
                int run = SPACING * ((thread + k) % threads);
                for (int i = take(run, k == 0); i >= 0; i = take(run, k == 0)) {
                    try {
                        task.accept(i);
                    } catch (RuntimeException | Error e) {
                        fail(i, e);
                    }
                    finished++;
                }
            }
            if (finished > 0 && unfinished.addAndGet(-finished) == 0 && thread != 0) {
                LockSupport.unpark(caller);
            }
        }

        /** Returns -1 if the run is used up. */
        private int take(int run, boolean first) {
            while (true) {
                long left = runs.get(run);
                if ((int) (left >> 32) == (int) left) {
                    return -1;
                }
                if (runs.compareAndSet(run, left, first ? left + (1L << 32) : left - 1)) {
                    return first ? (int) (left >> 32) : (int) left - 1;
                }
            }
        }

        private synchronized void fail(int index, Throwable cause) {
            if (index < failedTask) {
                failedTask = index;
                failure = cause;
            }
        }

        synchronized void rethrow() {
            if (failure instanceof RuntimeException e) {
                throw e;
            }
            if (failure instanceof Error e) {
                throw e;
            }
        }
    }
}
