package org.miscible.transport;

import java.util.Arrays;
import java.util.List;
import org.miscible.mesh.Domain;
import org.miscible.mesh.Patch;
import org.miscible.mesh.Shape;

/**
 * Gives back what a face's penalty pushes into a cell too early. Beside a held boundary, or beside rock that mixes far faster, a
 * cell meets the value on that face at once. Without bounds it does so by undershooting on its far side. With them it fills up
 * instead, and the excess would never leave.
 *
 * <p>A multiplier on the face itself is settled through the face. One on the far side shifts the solute's first moment about the face. Shrinking the cell's values restores that
 * moment once it has taken the multiplier and κ times as much again, which goes back through the face: κ is 2 in a box, and one
 * more than the dimension in a simplex. An inflow lowers it, since solute that it sweeps away does not diffuse back.
 */
final class Refunds {
    /** A neighbour holds a face if it mixes this many times as fast. */
    private static final double CONTRAST = 10;

    /** Of κ. All of it would leave the cell too empty at first, when the true mass grows as √t and the moment only as t. */
    private static final double RETURNED = 0.75;

    /** κ halves at this Péclet number of the inflow. Both are fitted to exact solutions for a held inlet. */
    private static final double HALVING_PECLET = 10;

    private final Domain domain;

    private final List<CellTerms> terms;
    private final double[][] inverseDiagonal;
    private final Ledger ledger;
    private final Conductances conductances;
    private final double[][] outward;
    private final int n;
    private final int sides;

    /** The solute that goes back out through each side; negative at the upper bound. */
    private final double[][] refund;

    Refunds(
            Domain domain,
            double[][] inverseDiagonal,
            List<CellTerms> terms,
            Ledger ledger,
            Conductances conductances,
            Velocity velocity) {
        this.domain = domain;

        this.inverseDiagonal = inverseDiagonal;
        this.terms = terms;
        this.ledger = ledger;
        this.conductances = conductances;
        outward = velocity.outward();
        n = domain.shape().nodes();
        sides = domain.shape().sides();

        refund = domain.cells().newVector(sides);
    }

    /** Corrects the ledger. Each refund adds to the multipliers of the cell that makes it, and of the cell that gets it. */
    void apply(
            Step step,
            List<Bound> bounds,
            double[][] before,
            double[][] after,
            double[][] residual,
            Multipliers multipliers) {

        double count = domain.subdomains().sum(s -> {
            Arrays.fill(refund[s], 0);
            int cells = 0;
            for (int k = 0; k < 2; k++) {
                double[] own = multipliers.of(bounds.get(k))[s];
                for (int c = 0; c < own.length; c++) {
                    if (own[c] > 0 && isHeld(s, c)) {
                        double gain = step.isSteady()
                                ? 0
                                : bounds.get(k).sign()
                                        * (terms.get(s).mass(c, after[s])
                                                - terms.get(s).mass(c, before[s]));
                        cells++;
                        findRefunds(s, c, step, bounds.get(k), bounds.get(1 - k), gain - own[c], after[s], residual[s]);
                    }
                }
            }
            return cells;
        });
        if (count > 0) {
            domain.cells().forEachWithGhosts(refund, sides, s -> book(s, multipliers));
        }
    }

    private boolean isHeld(int s, int c) {
        for (int k = c * sides; k < (c + 1) * sides; k++) {
            if (isHeldSide(s, k)) {
                return true;
            }
        }
        return false;
    }

    private boolean isHeldSide(int s, int k) {
        int other = domain.patch(s).neighbour()[k];
        return other < 0
                ? conductances.isHeld(s, k)
                : conductances.mixing[s][other] > CONTRAST * conductances.mixing[s][k / sides];
    }

    /** A cell gives back no more than it has gained in the step, so a steady state has no refunds.  */
    private void findRefunds(
            int s, int c, Step step, Bound bound, Bound opposite, double gain, double[] values, double[] residual) {
        Shape shape = domain.mesh().shape(domain.patch(s).cell()[c]);
        double all = 0;
        for (int i = 0; i < shape.nodes(); i++) {
            all += multiplier(s, bound, values, residual, c * n + i);
        }
        double[] wanted = new double[shape.sides()];
        double total = 0;
        double unsettled = step.implicit() * all;
        for (int side = 0; side < wanted.length; side++) {
            int k = c * sides + side;
            if (isHeldSide(s, k)) {
                double near = 0;
                for (int j = 0; j < shape.nodesOfSide(); j++) {
                    near += multiplier(s, bound, values, residual, c * n + shape.sideNode(side, j));
                }
                double outflow = ledger.outflow(bound, s, c, side);
                double kept = Math.max(0, Math.min(Math.min(unsettled, outflow), step.implicit() * near));
                unsettled -= kept;
                refund[s][k] -= bound.sign() * kept;
                // What came in may go back as long as that takes neither cell past a bound.
                boolean inside = domain.patch(s).neighbour()[k] >= 0;
                double available = inside ? Math.min(-outflow, ledger.outflow(opposite, s, c, side)) : -outflow;
                wanted[side] =
                        Math.max(0, Math.min(available, kappa(s, k, shape) * step.implicit() * (all - 2 * near)));
                total += wanted[side];
            }
        }
        for (int side = 0; side < wanted.length && total > 0 && gain > 0; side++) {
            refund[s][c * sides + side] += bound.sign() * wanted[side] * Math.min(1, gain / total);
        }
    }

    private double kappa(int s, int k, Shape shape) {
        double conductance = conductances.of(s, k);
        return (shape.isSimplex() ? shape.dimension() + 1 : 2)
                * RETURNED
                * conductance
                / (conductance + Math.max(0, -outward[s][k]) / HALVING_PECLET + Double.MIN_NORMAL);
    }

    private double multiplier(int s, Bound bound, double[] values, double[] residual, int node) {
        return values[node] == bound.value() && inverseDiagonal[s][node] != 0
                ? Math.max(0, bound.sign() * residual[node])
                : 0;
    }

    private void book(int s, Multipliers multipliers) {
        Patch patch = domain.patch(s);
        for (int k = 0; k < patch.neighbour().length; k++) {
            int other = patch.neighbour()[k];
            double net = refund[s][k] - (other < 0 ? 0 : refund[s][other * sides + patch.across()[k]]);
            if (net != 0) {
                ledger.add(s, k / sides, k % sides, net);
                multipliers.add(s, k / sides, net);
            }
        }
    }
}
