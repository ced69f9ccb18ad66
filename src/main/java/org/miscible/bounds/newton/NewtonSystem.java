package org.miscible.bounds.newton;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.miscible.bounds.VariationalInequality;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.Operator;
import org.miscible.linalg.ReducedPreconditioner;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.krylov.Gmres;

/**
 * The linear system of an active-set or Newton iteration, solved by GMRES. With φ each unknown's freedom and K̃ the
 * matrix with its rows divided by the diagonal, it is (φ K̃ + 1 − φ) d = b; b is zero where φ is.
 *
 * <p>Of several preconditioners, the next is tried when one does poorly, and the best is kept.
 */
public final class NewtonSystem {
    private static final int RESTART = 30;

    /** A restart cycle that leaves more than this share of the residual does poorly. */
    private static final double POOR = 0.05;

    /** The product with a basis vector may err by this share of the residual that a solve is to leave. */
    private static final double ROUGH = 0.05;

    final VectorSpace space;
    final double[][] freedom;
    final double[][] load;
    final double[][] direction;

    private final List<Supplier<ReducedPreconditioner>> makers;
    private final Map<Integer, ReducedPreconditioner> made = new HashMap<>();

    /** What each preconditioner left of the residual in its last whole cycle; zero if it has not been tried. */
    private final double[] left;

    private final Gmres gmres;
    private final double[][] scaled;
    private final double[][] update;
    private int current;

    public NewtonSystem(VectorSpace space, List<Supplier<ReducedPreconditioner>> preconditioners) {
        this.space = space;
        makers = preconditioners;
        left = new double[makers.size()];
        gmres = new Gmres(space, RESTART);
        freedom = space.create();
        load = space.create();
        direction = space.create();
        scaled = space.create();
        update = space.create();
    }

    /** Forgets what it has made and learnt, so that a solve depends on no earlier one. */
    public void reset() {
        made.clear();
        Arrays.fill(left, 0);
        current = 0;
    }

    /** The current one, which is made when first needed. */
    ReducedPreconditioner preconditioner() {
        return made.computeIfAbsent(current, k -> makers.get(k).get());
    }

    /** Reduces the residual's 2-norm by a factor, uses up the load, and returns the iterations. */
    int solve(VariationalInequality problem, double reduction, int limit) {
        Operator matrix = (in, out) -> {
            if (!preconditioner().multiplyResult(in, out, ROUGH * reduction)) {
                problem.matrix().apply(in, out);
            }
            scaleRows(problem, in, out);
        };
        Operator inverse = (in, out) -> {
            space.subdomains().forEach(s -> unscaleRows(s, problem.inverseDiagonal(s), in[s]));
            preconditioner().apply(scaled, out);
        };
        double norm = space.norm(load);
        double target = reduction * norm;
        space.clear(direction);
        int iterations = 0;
        preconditioner().prepare(freedom);
        while (true) {
            Gmres.Result cycle =
                    gmres.solve(matrix, inverse, load, update, target, Math.min(RESTART, limit - iterations));
            iterations += Math.max(1, cycle.iterations());
            boolean sound = cycle.residual() <= norm;
            if (sound) {
                space.addScaled(1, update, direction);
            }
            if (cycle.residual() <= target || iterations >= limit) {
                return iterations;
            }
            left[current] = sound ? cycle.residual() / norm : 1;
            if (sound) {
                problem.matrix().apply(update, scaled);
                scaleRows(problem, update, scaled);
                space.addScaled(-1, scaled, load);
                norm = space.norm(load);
            }
            int best = IntStream.range(0, left.length)
                    .reduce((a, b) -> left[b] < left[a] ? b : a)
                    .orElseThrow();
            if (left[best] > 0.9999) {
                return iterations;
            }
            if (left[current] > POOR && best != current) {
                current = best;
                preconditioner().prepare(freedom);
            }
        }
    }

    private void scaleRows(VariationalInequality problem, double[][] in, double[][] out) {
        space.subdomains().forEach(s -> scaleRows(s, problem.inverseDiagonal(s), in[s], out[s]));
    }

    private void scaleRows(int s, InverseDiagonal inverseDiagonal, double[] in, double[] out) {
        double[] free = freedom[s];
        for (int i = 0, length = space.length(s); i < length; i++) {
            out[i] = free[i] * inverseDiagonal.at(i) * out[i] + (1 - free[i]) * in[i];
        }
    }

    private void unscaleRows(int s, InverseDiagonal inverseDiagonal, double[] in) {
        double[] free = freedom[s];
        double[] out = scaled[s];
        for (int i = 0, length = space.length(s); i < length; i++) {
            out[i] = free[i] == 0 ? 0 : in[i] / (free[i] * inverseDiagonal.at(i));
        }
    }
}
