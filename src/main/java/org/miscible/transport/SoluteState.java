package org.miscible.transport;

import java.util.ArrayList;
import java.util.List;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Step;
import org.miscible.model.field.NodalField;
import org.miscible.state.Field;
import org.miscible.state.State;

/** What one solute carries from step to step. */
public final class SoluteState {
    public static final String PREVIOUS = "restart_concentration";

    /** A miss of up to this many precisions may be the solver's own error. */
private static final double NOISE = Integer.getInteger("noise",10);

/** The nodal values now, and one step ago. */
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

    SoluteState(VectorSpace nodes, double[][] initial) {
        this.nodes = nodes;
        concentration = nodes.createOwned();
        previous = nodes.createOwned();
curvature = nodes.createOwned();
        nodes.copy(initial, concentration);
        nodes.copy(initial, previous);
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
            double[] now = concentration[s];
            double[] before = previous[s];
            double[] out = field[s];
            for (int i = 0, length = nodes.length(s); i < length; i++) {
                out[i] = now[i] + factor * (now[i] - before[i]);
            }
        });
    }

    /** Sets a field to the parabola through the last states, at the end of a step. */
void guess(Step step, double[][] field) {
double ratio = step.ratio();
double span = span(step);
nodes.subdomains().forEach(s -> {
double[] now = concentration[s];
double[] before = previous[s];
double[] bend = curvature[s];
double[] out = field[s];
for (int i = 0; i < now.length; i++) {
out[i] = now[i] + ratio * (now[i] - before[i]) + span * bend[i];
}
});
}

/** Learns the curvature from a step's solution, which is exact to a precision. */
void learn(Step step, double[][] solution, double precision) {
double ratio = step.ratio();
double perSpan = ratio > 0 ? 1 / span(step) : 0;
double noise = NOISE * precision;
nodes.subdomains().forEach(s -> {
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
            for (int i = 0; i < now.length && largest < limit; i++) {
                largest = Math.max(largest, Math.abs(now[i] - previous[s][i]));
            }
            return largest;
        });
    }

    void advance(double[][] next) {
        nodes.copy(concentration, previous);
        nodes.copy(next, concentration);
    }

    List<Field> fields(boolean bdf2) {
        int n = nodes.block();
        List<Field> fields = new ArrayList<>();
        fields.add(new Field.OnMesh(
                State.CONCENTRATION, Field.Use.BOTH, Field.Place.NODE, n, Double.NaN, new Field.Vector(concentration)));
        fields.add(Field.ofCells(PREVIOUS, n, previous));
        fields.add(Field.ofCells("restart_curvature", n, curvature));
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
