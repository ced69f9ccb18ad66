package org.miscible.chemistry;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.miscible.model.Chemistry;
import org.miscible.model.InputException;
import org.miscible.model.chemistry.Reaction;
import org.miscible.model.field.PointFunction;

/** The rates of the reactions at one point, for one thread. No concentration counts as less than zero. */
final class Rates {
    /** A rate that does not vanish with a reactant is faded out below this share of the reactant's scale. */
    private static final double EXHAUSTED = 1e-4;

    /** A negative rate is no fault if a concentration lies within this share of its scale of where the rate is not. */
    private static final double OVERSHOOT = 1e-4;

    /** By species. */
    final double[] concentrations;

    private final double[] scales;
    private final List<Reaction> reactions;
    private final List<String> names;
    private final PointFunction[] laws;
    private final int[][] reactants;
    private final boolean[][] read;
    private final double[] xyz = new double[3];
    private double time;

    /** {@code scales} are those of the concentrations, by species, and may change. */
    Rates(Chemistry chemistry, double[] scales) {
        this.scales = scales;
        reactions = chemistry.kinetic();
        names = chemistry.names();
        concentrations = new double[scales.length];
        laws = reactions.stream()
                .map(reaction -> Objects.requireNonNull(reaction.rate()).over(concentrations))
                .toArray(PointFunction[]::new);
        reactants = reactions.stream().map(Reaction::reactants).toArray(int[][]::new);
        read = new boolean[laws.length][scales.length];
        for (int j = 0; j < laws.length; j++) {
            for (int k = 0; k < scales.length; k++) {
                read[j][k] = reactions.get(j).change()[k] < 0
                        || Objects.requireNonNull(reactions.get(j).rate()).reads(k);
            }
        }
    }

    /** False if a rate does not depend on a species. */
    boolean reads(int reaction, int species) {
        return read[reaction][species];
    }

    void moveTo(double[] corners, int node, double time) {
        System.arraycopy(corners, 3 * node, xyz, 0, 3);
        this.time = time;
    }

    /** A solver may try concentrations at which a formula means nothing. Its rate is zero there, and only {@link #check} objects. */
    double of(int reaction) {
        double given = laws[reaction].at(xyz, 0, time);
        if (!(given > 0 && given < Double.POSITIVE_INFINITY)) {
            return 0;
        }
        double rate = given;
        for (int k : reactants[reaction]) {
            double lacking = 1 - concentrations[k] / (EXHAUSTED * scales[k]);
            if (lacking > 0) {
                double without = with(reaction, k, 0);
                rate *= without > 0 ? 1 - lacking * lacking * Math.min(1, without / given) : 1;
            }
        }
        return rate;
    }

    private double with(int reaction, int species, double value) {
        double own = concentrations[species];
        concentrations[species] = value;
        double rate = laws[reaction].at(xyz, 0, time);
        concentrations[species] = own;
        return rate;
    }

    /** Fails if a rate is negative or no number. */
    void check() {
        for (int j = 0; j < laws.length; j++) {
            double rate = laws[j].at(xyz, 0, time);
            if (!Double.isFinite(rate) || (rate < 0 && !isNearlyValid(j))) {
                Reaction.RateLaw law = Objects.requireNonNull(reactions.get(j).rate());
                String where = String.format(
                        Locale.ROOT, " at (%.6g, %.6g, %.6g) and t = %.6g s", xyz[0], xyz[1], xyz[2], time);
                throw new InputException(law.fault(rate, names, concentrations, where)).at(law.place());
            }
        }
    }

    private boolean isNearlyValid(int reaction) {
        for (int k = 0; k < scales.length; k++) {
            double slack = OVERSHOOT * scales[k];
            if (with(reaction, k, concentrations[k] + slack) >= 0
                    || with(reaction, k, Math.max(0, concentrations[k] - slack)) >= 0) {
                return true;
            }
        }
        return false;
    }
}
