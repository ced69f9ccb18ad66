package org.miscible.transport;

import java.util.Arrays;
import java.util.List;
import org.miscible.bounds.Box;
import org.miscible.linalg.block.BlockMatrix;
import org.miscible.mesh.Shape;
import org.miscible.mesh.domain.Domain;
import org.miscible.mesh.domain.Patch;

/**
 * Gives back what a face's penalty pushes into a cell too early. Beside a held boundary, or beside rock that mixes far faster, a
 * cell meets the value on that face at once. Without bounds it does so by undershooting on its far side. With them it fills up
 * instead, and the excess would never leave.
 *
 * <p>A multiplier on the face itself is settled through the face. One on the far side shifts the solute's first moment about the
 * face. Shrinking the cell's values restores that moment once it has taken the multiplier and κ times as much again, which goes
 * back through the face: κ is 2 in a box, and one more than the dimension in a simplex. An inflow lowers it, since solute that it
 * sweeps away does not diffuse back.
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
    private final BlockMatrix matrix;
    private final CellBudget budget;
    private final Conductances conductances;
    private final double[][] outward;
    private final int n;
    private final int sides;

    /** The solute that goes back out through each side; negative at the upper bound. */
    private final double[][] refund;

    Refunds(
            Domain domain,
            BlockMatrix matrix,
            List<CellTerms> terms,
            CellBudget budget,
            Conductances conductances,
            Velocity velocity) {
        this.domain = domain;
        this.matrix = matrix;
        this.terms = terms;
        this.budget = budget;
        this.conductances = conductances;
        outward = velocity.outward();
        n = domain.shape().nodes();
        sides = domain.shape().sides();
        refund = domain.cells().newVector(sides);
    }

    /** Corrects the budget. A refund changes the multipliers of the cells on both sides of its face. */
    void apply(
            Step step,
            Box box,
            List<Bound> bounds,
            double[][] before,
            double[][] after,
            double[][] residual,
            Multipliers multipliers) {
        double count = domain.subdomains().sum(s -> {
            Arrays.fill(refund[s], 0);
            double[] nodal = new double[n];
            int cells = 0;
            for (int k = 0; k < 2; k++) {
                Bound bound = bounds.get(k);
                double[] own = multipliers.of(bound)[s];
                for (int c = 0; c < own.length; c++) {
                    if (own[c] > 0 && isHeld(s, c)) {
                        for (int i = 0, at = c * n; i < n; i++, at++) {
                            boolean held = box.holds(
                                    after[s][at],
                                    residual[s][at] * matrix.inverseDiagonal(s).at(at));
                            nodal[i] = held ? step.implicit() * Math.max(0, bound.sign() * residual[s][at]) : 0;
                        }
                        double gain = bound.sign()
                                * (terms.get(s).mass(c, after[s]) - terms.get(s).mass(c, before[s]));
                        keepBack(s, c, step, bound, nodal, own[c]);
                        giveBack(s, c, bound, bounds.get(1 - k), nodal, step.isSteady() ? 0 : gain - own[c]);
                        cells++;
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

    /** Cuts the outflow through each held face by the multipliers on it, and all together by no more than a limit. */
    private void keepBack(int s, int c, Step step, Bound bound, double[] nodal, double limit) {
        double[] wanted = new double[shapeOf(s, c).sides()];
        Arrays.setAll(
                wanted,
                side -> isHeldSide(s, c * sides + side)
                        ? Math.min(
                                budget.outflow(bound, s, c, side)
                                        + step.implicit() * supply(s, c * sides + side, bound),
                                onSide(s, c, side, nodal))
                        : 0);
        add(s, c, -bound.sign(), wanted, limit);
    }

    /** The rate at which a held boundary would feed a cell that rests on the bound. A clean boundary never supplies solute. */
    private double supply(int s, int k, Bound bound) {
        BoundaryFaces boundary = terms.get(s).boundary;
        int f = boundary.faceOf(k);
        return f < 0 ? 0 : boundary.conductance(f) * bound.margin(boundary.given(f), 1);
    }

    /** A cell gives back less than it has gained in the step, so it fills in the end, and a steady state has no such refunds. */
    private void giveBack(int s, int c, Bound bound, Bound opposite, double[] nodal, double gain) {
        double all = Arrays.stream(nodal).sum();
        double[] wanted = new double[shapeOf(s, c).sides()];
        for (int side = 0; side < wanted.length && gain > 0; side++) {
            int k = c * sides + side;
            if (isHeldSide(s, k)) {
                // What came in may go back as long as that takes neither cell past a bound.
                double inflow = -budget.outflow(bound, s, c, side);
                double available = domain.patch(s).neighbour()[k] < 0
                        ? inflow
                        : Math.min(inflow, budget.outflow(opposite, s, c, side));
                wanted[side] = Math.min(available, RETURNED * kappa(s, k) * (all - 2 * onSide(s, c, side, nodal)));
            }
        }
        add(s, c, bound.sign(), wanted, RETURNED * gain);
    }

    /** Adds the positive amounts among those of a cell's sides, all scaled down alike if their sum passes a limit. */
    private void add(int s, int c, int sign, double[] wanted, double limit) {
        double total = Arrays.stream(wanted).filter(amount -> amount > 0).sum();
        for (int side = 0; side < wanted.length && total > 0; side++) {
            refund[s][c * sides + side] += sign * Math.max(0, wanted[side]) * Math.min(1, limit / total);
        }
    }

    private double onSide(int s, int c, int side, double[] nodal) {
        Shape shape = shapeOf(s, c);
        double sum = 0;
        for (int j = 0; j < shape.nodesOfSide(); j++) {
            sum += nodal[shape.sideNode(side, j)];
        }
        return sum;
    }

    private double kappa(int s, int k) {
        Shape shape = shapeOf(s, k / sides);
        double conductance = conductances.of(s, k);
        double swept = Math.max(0, -outward[s][k]) / HALVING_PECLET;
        return (shape.isSimplex() ? shape.dimension() + 1 : 2)
                * conductance
                / (conductance + swept + Double.MIN_NORMAL);
    }

    private Shape shapeOf(int s, int c) {
        return domain.mesh().shape(domain.patch(s).cell()[c]);
    }

    private void book(int s, Multipliers multipliers) {
        Patch patch = domain.patch(s);
        for (int k = 0; k < patch.neighbour().length; k++) {
            int other = patch.neighbour()[k];
            double net = refund[s][k] - (other < 0 ? 0 : refund[s][other * sides + patch.across()[k]]);
            if (net != 0) {
                budget.add(s, k / sides, k % sides, net);
                multipliers.add(s, k / sides, net);
            }
        }
    }
}
