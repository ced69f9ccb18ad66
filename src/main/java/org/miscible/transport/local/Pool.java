package org.miscible.transport.local;

/**
 * A solute in the flowing or the stagnant water of one subdomain, as reactions see it. Amounts and rates are for each volume of rock.
 * The equations take the rate of reaction at a node to be source − slope · c.
 */
public abstract class Pool {
    /** By node. Both are empty unless reactions change the solute. */
    public final double[] source;

    public final double[] slope;

    /** For the next equations: the same, and the concentration about which they are linear. */
    private final double[] nextSource;

    private final double[] nextSlope;
    final double[] nextPoint;

    /**
     * By node, how far the repair has raised the concentration. Rates do not see that, since a fast one would ask for more than
     * the equations bring to the node.
     */
    public final double[] lift;

    Pool(int nodes, boolean reacts) {
        source = new double[reacts ? nodes : 0];
        slope = new double[source.length];
        nextSource = new double[source.length];
        nextSlope = new double[source.length];
        nextPoint = new double[source.length];
        lift = new double[source.length];
    }

    /** The nodal concentrations of the step that was settled last. */
    public abstract double[] values();

    /** Those of the state. */
    public abstract double[] state();

    /** The share of cell c's volume that this water fills. */
    public abstract double water(int c);

    /** The amount at node i of cell c for a concentration, as the settled equations had it. */
    abstract double total(int c, int i, double concentration);

    /** Their amount there. */
    public final double total(int c, int i) {
        return total(c, i, values()[i]);
    }

    /** The same without the lift. */
    public final double reacting(int c, int i) {
        return total(c, i, values()[i] - lift[i]);
    }

    /** The amount at a concentration. */
    public abstract double totalAt(int c, double concentration);

    public abstract double concentration(int c, double total);

    /** How fast the amount rises with the concentration. */
    public abstract double capacity(int c, double concentration);

    /** The rate at which a cell's amounts are traded with its surroundings, in 1/s. */
    public abstract double renewal(int c);

    /** Proposes to make the rate linear about a concentration, beyond which it falls by a slope. */
    public final void propose(int i, double concentration, double rate, double fall) {
        nextSource[i] = rate + fall * (concentration + lift[i]);
        nextSlope[i] = fall;
        nextPoint[i] = concentration;
    }

    /** Gives the next equations what has been proposed. */
    public void adopt() {
        System.arraycopy(nextSource, 0, source, 0, source.length);
        System.arraycopy(nextSlope, 0, slope, 0, slope.length);
    }

    /** The rate of reaction at a node, as the settled equations had it. */
    public final double reacted(int i) {
        return source[i] - slope[i] * values()[i];
    }
}
