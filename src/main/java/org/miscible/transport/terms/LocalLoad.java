package org.miscible.transport.terms;

/** What a solute's local terms add to the load of one subdomain. With its {@link Uptake} u, a volume of rock gains this less u c. */
public final class LocalLoad {
    /** A cell at rest may miss its balance by this share, through round-off. */
    private static final double ROUND_OFF = 1e-15;

    /** Rates for each volume of rock at the nodes: what goes with the mass matrix, and what is lumped. The latter is empty if the solute is linear. */
    public final double[] density;

    public final double[] lumped;

    /** The solute rate that parents and reactions give each cell, whatever its own concentration. */
    public final double[] made;

    /** The solute rate that each cell has gained from those, less what has decayed and reacted, in the step that was settled last. */
    public final double[] gained;

    /** The solute that the lower bound made in each cell, and that the repair could not take back from its content and outflows. */
    public final double[] owed;

    /** Whether any is. */
    public boolean owes;

    /** False if the load is known to be zero. */
    public boolean acts;

    /** The solute rate that is made or reacts, in all cells. */
    public double turnover;

    private final Uptake uptake;
    private final int n;

    LocalLoad(Uptake uptake, int n) {
        this.uptake = uptake;
        this.n = n;
        density = new double[uptake.volumes.length];
        lumped = new double[uptake.ofNode.length];
        made = new double[uptake.ofCell.length];
        gained = new double[made.length];
        owed = new double[made.length];
    }

    void addLumped(double[] load) {
        for (int i = 0; i < lumped.length && acts; i++) {
            load[i] += lumped[i] * uptake.volumes[i];
        }
    }

    /** Whether they leave a cell at a uniform value as it is. */
    boolean keeps(int c, double value) {
        if (!acts) {
            return value == 0 || uptake.total(c) == 0;
        }
        for (int i = c * n; i < (c + 1) * n; i++) {
            if (differ(density[i], uptake.ofCell[c] * value)
                    || (lumped.length > 0 && differ(lumped[i], uptake.ofNode[i] * value))) {
                return false;
            }
        }
        return true;
    }

    private static boolean differ(double given, double taken) {
        return Math.abs(given - taken) > ROUND_OFF * Math.abs(taken);
    }
}
