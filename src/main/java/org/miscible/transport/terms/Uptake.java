package org.miscible.transport.terms;

/** What a solute's local terms add to the matrix of one subdomain: rates for each volume of rock and unit of concentration, in 1/s. */
public final class Uptake {
    /** ∫ Nᵢ for each node, in m³. */
    public final double[] volumes;

    /** What multiplies each cell's mass matrix. */
    public final double[] ofCell;

    /** What multiplies each node's volume, on the diagonal. Empty if the solute is linear. */
    public final double[] ofNode;

    /** By cell, the mean diagonal of advection and dispersion in the same unit; zero for a row that is not assembled. Empty as above. */
    public final double[] mixing;

    private final int n;

    Uptake(double[] volumes, int n, boolean nonlinear) {
        this.volumes = volumes;
        this.n = n;
        ofCell = new double[volumes.length / n];
        ofNode = new double[nonlinear ? volumes.length : 0];
        mixing = new double[nonlinear ? ofCell.length : 0];
    }

    /** Of a node, on the diagonal alone. */
    public double lumped(int i) {
        return ofNode.length == 0 ? 0 : ofNode[i] * volumes[i];
    }

    /** All that a cell takes up at a concentration of one, in m³/s. */
    public double total(int c) {
        double sum = 0;
        for (int i = c * n; i < (c + 1) * n; i++) {
            sum += ofCell[c] * volumes[i] + lumped(i);
        }
        return sum;
    }

    /** Adds the nodes' part to a cell's block. */
    public void addToDiagonal(int c, double[] block, int at) {
        for (int i = 0; i < n && ofNode.length > 0; i++) {
            block[at + i * (n + 1)] += lumped(c * n + i);
        }
    }

    /** Reads a cell's {@link #mixing} off its block, which has no part of the nodes yet, and has so much for each volume from the mass matrix. */
    public void findMixing(int c, double[] block, int at, double fromMass) {
        if (mixing.length > 0) {
            double trace = 0;
            double volume = 0;
            for (int i = 0; i < n; i++) {
                trace += volumes[c * n + i] > 0 ? Math.abs(block[at + i * (n + 1)]) : 0;
                volume += volumes[c * n + i];
            }
            mixing[c] = Math.max(0, trace / volume - fromMass);
        }
    }
}
