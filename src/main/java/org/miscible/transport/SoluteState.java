package org.miscible.transport;

import java.util.ArrayList;
import java.util.List;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.field.NodalField;
import org.miscible.state.Field;
import org.miscible.state.State;

/** What one solute carries from step to step. */
public final class SoluteState {
    public static final String PREVIOUS = "restart_concentration";

    /** The nodal values now, and one step ago. */
    public final double[][] concentration;

    public final double[][] previous;

    /** Totals of the last step, which BDF2 builds on: what the bounds added, and what bores took from cells and gave to others. */
    double defect;

    double drawn;
    double returned;
    private final VectorSpace nodes;

    SoluteState(VectorSpace nodes, double[][] initial) {
        this.nodes = nodes;
        concentration = nodes.createOwned();
        previous = nodes.createOwned();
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
