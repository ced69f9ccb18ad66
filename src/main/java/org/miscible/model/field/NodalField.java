package org.miscible.model.field;

/** A value at each node of each cell, which may jump between cells. */
@FunctionalInterface
public interface NodalField {
    /** {@code corners} holds x, y and z of each of the cell's nodes. */
    double at(int cell, int node, double[] corners);

    record Constant(double value) implements NodalField {
        @Override
        public double at(int cell, int node, double[] corners) {
            return value;
        }
    }
}
