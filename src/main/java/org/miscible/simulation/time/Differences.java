package org.miscible.simulation.time;

import java.util.Arrays;
import org.miscible.mesh.domain.Domain;
import org.miscible.state.Field;

/** Divided differences in time of a value c in each cell. The second is c″ / 2, and the third c‴ / 6. */
final class Differences {
    /**
     * The largest sizes in any cell.
     *
     * @param highest of the difference whose order is one above the scheme's
     * @param lasting the same, as far as it has kept its sign for three steps. A bound that takes hold or lets go bends the
     *     curve once, and is no error that adds up
     * @param repair what the repair changed, if the step was tried first
     */
    record Sizes(double mean, double second, double highest, double lasting, double repair) {}

    /** The lengths of a step and of the two before it. After a jump, half of what the old slope misses is the second difference. */
    record Lengths(double now, double last, double beforeLast, boolean jump) {}

    /** Writes the value of each cell of a subdomain. */
    interface Cells {
        void find(int s, double[] values);
    }

    /**
     * What is differenced.
     *
     * @param name of the differences in a checkpoint
     * @param latest after the last step that was accepted
     * @param previous before it
     * @param given the cells whose values the case gives, and which so have no error
     */
    record Source(String name, Cells latest, Cells previous, CellTest given) {}

    interface CellTest {
        boolean test(int s, int c);
    }

    private final Domain domain;
    private final Source source;
    private final int order;

    /** For each cell: the last second difference, and the last two of the highest. Under backward Euler the first is both. */
    private final double[][] stored;

    private final double[][] next;
    private final double[][] now;
    private final double[][] before;

    /** The means of the last trial, before any repair; empty if steps are never tried. */
    private final double[][] unrepaired;

    Differences(int order, boolean withTrials, Domain domain, Source source) {
        this.order = order;
        this.domain = domain;
        this.source = source;
        stored = domain.cells().newOwnedVector(order + 1);
        next = domain.cells().newOwnedVector(1);
        now = domain.cells().newOwnedVector(1);
        before = domain.cells().newOwnedVector(1);
        unrepaired = domain.cells().newOwnedVector(withTrials ? 1 : 0);
        follow();
    }

    Field field() {
        return Field.ofCells(source.name, order + 1, stored);
    }

    /** Takes the last two values from the source. */
    void follow() {
        domain.subdomains().forEach(s -> {
            source.latest.find(s, now[s]);
            source.previous.find(s, before[s]);
        });
    }

    /** Of a step that has been solved but not accepted. */
    Sizes ofTrial(Cells trial, Lengths lengths) {
        return largest(domain.subdomains().arrays(s -> {
            trial.find(s, unrepaired[s]);
            return measure(s, unrepaired[s], lengths, false);
        }));
    }

    /** Of the step that has just been accepted. */
    Sizes accept(Lengths lengths) {
        return largest(domain.subdomains().arrays(s -> {
            source.latest.find(s, next[s]);
            return measure(s, next[s], lengths, true);
        }));
    }

    private Sizes largest(double[][] parts) {
        double[] sizes = new double[5];
        Arrays.setAll(sizes, k -> domain.subdomains().max(s -> parts[s][k]));
        return new Sizes(sizes[0], sizes[1], sizes[2], sizes[3], sizes[4]);
    }

    private double[] measure(int s, double[] means, Lengths lengths, boolean keep) {
        double perLength = 1 / lengths.now;
        double perLastLength = lengths.last > 0 ? 1 / lengths.last : 0;
        double perTwo = 1 / (lengths.now + (lengths.jump ? lengths.now : lengths.last));
        double perThree = order == 1 ? 1 : 1 / (lengths.now + lengths.last + lengths.beforeLast);
        double[] kept = stored[s];
        double[] sizes = new double[5];
        for (int c = 0, at = 0; c < means.length; c++, at += order + 1) {
            double second = ((means[c] - now[s][c]) * perLength - (now[s][c] - before[s][c]) * perLastLength) * perTwo;
            // What a zone holds is given, and has no error even where it jumps.
            second = source.given.test(s, c) ? 0 : second;
            double highest = order == 1 ? second : (second - kept[at]) * perThree;
            double last = kept[at + order - 1];
            double earlier = kept[at + order];
            double size = Math.abs(highest);
            if (keep && unrepaired[s].length > 0) {
                sizes[4] = Math.max(sizes[4], Math.abs(means[c] - unrepaired[s][c]));
            }
            sizes[0] = Math.max(sizes[0], Math.max(Math.abs(now[s][c]), Math.abs(means[c])));
            sizes[1] = Math.max(sizes[1], Math.abs(second));
            sizes[2] = Math.max(sizes[2], size);
            if (size > sizes[3] && highest * last > 0 && highest * earlier > 0) {
                sizes[3] = Math.max(sizes[3], Math.min(size, Math.min(Math.abs(last), Math.abs(earlier))));
            }
            if (keep) {
                kept[at] = lengths.jump ? 0 : second;
                kept[at + order] = last;
                kept[at + order - 1] = highest;
                before[s][c] = now[s][c];
                now[s][c] = means[c];
            }
        }
        return sizes;
    }
}
