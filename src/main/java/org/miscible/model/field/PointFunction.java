package org.miscible.model.field;

/** A value that may vary in space (m) and time (s). */
@FunctionalInterface
public interface PointFunction {

    double at(double x, double y, double z, double t);

    /** The value at the point whose coordinates start at {@code from}. */
    default double at(double[] xyz, int from, double t) {
        return at(xyz[from], xyz[from + 1], xyz[from + 2], t);
    }

    default boolean variesInTime() {
        return true;
    }

    default boolean isZero() {
        return false;
    }

    record Constant(double value) implements PointFunction {
        public static final PointFunction ZERO = new Constant(0);

        @Override
        public double at(double x, double y, double z, double t) {
            return value;
        }

        @Override
        public boolean variesInTime() {
            return false;
        }

        @Override
        public boolean isZero() {
            return value == 0;
        }
    }
}
