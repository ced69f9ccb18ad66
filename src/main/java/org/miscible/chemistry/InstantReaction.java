package org.miscible.chemistry;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.miscible.linalg.VectorSpace;
import org.miscible.model.Model;
import org.miscible.model.Solute;
import org.miscible.model.Step;
import org.miscible.model.chemistry.Reaction;
import org.miscible.model.exchange.CleanExchanges;
import org.miscible.model.exchange.Exchanges;
import org.miscible.model.field.NodalField;
import org.miscible.model.settings.BoundsMethod;
import org.miscible.model.settings.TransportSettings;
import org.miscible.transport.Transport;
import org.miscible.transport.assembly.TransportOperator;

/**
 * A reaction whose two reactants never meet. Its species move alike, so their amounts before any reaction are invariants, and are what their
 * {@link Transport}s carry, each within its bounds. The extent at a node is then all that the scarcer reactant allows.
 */
public final class InstantReaction {
    public final Reaction reaction;

    /** Takes the extent for a solute that nothing supplies, to book what it carries. Each species' amounts are its invariant's plus a multiple of these. */
    public final Transport extent;

    private final List<Transport> invariants;
    private final int first;
    private final int second;
    private final VectorSpace nodes;
    private final double[][] scratch;

    /** {@code invariants} are by species, and those of the reaction share the operator. */
    InstantReaction(Reaction reaction, List<Transport> invariants, TransportOperator operator) {
        this.reaction = reaction;
        this.invariants = invariants;
        first = reaction.reactants()[0];
        second = reaction.reactants()[1];
        extent = new Transport(modelOfExtent(), operator);
        nodes = extent.nodes();
        scratch = nodes.create();
    }

    private Model modelOfExtent() {
        Model model = invariants.get(first).model;
        NodalField one = model.solute().initial();
        NodalField other = invariants.get(second).model.solute().initial();
        Solute solute = new Solute(
                (cell, node, corners) -> extentOf(one.at(cell, node, corners), other.at(cell, node, corners)),
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY,
                false,
                model.solute().properties(),
                model.solute().unit());
        TransportSettings given = model.transport();
        TransportSettings unbounded =
                new TransportSettings(given.scheme(), BoundsMethod.NONE, given.solver(), given.tolerance());
        Exchanges clean = CleanExchanges.of(model.exchanges(), model.mesh());
        return new Model(
                model.mesh(),
                model.medium(),
                model.fluid(),
                solute,
                clean,
                model.flow(),
                unbounded,
                model.timing(),
                model.probes(),
                model.chemistry(),
                model.speciesNumber());
    }

    private double extentOf(double ofFirst, double ofSecond) {
        return Math.min(ofFirst / -reaction.change()[first], ofSecond / -reaction.change()[second]);
    }

    private void findExtent(double[] ofFirst, double[] ofSecond, double[] into, int length) {
        for (int i = 0; i < length; i++) {
            into[i] = extentOf(ofFirst[i], ofSecond[i]);
        }
    }

    private void findExtent(double[][] ofFirst, double[][] ofSecond) {
        nodes.subdomains().forEach(s -> findExtent(ofFirst[s], ofSecond[s], scratch[s], nodes.length(s)));
    }

    /** Follows the invariants, which have been solved for a step. */
    void solve(Step step) {
        findExtent(invariants.get(first).solution(), invariants.get(second).solution());
        extent.impose(step, scratch);
        if (extent.stagnant() != null) {
            nodes.subdomains()
                    .forEach(s -> findExtent(
                            stagnant(invariants.get(first), s),
                            stagnant(invariants.get(second), s),
                            stagnant(extent, s),
                            nodes.length(s)));
        }
    }

    private static double[] stagnant(Transport transport, int s) {
        return Objects.requireNonNull(transport.local(s).stagnant).values();
    }

    /** Sets a species' nodal values from those of its invariant and of the extent. */
    public void combine(int species, double[][] invariant, double[][] ofExtent, double[][] into) {
        double change = reaction.change()[species];
        Transport own = invariants.get(species);
        boolean bounded = own.model.transport().bounds() != BoundsMethod.NONE;
        nodes.subdomains().forEach(s -> {
            for (int i = 0, length = nodes.length(s); i < length; i++) {
                // The scarcer reactant is gone, and not left with round-off.
                boolean gone = change < 0
                        && (invariant[s][i] / -change == ofExtent[s][i]
                                || (bounded && invariant[s][i] / -change < ofExtent[s][i]));
                into[s][i] = gone ? 0 : invariant[s][i] + change * ofExtent[s][i];
            }
        });
    }

    /** A species' values, from a nodal field of each invariant. They last until the next call or solve. */
    double[][] of(int species, Function<Transport, double[][]> field) {
        findExtent(field.apply(invariants.get(first)), field.apply(invariants.get(second)));
        combine(species, field.apply(invariants.get(species)), scratch, scratch);
        return scratch;
    }
}
