package org.miscible.bounds.newton;

import org.miscible.bounds.Box;
import org.miscible.bounds.Smoother;
import org.miscible.bounds.VariationalInequality;
import org.miscible.linalg.InverseDiagonal;

/**
 * Newton's method on the Fischer-Burmeister form of the inequality, with a projected Armijo search (Munson, Facchinei,
 * Ferris, Fischer and Kanzow, 2001). With φ(a, b) = a + b − √(a² + b²), which is zero just where a, b ≥ 0 and ab = 0,
 * the equations are Φ = φ(x − lower, −φ(upper − x, −r)) = 0, for r the residual over its diagonal entry.
 */
public final class SemismoothNewton extends ProjectedNewton {
    /** With less freedom than this, an unknown's equation no longer feels the others. */
    private static final double LEAST_FREEDOM = 1e-10;

    /** The steps of the unknowns that are eliminated from the linear system. */
    private final double[][] direct;

    public SemismoothNewton(NewtonSystem system, Smoother smoother) {
        super(system, smoother);
        direct = space.create();
    }

    /** Written so that nothing cancels. */
    private static double fischer(double a, double b, double root) {
        return a + b > 0 ? 2 * a * b / (a + b + root) : a + b - root;
    }

    /** ∂φ/∂a. At the kink any value from the unit circle will do. */
    private static double slope(double a, double root) {
        return root > 0 ? 1 - a / root : 1 - Math.sqrt(0.5);
    }

    @Override
    double linearise(VariationalInequality problem, int s, double[] x, double[] r) {
        Box box = problem.box();
        InverseDiagonal inverseDiagonal = problem.inverseDiagonal(s);
        double sum = 0;
        for (int i = 0; i < space.length(s); i++) {
            // Φ, and its derivatives by x and by r.
            double value = r[i] * inverseDiagonal.at(i);
            double byX = 0;
            double byR = 1;
            if (box.upper() < Double.POSITIVE_INFINITY) {
                double room = box.upper() - x[i];
                double root = Math.sqrt(room * room + value * value);
                byX = slope(room, root);
                byR = slope(-value, root);
                value = -fischer(room, -value, root);
            }
            if (box.lower() > Double.NEGATIVE_INFINITY) {
                double room = x[i] - box.lower();
                double root = Math.sqrt(room * room + value * value);
                byX = slope(room, root) + slope(value, root) * byX;
                byR *= slope(value, root);
                value = fischer(room, value, root);
            }
            double freedom = byR / (byX + byR);
            boolean eliminated = freedom < LEAST_FREEDOM || inverseDiagonal.isConstrained(i);
            system.freedom[s][i] = eliminated ? 0 : freedom;
            system.load[s][i] = eliminated ? 0 : -value / (byX + byR);
            direct[s][i] = eliminated ? -value / (byX + byR) : 0;
            sum += value * value;
        }
        return sum;
    }

    @Override
    void complete() {
        space.addScaled(1, direct, system.direction);
    }
}
