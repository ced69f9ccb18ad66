package org.miscible.model.chemistry;

/** S(c): what a kilogram of rock sorbs, in the unit of concentration times L/kg. Without bounds c may be negative, and S is then too. */
public sealed interface Isotherm {
    Isotherm NONE = new Freundlich(0, 1);

    double sorbed(double c);

    /** dS/dc, which may be infinite at zero. {@code sorbed} is S(c). */
    double slope(double c, double sorbed);

    /** The c at which water · c + solid · S(c) is a total. */
    double dissolved(double total, double water, double solid);

    /** S = k cⁿ. */
    record Freundlich(double k, double n) implements Isotherm {
        private static final int MOST_ITERATIONS = 100;

        @Override
        public double sorbed(double c) {
            return c == 0 ? 0 : Math.copySign(k * StrictMath.pow(Math.abs(c), n), c);
        }

        @Override
        public double slope(double c, double sorbed) {
            return c != 0 ? n * sorbed / c : n < 1 ? Double.POSITIVE_INFINITY : n == 1 ? k : 0;
        }

        /** In u = c for n above 1, and u = cⁿ below, the total is convex with a finite slope. Newton's method so falls straight to the root. */
        @Override
        public double dissolved(double total, double water, double solid) {
            if (total == 0 || k * solid == 0) {
                return total / water;
            }
            double size = Math.abs(total);
            double linear = n < 1 ? k * solid : water;
            double curved = n < 1 ? water : k * solid;
            double power = n < 1 ? 1 / n : n;
            double u = Math.min(size / linear, StrictMath.pow(size / curved, 1 / power));
            for (int iteration = 0; iteration < MOST_ITERATIONS && u > 0; iteration++) {
                double part = curved * StrictMath.pow(u, power);
                double fall = (linear * u + part - size) / (linear + power * part / u);
                u -= fall;
                if (fall <= 1e-9 * u) {
                    break;
                }
            }
            return Math.copySign(n < 1 ? StrictMath.pow(u, power) : u, total);
        }
    }

    /** S = capacity · k c / (1 + k c). */
    record Langmuir(double capacity, double k) implements Isotherm {
        @Override
        public double sorbed(double c) {
            return capacity * k * c / (1 + k * Math.abs(c));
        }

        @Override
        public double slope(double c, double sorbed) {
            double filled = 1 + k * Math.abs(c);
            return capacity * k / (filled * filled);
        }

        /** The root of a quadratic, in the form that cancels no digits. */
        @Override
        public double dissolved(double total, double water, double solid) {
            double size = Math.abs(total);
            double linear = water + k * (solid * capacity - size);
            double root = Math.sqrt(linear * linear + 4 * water * k * size);
            return Math.copySign(linear > 0 ? 2 * size / (linear + root) : (root - linear) / (2 * water * k), total);
        }
    }
}
