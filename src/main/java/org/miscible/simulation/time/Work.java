package org.miscible.simulation.time;

import java.util.function.Supplier;
import org.miscible.transport.Effort;

/** The time and the iterations that a simulation has spent, on steps that stood and on those that did not. */
public final class Work {
    /** Adds up the time of the tasks that it is given. */
    public static final class Clock {
        private long nanos;

        public <T> T time(Supplier<T> task) {
            nanos -= System.nanoTime();
            try {
                return task.get();
            } finally {
                nanos += System.nanoTime();
            }
        }
    }

    public final Clock flow = new Clock();
    public final Clock transport = new Clock();
    private long flowIterations;
    private Effort effort = Effort.NONE;

    void addFlowIterations(int iterations) {
        flowIterations += iterations;
    }

    void add(Effort more) {
        effort = effort.plus(more);
    }

    public double flowSeconds() {
        return flow.nanos * 1e-9;
    }

    public double transportSeconds() {
        return transport.nanos * 1e-9;
    }

    public long flowIterations() {
        return flowIterations;
    }

    public Effort effort() {
        return effort;
    }
}
