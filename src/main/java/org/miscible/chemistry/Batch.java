package org.miscible.chemistry;

import java.util.Arrays;
import java.util.List;
import org.miscible.linalg.VectorSpace;
import org.miscible.model.chemistry.Reaction;
import org.miscible.transport.local.Pool;

/**
 * One implicit step of the reactions at one node: m = z + τ θ Σ ν r(c), for the amounts m of the species that they change. Newton's
 * method keeps every sum that the equations conserve. Where it fails, it marches to the solution in pseudo-time.
 */
final class Batch {
    private static final int MOST_ITERATIONS = 50;
    private static final int MOST_STAGES = 2000;
    private static final double FIRST_STRIDE = 0.25;
    private static final double LAST_STRIDE = 100;
    private static final double TOLERANCE = 1e-9;
    private static final double ROUND_OFF = 1e-14;

    /** The step of a difference quotient, over the amount or, if that is larger, a trace of its scale. */
    private static final double NUDGE = 1e-7;

    private static final double TRACE = 1e-4;

    /** The numbers of the species that reactions change. All arrays here follow this order. */
    final int[] species;

    /** z, the guess and then the solution m, and the scale of each amount. */
    final double[] unreacted;

    final double[] amounts;
    final double[] scales;

    /** By reaction, its extent in each second and volume of rock. */
    final double[] extents;

    private final Rates rates;
    private final double[][] change;
    private final int count;

    /** ∂extent/∂m by reaction and species, and the inverse of I − τ ν times that. */
    private final double[][] slopes;

    private final double[][] inverse;
    private final int[] pivots;
    private final double[] residual;
    private final double[] update;
    private final double[] reached;
    private Pool[] pools = {};
    private int cell;
    private double water;

    Batch(List<Reaction> reactions, int[] species, Rates rates) {
        this.species = species;
        this.rates = rates;
        count = species.length;
        change = reactions.stream()
                .map(reaction -> Arrays.stream(species)
                        .mapToDouble(k -> reaction.change()[k])
                        .toArray())
                .toArray(double[][]::new);
        unreacted = new double[count];
        amounts = new double[count];
        scales = new double[count];
        residual = new double[count];
        update = new double[count];
        reached = new double[count];
        pivots = new int[count];
        extents = new double[change.length];
        slopes = new double[change.length][count];
        inverse = new double[count][count];
    }

    void moveTo(Pool[] pools, int cell) {
        this.pools = pools;
        this.cell = cell;
        water = pools[0].water(cell);
    }

    /** The rate at which the extents make a species. */
    double gain(int a) {
        double sum = 0;
        for (int j = 0; j < extents.length; j++) {
            sum += change[j][a] * extents[j];
        }
        return sum;
    }

    /** The same, with what they use of it counted as if they made it. */
    double turnover(int a) {
        double sum = 0;
        for (int j = 0; j < extents.length; j++) {
            sum += Math.abs(change[j][a] * extents[j]);
        }
        return sum;
    }

    /** τ times how fast a species' gain falls as its amount rises, if the others follow. Of the last solution. */
    double stiffness(int a) {
        return inverse[a][a] > 0 ? Math.max(0, 1 / inverse[a][a] - 1) : 0;
    }

    /** Sets the extents from the amounts. */
    void evaluate() {
        for (int a = 0; a < count; a++) {
            setConcentration(a, amounts[a]);
        }
        for (int j = 0; j < extents.length; j++) {
            extents[j] = water * rates.of(j);
        }
    }

    private void setConcentration(int a, double amount) {
        rates.concentrations[species[a]] = amount > 0 ? pools[a].concentration(cell, amount) : 0;
    }

    /** False if it finds no solution. */
    boolean solve(double time) {
        if (iterate(time)) {
            return true;
        }
        double[] given = unreacted.clone();
        System.arraycopy(given, 0, reached, 0, count);
        double stride = FIRST_STRIDE;
        for (int stage = 0; stage < MOST_STAGES; stage++) {
            // An implicit step of dm/ds = z − m + τ θ Σ ν r has the same form. An endless one solves the equation
            // itself.
            double share = stride > LAST_STRIDE ? 1 : stride / (1 + stride);
            for (int a = 0; a < count; a++) {
                unreacted[a] = share * given[a] + (1 - share) * reached[a];
                amounts[a] = reached[a];
            }
            if (!iterate(share * time)) {
                stride /= 8;
            } else if (share == 1) {
                return true;
            } else {
                System.arraycopy(amounts, 0, reached, 0, count);
                stride *= 3;
            }
        }
        return false;
    }

    private boolean iterate(double time) {
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            evaluate();
            boolean balanced = findResidual(time);
            differentiate(time);
            if (!invert()) {
                return false;
            }
            boolean small = true;
            for (int a = 0; a < count; a++) {
                update[a] = balanced ? 0 : -VectorSpace.dot(inverse[a], residual, count);
                small &= Math.abs(update[a]) <= TOLERANCE * (Math.abs(amounts[a]) + TRACE * TRACE * scales[a]);
            }
            for (int a = 0; a < count; a++) {
                // A rate bends at zero, so an amount stops there before it goes on.
                amounts[a] = !small && amounts[a] * (amounts[a] + update[a]) < 0 ? 0 : amounts[a] + update[a];
            }
            if (small) {
                for (int j = 0; j < extents.length; j++) {
                    extents[j] += VectorSpace.dot(slopes[j], update, count);
                }
                return true;
            }
        }
        return false;
    }

    /** Returns whether it is all round-off. */
    private boolean findResidual(double time) {
        boolean balanced = true;
        for (int a = 0; a < count; a++) {
            residual[a] = amounts[a] - unreacted[a] - time * gain(a);
            balanced &= Math.abs(residual[a]) <= ROUND_OFF * (Math.abs(amounts[a]) + Math.abs(unreacted[a]));
        }
        return balanced;
    }

    private void differentiate(double time) {
        for (int b = 0; b < count; b++) {
            double own = rates.concentrations[species[b]];
            double nudge = NUDGE * Math.max(amounts[b], TRACE * scales[b]);
            setConcentration(b, amounts[b] < 0 ? 0 : amounts[b] + nudge);
            for (int j = 0; j < extents.length; j++) {
                slopes[j][b] = rates.reads(j, species[b]) ? (water * rates.of(j) - extents[j]) / nudge : 0;
            }
            rates.concentrations[species[b]] = own;
            for (int a = 0; a < count; a++) {
                double sum = 0;
                for (int j = 0; j < extents.length; j++) {
                    sum += change[j][a] * slopes[j][b];
                }
                inverse[a][b] = (a == b ? 1 : 0) - time * sum;
            }
        }
    }

    /** In place, by Gauss and Jordan with row pivoting. False if the matrix is singular. */
    private boolean invert() {
        for (int k = 0; k < count; k++) {
            pivots[k] = k;
            for (int a = k + 1; a < count; a++) {
                pivots[k] = Math.abs(inverse[a][k]) > Math.abs(inverse[pivots[k]][k]) ? a : pivots[k];
            }
            double[] row = inverse[pivots[k]];
            inverse[pivots[k]] = inverse[k];
            inverse[k] = row;
            double factor = 1 / row[k];
            if (!Double.isFinite(factor) || factor == 0) {
                return false;
            }
            row[k] = 1;
            for (int b = 0; b < count; b++) {
                row[b] *= factor;
            }
            for (double[] other : inverse) {
                double multiple = other[k];
                if (other != row && multiple != 0) {
                    other[k] = 0;
                    VectorSpace.addScaled(-multiple, row, other, count);
                }
            }
        }
        for (int k = count - 1; k >= 0; k--) {
            for (double[] row : inverse) {
                double entry = row[k];
                row[k] = row[pivots[k]];
                row[pivots[k]] = entry;
            }
        }
        return true;
    }
}
