package org.miscible.parallel;

import java.util.Arrays;
import java.util.function.IntConsumer;

/** Moves values between subdomains and an array that the ranks hold in slabs, as in two-phase I/O. For one use. */
public final class SlabExchange {
    /** Each rank moves about this many values at a time, which keeps the messages small. */
    private static final int ROUND = 1 << 17;

    private final Subdomains subdomains;
    private final Ranks ranks;
    private final double[] values;
    private final int first;
    private final int[] starts;

    /** None if this rank is alone: its threads then reach the slab directly. */
    private final int rounds;

    /** For each rank: runs of values, each after its index and its length; or the indices that are asked for. */
    private final Message[] outgoing;

    /** What each rank has answered, and how much of that has been taken. Empty while the questions are gathered. */
    private double[][] answers = {};

    private final int[] taken;

    public SlabExchange(Subdomains subdomains, Slab slab) {
        this.subdomains = subdomains;
        ranks = subdomains.ranks();
        values = slab.values();
        first = slab.first();
        starts = Slab.starts(ranks, slab.shape());
        rounds = ranks.size() == 1 ? 0 : 1 + starts[1] / ROUND;
        outgoing = new Message[ranks.size()];
        taken = new int[ranks.size()];
    }

    /** Collective. The task calls {@code put} for a subdomain's values. */
    public void write(IntConsumer task) {
        if (ranks.size() == 1) {
            subdomains.forEach(task);
        }
        for (int round = 0; round < rounds; round++) {
            for (double[] runs : send(round, task)) {
                for (int at = 0; at < runs.length; at += 2 + (int) runs[at + 1]) {
                    System.arraycopy(runs, at + 2, values, (int) runs[at] - first, (int) runs[at + 1]);
                }
            }
        }
    }

    /** Collective. The task calls {@link #get}. It may run twice, first to tell which values it needs. */
    public void read(IntConsumer task) {
        if (ranks.size() == 1) {
            subdomains.forEach(task);
        }
        for (int round = 0; round < rounds; round++) {
            answers = new double[0][];
            double[][] asked = send(round, task);
            Arrays.stream(asked).forEach(indices -> Arrays.setAll(indices, k -> get((int) indices[k])));
            answers = ranks.allToAll(asked);
            Arrays.fill(taken, 0);
            visit(round, task);
        }
    }

    private double[][] send(int round, IntConsumer task) {
        Arrays.setAll(outgoing, r -> new Message());
        visit(round, task);
        return ranks.allToAll(Arrays.stream(outgoing).map(Message::toArray).toArray(double[][]::new));
    }

    /** On one thread, since the subdomains share the messages. */
    private void visit(int round, IntConsumer task) {
        for (int s = round; s < subdomains.count(); s += rounds) {
            if (subdomains.isLocal(s)) {
                task.accept(s);
            }
        }
    }

    private int holder(int index) {
        return (int) ((long) (index / Slab.PAGE) * ranks.size() / ((starts[ranks.size()] - 1) / Slab.PAGE + 1));
    }

    public void put(int index, double value) {
        if (index >= first && index - first < values.length) {
            values[index - first] = value;
        } else {
            outgoing[holder(index)].add(index).add(1).add(value);
        }
    }

    public void put(int index, double[] from, int start, int length) {
        for (int done = 0, part; done < length; done += part) {
            int holder = ranks.size() == 1 ? 0 : holder(index + done);
            part = Math.min(length - done, starts[holder + 1] - index - done);
            if (holder == ranks.rank()) {
                System.arraycopy(from, start + done, values, index + done - first, part);
            } else {
                outgoing[holder].add(index + done).add(part).add(from, start + done, part);
            }
        }
    }

    public double get(int index) {
        if (index >= first && index - first < values.length) {
            return values[index - first];
        }
        int holder = holder(index);
        if (answers.length == 0) {
            outgoing[holder].add(index);
            return 0;
        }
        return answers[holder][taken[holder]++];
    }

    /** A growing list of values. */
    private static final class Message {
        private double[] values = new double[Slab.PAGE];
        private int size;

        Message add(double value) {
            reserve(1);
            values[size++] = value;
            return this;
        }

        void add(double[] from, int start, int length) {
            reserve(length);
            System.arraycopy(from, start, values, size, length);
            size += length;
        }

        private void reserve(int more) {
            if (size + more > values.length) {
                values = Arrays.copyOf(values, Math.max(size + more, 2 * values.length));
            }
        }

        double[] toArray() {
            return Arrays.copyOf(values, size);
        }
    }
}
