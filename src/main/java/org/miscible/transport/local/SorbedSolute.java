package org.miscible.transport.local;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.miscible.model.Step;
import org.miscible.model.chemistry.Isotherm;
import org.miscible.model.chemistry.Sorption;
import org.miscible.transport.terms.CellTerms;
import org.miscible.transport.terms.LocalLoad;
import org.miscible.transport.terms.Uptake;

/**
 * What an isotherm sorbs in one subdomain, for each volume of rock. The equations take its tangent at a point for each node. The
 * amount on that tangent is what they conserve, so the next point is where the isotherm holds just that much: Newton's method in the total
 * amount, in which the concentration has a finite slope.
 *
 * <p>The amount is lumped at the nodes, which keeps the matrix positive. Its least slope goes with the mass matrix, as a retardation does.
 */
final class SorbedSolute {
    /** A tangent is at most this many times as steep as the mean. The solver could not see the solute at a steeper node. */
    private static final double STEEPEST = 1e3;

    /** The concentration at which each node's tangent touches. */
    final double[] point;

    private final CellTerms cells;
    private final Uptake uptake;
    private final int n;
    private final Isotherm[] isotherms;

    /** By cell: the mass of solid in kg/L, and the rate of decay on it. */
    private final double[] solid;

    final double[] decay;

    /** The tangent is intercept + rise · c. */
    private final double[] intercept;

    private final double[] rise;

    /** The amount that the time scheme starts from. */
    private final double[] history;

    /** By cell, the slope of the chord from zero to the scale of c. */
    private final double[] chord;

    /** The cells whose tangents the repair has lowered. */
    private final BitSet lowered = new BitSet();

    SorbedSolute(Sorption sorption, CellTerms cells) {
        this.cells = cells;
        uptake = Objects.requireNonNull(cells.uptake);
        int[] cell = Arrays.copyOf(cells.patch.cell(), cells.patch.owned());
        n = uptake.volumes.length / cell.length;
        isotherms = Arrays.stream(cell).mapToObj(sorption.isotherms()).toArray(Isotherm[]::new);
        solid = new double[cell.length];
        Arrays.setAll(solid, c -> sorption.bulkDensity().at(cell[c]) * cells.saturation(c));
        decay = Arrays.stream(cell).mapToDouble(sorption.decay()::at).toArray();
        point = new double[uptake.volumes.length];
        intercept = new double[point.length];
        rise = new double[point.length];
        history = new double[point.length];
        chord = new double[cell.length];
    }

    double at(int c, double concentration) {
        return solid[c] * isotherms[c].sorbed(concentration);
    }

    double slope(int c, double concentration) {
        return slope(c, concentration, isotherms[c].sorbed(concentration));
    }

    private double slope(int c, double concentration, double sorbed) {
        return solid[c] == 0
                ? 0
                : Math.min(
                        STEEPEST * (cells.storage(c) + chord[c]), solid[c] * isotherms[c].slope(concentration, sorbed));
    }

    double dissolved(int c, double total) {
        return isotherms[c].dissolved(total, cells.storage(c), solid[c]);
    }

    double onTangent(int i, double concentration) {
        return intercept[i] + rise[i] * concentration;
    }

    /** Starts a step after two states. */
    void begin(Step step, double[] now, double[] before) {
        for (int i = 0; i < point.length; i++) {
            point[i] = now[i];
            double sorbed = at(i / n, now[i]);
            history[i] = step.order() == 1 ? sorbed : sorbed + step.bdf2Coefficient() * (sorbed - at(i / n, before[i]));
        }
    }

    /** Adds its storage and its decay to the equations. */
    void addTo(LocalLoad load, Step step, double[] now, double[] before, double scale) {
        double rate = step.rate();
        lowered.clear();
        for (int c = 0; c < solid.length; c++) {
            double atScale = isotherms[c].sorbed(scale);
            chord[c] = scale > 0 ? solid[c] * atScale / scale : 0;
            double least = Math.min(slope(c, 0, 0), scale > 0 ? slope(c, scale, atScale) : 0);
            for (int i = c * n; i < (c + 1) * n; i++) {
                double sorbed = isotherms[c].sorbed(point[i]);
                rise[i] = slope(c, point[i], sorbed);
                intercept[i] = solid[c] * sorbed - rise[i] * point[i];
                least = Math.min(least, rise[i]);
            }
            uptake.ofCell[c] += rate * least;
            for (int i = c * n; i < (c + 1) * n; i++) {
                double linear = rate * least * (now[i] + step.bdf2Coefficient() * (now[i] - before[i]));
                uptake.ofNode[i] += (rate + decay[c]) * rise[i] - rate * least;
                load.density[i] += linear;
                load.lumped[i] += rate * history[i] - (rate + decay[c]) * intercept[i] - linear;
            }
        }
    }

    /** Lowers a cell's tangents by up to an amount, as far as they hold any at zero. Returns the rest of it. */
    double pay(int c, double amount, Step step) {
        double held = 0;
        for (int i = c * n; i < (c + 1) * n; i++) {
            held += Math.max(0, intercept[i]) * uptake.volumes[i] * (step.rate() + decay[c]) * step.implicit();
        }
        for (int i = c * n; i < (c + 1) * n && held > 0; i++) {
            intercept[i] -= Math.max(0, intercept[i]) * Math.min(1, amount / held);
        }
        lowered.set(c, held > 0);
        return Math.max(0, amount - held);
    }

    /** Moves each point to where the isotherm holds what its tangent does at a solution. Returns the largest distance from that solution. A lowered
     * tangent touches nowhere, so there it counts how far the amount has moved. */
    double follow(double[] values) {
        double largest = 0;
        for (int i = 0; i < point.length; i++) {
            int c = i / n;
            double total = cells.storage(c) * values[i] + onTangent(i, values[i]);
            double last = point[i];
            point[i] = uptake.volumes[i] > 0 ? dissolved(c, total) : 0;
            double miss = lowered.get(c)
                    ? (total - cells.storage(c) * last - at(c, last)) / (cells.storage(c) + chord[c])
                    : point[i] - values[i];
            largest = Math.max(largest, uptake.volumes[i] > 0 ? Math.abs(miss) : 0);
        }
        return largest;
    }

    double mass(double[] values) {
        double sum = 0;
        for (int i = 0; i < point.length; i++) {
            sum += uptake.volumes[i] * at(i / n, values[i]);
        }
        return sum;
    }
}
