package org.miscible.flow.darcy;

import java.util.List;
import org.miscible.linalg.VectorSpace;
import org.miscible.state.Field;

/** What the flow solver carries from one solve to the next. It holds on to nothing else of the solver. */
final class Guess {
    /** The last solution, which the solver improves in place. */
    final double[][] solution;

    /** Whether the multigrid of the grid has proved too slow. */
    boolean algebraic;

    private final VectorSpace space;

    /** The solution of the step before; the same array if the flow never changes. */
    private final double[][] previous;

    /** A number that differs between problems whose guesses do not fit each other. */
    private final double signature;

    /** The share of the last step's change that the new step is to repeat; NaN once that step has had a solve. */
    private double ratio = Double.NaN;

    Guess(VectorSpace space, double signature, boolean changes) {
        this.space = space;
        this.signature = signature;
        solution = space.create();
        previous = changes ? space.create() : solution;
    }

    void begin(double ratio) {
        this.ratio = ratio;
    }

    /** The last solution serves again. */
    void keep() {
        if (!Double.isNaN(ratio)) {
            space.copy(solution, previous);
        }
        ratio = Double.NaN;
    }

    /** Moves on to a new step, unless that has been done, and returns whether the solution has changed. */
    boolean extrapolate() {
        double share = ratio;
        if (!(share > 0) || previous == solution) {
            keep();
            return false;
        }
        ratio = Double.NaN;
        space.subdomains().forEach(s -> extrapolate(share, solution[s], previous[s], space.length(s)));
        return true;
    }

    private static void extrapolate(double share, double[] last, double[] before, int length) {
        for (int i = 0; i < length; i++) {
            double value = last[i];
            last[i] = value + share * (value - before[i]);
            before[i] = value;
        }
    }

    List<Field> fields() {
        Field last = new Field.Unknowns("restart_flow_0", space.layout(), solution);
        Field fit = Field.inBudget(() -> signature, this::keepIf);
        Field kind = new Field.Scalars(
                "restart_flow_algebraic", () -> new double[] {algebraic ? 1 : 0}, stored -> algebraic = stored[0] != 0);
        return previous == solution
                ? List.of(last, kind, fit)
                : List.of(last, new Field.Unknowns("restart_flow_1", space.layout(), previous), kind, fit);
    }

    private void keepIf(double stored) {
        if (stored != signature) {
            space.clear(solution);
            space.clear(previous);
        }
    }
}
