package org.miscible.transport;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import org.miscible.linalg.SharedArrays;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Step;
import org.miscible.model.field.NodalField;
import org.miscible.state.Field;
import org.miscible.state.State;
import org.miscible.transport.terms.CellTerms;

/** What one solute carries from step to step. */
public final class SoluteState {
    public static final String PREVIOUS = "restart_concentration";

    /** A miss of up to this many precisions may be the solver's own error. */
    private static final double NOISE = 10;

    /** The nodal values now, and one step ago. The arrays of a subdomain that has a {@link #level} are shared, and not to be written to. */
    public final double[][] concentration;

    public final double[][] previous;

    /** Totals of the last step, which BDF2 builds on: what the bounds added, and what bores took from cells and gave to others. */
    double defect;

    double drawn;
    double returned;
    /**
     * What a straight line through two states missed of the next solution, over h (h + h_last): about c″ / 2. It is taken before
     * any repair, whose kinks the next solution will not have.
     */
    private final double[][] curvature;

    private final VectorSpace nodes;
    private final SharedArrays arrays;
    private final double[] levels;

    SoluteState(VectorSpace nodes, double[][] initial, SharedArrays arrays) {
        this.nodes = nodes;
        this.arrays = arrays;
        levels = new double[initial.length];
        concentration = new double[initial.length][];
        previous = new double[initial.length][];
        curvature = new double[initial.length][];
        nodes.subdomains().forEach(s -> {
            concentration[s] = Arrays.copyOf(initial[s], nodes.length(s));
            previous[s] = concentration[s].clone();
            curvature[s] = new double[nodes.length(s)];
            levels[s] = Double.NaN;
            findLevel(s);
        });
    }

    /** The one value that a subdomain has had throughout the last steps, or NaN. Such a subdomain costs little. */
    double level(int s) {
        return levels[s];
    }

    private void findLevel(int s) {
        double[] now = concentration[s];
        if (SharedArrays.isUniform(now, now.length)
                && Arrays.equals(now, previous[s])
                && Arrays.equals(curvature[s], arrays.uniform(now.length, 0))) {
            levels[s] = now[0];
            concentration[s] = arrays.uniform(now.length, now[0]);
            previous[s] = concentration[s];
            curvature[s] = arrays.uniform(now.length, 0);
        }
    }

    /** Whether a subdomain keeps its level with the next values. If not, it has arrays of its own afterward. */
    private boolean staysLevel(int s, double[] next) {
        int length = nodes.length(s);
        if (!Double.isNaN(levels[s]) && Arrays.equals(next, 0, length, concentration[s], 0, length)) {
            return true;
        }
        unshare(s);
        return false;
    }

    private void unshare(int s) {
        if (!Double.isNaN(levels[s])) {
            levels[s] = Double.NaN;
            concentration[s] = concentration[s].clone();
            previous[s] = previous[s].clone();
            curvature[s] = curvature[s].clone();
        }
    }

    /** Lets a task write to the {@link #fields}. */
    void restore(Runnable task) {
        nodes.subdomains().forEach(this::unshare);
        task.run();
        nodes.subdomains().forEach(this::findLevel);
    }

    /** The nodal values of a field. */
    public static double[][] sample(Domain domain, NodalField field) {
        int n = domain.nodes();
        double[][] values = domain.cells().newVector(n);
        domain.subdomains().forEach(s -> {
            double[] corners = new double[3 * n];
            for (int c = 0; c < domain.owned(s); c++) {
                int cell = domain.patch(s).cell()[c];
                if (!(field instanceof NodalField.Constant)) {
                    domain.mesh().corners(cell, corners);
                }
                for (int i = 0; i < domain.mesh().shape(cell).nodes(); i++) {
                    values[s][c * n + i] = field.at(cell, i, corners);
                }
            }
        });
        return values;
    }

    /** Sets a field to cₙ + factor · (cₙ − cₙ₋₁). */
    void extrapolate(double factor, double[][] field) {
        nodes.subdomains().forEach(s -> {
            if (factor == 0 || !Double.isNaN(levels[s])) {
                System.arraycopy(concentration[s], 0, field[s], 0, nodes.length(s));
            } else {
                extrapolate(concentration[s], previous[s], curvature[s], factor, 0, field[s]);
            }
        });
    }

    /** Sets a field to the history of a step: that which, times S*, is the known part of the storage term. */
    void findHistory(Step step, List<CellTerms> cells, double[][] field) {
        extrapolate(step.bdf2Coefficient(), field);
        int n = nodes.block();
        if (step.order() == 2) {
            nodes.subdomains().forEach(s -> {
                double[] factors = cells.get(s).historyFactors;
                double[] now = concentration[s];
                for (int c = 0; c < factors.length && Double.isNaN(levels[s]); c++) {
                    for (int i = c * n; i < (c + 1) * n; i++) {
                        field[s][i] = now[i] + factors[c] * (now[i] - previous[s][i]);
                    }
                }
            });
        }
    }

    /** Turns a field that has been {@link #extrapolate extrapolated} into the parabola through the last states, at a step's end. */
    void guess(Step step, double[][] field) {
        nodes.subdomains().forEach(s -> {
            if (Double.isNaN(levels[s])) {
                extrapolate(concentration[s], previous[s], curvature[s], step.ratio(), span(step), field[s]);
            }
        });
    }

    private static void extrapolate(
            double[] now, double[] before, double[] bend, double factor, double span, double[] out) {
        for (int i = 0; i < now.length; i++) {
            out[i] = now[i] + factor * (now[i] - before[i]) + span * bend[i];
        }
    }

    /** Learns the curvature from a step's solution, which is exact to a precision, and is the guess in some subdomains. */
    void learn(Step step, double[][] solution, double precision, IntPredicate untouched) {
        double ratio = step.ratio();
        double perSpan = ratio > 0 ? 1 / span(step) : 0;
        double noise = NOISE * precision;
        nodes.subdomains().forEach(s -> {
            if ((untouched.test(s) && !Double.isNaN(levels[s])) || staysLevel(s, solution[s])) {
                return;
            }
            double[] now = concentration[s];
            double[] before = previous[s];
            double[] bend = curvature[s];
            double[] next = solution[s];
            for (int i = 0; i < now.length; i++) {
                double miss = next[i] - (now[i] + ratio * (now[i] - before[i]));
                bend[i] = Math.abs(miss) > noise ? perSpan * miss : 0;
            }
        });
    }

    /** h (h + h_last); zero if no step came before. */
    private static double span(Step step) {
        return step.ratio() > 0 ? step.length() * step.length() * (1 + 1 / step.ratio()) : 0;
    }

    /** The largest change in the last step; or, if that passes a limit, any change that does. */
    double lastChange(double limit) {
        return nodes.subdomains().max(s -> {
            double[] now = concentration[s];
            double largest = 0;
            for (int i = 0; i < now.length && largest < limit && now != previous[s]; i++) {
                largest = Math.max(largest, Math.abs(now[i] - previous[s][i]));
            }
            return largest;
        });
    }

    /** The largest size of the concentration. */
    double largest() {
        return nodes.subdomains()
                .max(s -> Double.isNaN(levels[s])
                        ? VectorSpace.maxNorm(concentration[s], nodes.length(s))
                        : Math.abs(levels[s]));
    }

    void advance(double[][] next) {
        nodes.subdomains().forEach(s -> {
            if (!staysLevel(s, next[s])) {
                double[] oldest = previous[s];
                previous[s] = concentration[s];
                concentration[s] = oldest;
                System.arraycopy(next[s], 0, oldest, 0, oldest.length);
                findLevel(s);
            }
        });
    }

    List<Field> fields(boolean bdf2) {
        int n = nodes.block();
        List<Field> fields = new ArrayList<>();
        IntToLongFunction version =
                s -> Double.isNaN(levels[s]) ? Field.Vector.UNKNOWN : Double.doubleToLongBits(levels[s]);
        fields.add(new Field.OnMesh(
                State.CONCENTRATION,
                Field.Use.BOTH,
                Field.Place.NODE,
                n,
                Double.NaN,
                new Field.Vector(concentration, version)));
        fields.add(Field.ofCells(PREVIOUS, n, new Field.Vector(previous, version)));
        fields.add(Field.ofCells("restart_curvature", n, new Field.Vector(curvature, version)));
        fields.add(Field.inBudget(() -> defect, stored -> defect = stored));
        if (bdf2) {
            fields.add(new Field.Scalars("restart_crossflow", () -> new double[] {drawn, returned}, stored -> {
                drawn = stored[0];
                returned = stored[1];
            }));
        }
        return fields;
    }
}
