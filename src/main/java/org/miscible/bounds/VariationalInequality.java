package org.miscible.bounds;

import java.util.List;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.Operator;
import org.miscible.linalg.VectorSpace;

/** The problem: x within the box, with (Kx − f)ᵢ ≥ 0 at the lower bound, ≤ 0 at the upper, and 0 between them. */
public record VariationalInequality(
        VectorSpace space, Operator matrix, List<InverseDiagonal> inverseDiagonals, double[][] load, Box box) {
    public InverseDiagonal inverseDiagonal(int s) {
        return inverseDiagonals.get(s);
    }

    public boolean isLinear() {
        return box.equals(Box.UNBOUNDED);
    }

    public VariationalInequality unbounded() {
        return new VariationalInequality(space, matrix, inverseDiagonals, load, Box.UNBOUNDED);
    }

    /** Sets r = Kx − f, and returns the natural residual, max |x − clip(x − r / diag K)|. */
    public double residual(double[][] x, double[][] r) {
        matrix.apply(x, r);
        return space.subdomains().max(s -> {
            InverseDiagonal inverseDiagonal = inverseDiagonal(s);
            double largest = 0;
            for (int i = 0; i < space.length(s); i++) {
                r[s][i] -= load[s][i];
                largest = Math.max(largest, Math.abs(box.natural(x[s][i], r[s][i] * inverseDiagonal.at(i))));
            }
            return largest;
        });
    }

    /** x = clip(from + length · direction). */
    public void project(double[][] from, double length, double[][] direction, double[][] x) {
        space.subdomains().forEach(s -> {
            for (int i = 0; i < space.length(s); i++) {
                x[s][i] = box.clip(from[s][i] + length * direction[s][i]);
            }
        });
    }

    /**
     * In one subdomain, marks the unknowns that are neither constrained nor pressed against a bound with 1, and sets their
     * Jacobi steps. Returns the sum of the squares of the natural residuals.
     */
    public double reduce(int s, double[] x, double[] r, double[] free, double[] step) {
        InverseDiagonal inverseDiagonal = inverseDiagonal(s);
        double sum = 0;
        for (int i = 0; i < space.length(s); i++) {
            double scaled = r[i] * inverseDiagonal.at(i);
            boolean held = inverseDiagonal.isConstrained(i)
                    || (x[i] == box.lower() && scaled > 0)
                    || (x[i] == box.upper() && scaled < 0);
            free[i] = held ? 0 : 1;
            step[i] = held ? 0 : -scaled;
            double natural = box.natural(x[i], scaled);
            sum += natural * natural;
        }
        return sum;
    }
}
