package org.miscible.simulation.time;

import java.util.function.Supplier;
import org.miscible.transport.Effort;

/** The time and the iterations that a simulation has spent, on steps that stood and on those that did not. */
public final class Work {
    private long flowNanos;
    private long transportNanos;
    private long flowIterations;
    private Effort effort = Effort.NONE;

    public <T> T onFlow(Supplier<T> task) {
        flowNanos -= System.nanoTime();
        try {
            return task.get();
        } finally {
            flowNanos += System.nanoTime();
        }
    }

    public <T> T onTransport(Supplier<T> task) {
        transportNanos -= System.nanoTime();
        try {
            return task.get();
        } finally {
            transportNanos += System.nanoTime();
        }
    }

    void addFlowIterations(int iterations) {
        flowIterations += iterations;
    }

    void add(Effort more) {
        effort = effort.plus(more);
    }

    public double flowSeconds() {
        return flowNanos * 1e-9;
    }

    public double transportSeconds() {
        return transportNanos * 1e-9;
    }

    public long flowIterations() {
        return flowIterations;
    }

    public Effort effort() {
        return effort;
    }
}
