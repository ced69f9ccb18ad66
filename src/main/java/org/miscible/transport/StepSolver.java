package org.miscible.transport;

import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.BoundedSolver;
import org.miscible.bounds.Box;
import org.miscible.bounds.Outcome;
import org.miscible.bounds.VariationalInequality;
import org.miscible.bounds.newton.NewtonSystem;
import org.miscible.bounds.newton.ReducedSpaceNewton;
import org.miscible.bounds.newton.SemismoothNewton;
import org.miscible.bounds.newton.SmoothedActiveSet;
import org.miscible.bounds.newton.TrustRegion;
import org.miscible.bounds.sweeps.ProjectedSor;
import org.miscible.linalg.ConvergenceException;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.ReducedPreconditioner;
import org.miscible.linalg.VectorSpace;
import org.miscible.model.Model;
import org.miscible.model.settings.SolverChoice;
import org.miscible.model.settings.TransportSettings;
import org.miscible.state.Field;
import org.miscible.transport.assembly.TransportOperator;

/**
 * Solves a step's operator, with or without bounds, until two things hold: the natural residual is under the tolerance
 * times the scale of c, and the residuals that are left add up to little enough for the mass budget.
 */
final class StepSolver {
    /** The budget may err by this many tolerances of the mass moved: 8e-7 of it by default. */
    private static final double BUDGET_TOLERANCES = 80;

    /** The same under an isotherm, and where what reacts cannot leave: 4e-10. */
    private static final double STRICT_TOLERANCES = 0.04;

    /** The smallest natural residual, over the scale of c, that is asked for on behalf of the budget. */
    private static final double ROUND_OFF = 1e-14;

    /** The next step aims at this share of the error that the budget allows, and loosens its target by no more than a factor. */
    private static final double BUDGET_AIM = 0.6;

    private static final double MOST_LOOSENING = 2;

    /** With a source, the scale of c is known only after a first solve that reduces the residual this much. */
    private static final double FIRST_REDUCTION = 1e-3;

    /** The fast path takes a solution without bounds as its guess, and needs only a rough one. */
    private static final double GUESS_REDUCTION = 0.1;

    /** Where the bounds cancel a source, c has no size to measure by. This share of what the source would cause stands in. */
    private static final double LOAD_SHARE = 1e-4;

    private final TransportOperator operator;
    private final TransportSettings settings;
    private final boolean steady;
    private final double budgetTolerances;
    private final boolean loaded;
    private final boolean loadedWithin;
    private final VectorSpace space;
    private final double[][] load;
    private final double[][] residual;
    private @Nullable Krylov krylov;
    private double tolerance;
    /** The share of the tolerance that the sweeps aim at from the start, since the last budget needed it. */
    private double tightening = 1;

    private boolean sweeping;

    /** Whether the sweeps have left the residual of x as it stands. */
    private boolean swept;

    private Effort effort = Effort.NONE;

    /** The solvers that need a Krylov basis, which takes more memory than everything but the matrix. */
    private record Krylov(NewtonSystem system, BoundedSolver linear, BoundedSolver bounded) {}

    StepSolver(TransportOperator operator, double[][] load, Model model) {
        this.load = load;
        this.operator = operator;
        settings = model.transport();
        steady = model.timing() == null;
        boolean coupled =
                model.hasLocalTerms() || !model.chemistry().reactions().isEmpty();
        budgetTolerances = model.solute().properties().sorption() != null
                        || (coupled && model.exchanges().isClosed())
                ? STRICT_TOLERANCES
                : BUDGET_TOLERANCES;
        loaded = model.exchanges().hasSoluteSources();
        loadedWithin = !model.exchanges().loads().isEmpty();
        space = operator.space();
        residual = space.subdomains().arrays(s -> new double[0]);
        sharpen(1);
    }

    /** Asks later solves for this share of the tolerance, as far as round-off allows. */
    void sharpen(double share) {
        double asked = settings.tolerance().relative();
        tolerance = Math.min(asked, Math.max(10 * ROUND_OFF, share * asked));
    }

    /** K x − f of the last solution. It may be empty for a subdomain in which it is zero. */
    double[][] residual() {
        return residual;
    }

    Field field() {
        return new Field.Scalars(
                "restart_tightening", () -> new double[] {tightening}, stored -> tightening = stored[0]);
    }

    /** Of the last solve, even if it failed. */
    Effort effort() {
        return effort;
    }

    /**
     * Improves the guess x, which must lie within the box.
     *
     * @param givenScale a size that c has had or is given
     * @param warm whether x solves nearly the same problem; if not, the paper's methods start from the clipped solution
     *     without bounds
     * @param moved the solute rate that counts as moved at the current x and residual
     * @return the tolerance times the scale of c
     */
    double solve(Box box, double[][] x, double givenScale, boolean warm, DoubleSupplier moved) {
        VariationalInequality problem = operator.within(box, load);

        boolean auto = settings.solver() == SolverChoice.AUTO;
        effort = Effort.NONE;
        sweeping = auto && !steady && operator.smoother() instanceof ProjectedSor;
        swept = false;
        double knownScale = loaded && givenScale == 0 ? LOAD_SHARE * sizeOfLoad(problem, x) : givenScale;
        if (krylov != null) {
            krylov.system.reset();
        }
        double target = Math.min(tolerance, Math.max(ROUND_OFF, (sweeping ? tightening : 1) * tolerance)) * knownScale;
        if (target == 0 || (!warm && loadedWithin)) {
            target = Math.max(target, FIRST_REDUCTION * findResidual(problem, x));
        }
        if (!warm && (steady || !auto) && !problem.isLinear()) {
            if (auto) {
                improve(problem.unbounded(), x, Math.max(target, GUESS_REDUCTION * findResidual(problem, x)));
            } else {
                converge(problem.unbounded(), x, knownScale, target, null);
            }
            box.clip(space, x);
            target = tolerance * Math.max(knownScale, space.maxNorm(x));
        }
        return tolerance * converge(problem, x, knownScale, target, moved);
    }

    /** Sets the {@link #residual}, and returns the natural one. */
    double findResidual(VariationalInequality problem, double[][] x) {
        if (sweeping && operator.smoother() instanceof ProjectedSor sor) {
            swept = true;
            return sor.residual(problem, x, residual);
        }
        return problem.residual(x, wholeResidual());
    }

    private double[][] wholeResidual() {
        space.subdomains()
                .forEach(s -> residual[s] = residual[s].length == 0 ? new double[space.length(s)] : residual[s]);
        return residual;
    }

    /** The largest load over its diagonal entry. */
    private double sizeOfLoad(VariationalInequality problem, double[][] x) {
        // A row has its diagonal only once it has been used.
        findResidual(problem, x);
        return space.subdomains().max(s -> {
            InverseDiagonal inverseDiagonal = problem.inverseDiagonal(s);
            double largest = 0;
            for (int i = 0, length = space.length(s); i < length; i++) {
                largest = load[s][i] == 0 ? largest : Math.max(largest, Math.abs(load[s][i] * inverseDiagonal.at(i)));
            }
            return largest;
        });
    }

    /** Returns the scale of c, which is at least the known one. */
    private double converge(
            VariationalInequality problem, double[][] x, double known, double target, @Nullable DoubleSupplier moved) {
        while (true) {
            Outcome outcome = improve(problem, x, target);
            double scale = Math.max(
                    known,
                    space.subdomains().max(s -> operator.isIdle(s) ? 0 : VectorSpace.maxNorm(x[s], space.length(s))));
            if (!outcome.meets(target)) {
                double left = findResidual(problem, x);
                // The target came from a scale that c has outgrown.
                if (left <= ROUND_OFF * scale && target < ROUND_OFF * scale) {
                    tightening = 1;
                    return scale;
                }
                throw failure(left / (scale > 0 ? scale : 1));
            }
            if (target > tolerance * scale && outcome.residual() > tolerance * scale) {
                target = tolerance * scale;
                continue;
            }
            if (moved == null || target <= ROUND_OFF * scale) {
                tightening = 1;
                return scale;
            }
            double error = Math.abs(sumOfResiduals(x, problem.box(), false));
            double allowed = budgetTolerances * tolerance * moved.getAsDouble();
            if (error <= allowed) {
                double room = error > 0 ? Math.min(MOST_LOOSENING, BUDGET_AIM * allowed / error) : MOST_LOOSENING;
                tightening = scale > 0 ? Math.min(1, room * target / (tolerance * scale)) : 1;
                return scale;
            }
            target = Math.max(ROUND_OFF * scale, Math.min(target, outcome.residual()) * 0.5 * allowed / error);
        }
    }

    /** The sum of the residuals at the unknowns that are not constrained, and either are held by a bound of a box or are not. */
    double sumOfResiduals(double[][] x, Box box, boolean held) {
        return space.subdomains().sum(s -> {
            InverseDiagonal inverseDiagonal = operator.inverseDiagonals().get(s);
            double[] r = residual[s];
            double sum = 0;
            for (int i = 0; i < r.length; i++) {
                boolean counts = r[i] != 0 && !inverseDiagonal.isConstrained(i);
                if (counts && box.holds(x[s][i], r[i] * inverseDiagonal.at(i)) == held) {
                    sum += r[i];
                }
            }
            return sum;
        });
    }

    private Outcome improve(VariationalInequality problem, double[][] x, double target) {
        boolean linear = problem.isLinear();
        if (sweeping && operator.smoother() instanceof ProjectedSor sor) {
            Outcome outcome = sor.solve(problem, x, residual, swept, target, limit() / 2);
            swept = true;
            effort = effort.plus(outcome, linear);
            if (outcome.meets(target)) {
                return outcome;
            }
            sweeping = false;
        }
        Outcome outcome =
                (linear ? krylov().linear : krylov().bounded).solve(problem, x, wholeResidual(), target, limit());
        effort = effort.plus(outcome, linear);
        return outcome;
    }

    private int limit() {
        return (int) (settings.tolerance().maxIterations() - effort.iterations());
    }

    private Krylov krylov() {
        if (krylov == null) {
            // Conjugate gradients cannot change their preconditioner on the way.
            boolean far = steady || settings.solver() == SolverChoice.TRUST_REGION;
            Supplier<ReducedPreconditioner> factors = operator::incompleteFactors;
            Supplier<ReducedPreconditioner> levels = operator::multigrid;
            NewtonSystem system = new NewtonSystem(space, far ? List.of(levels, factors) : List.of(factors, levels));
            ReducedSpaceNewton plain = new ReducedSpaceNewton(system, operator.smoother());
            BoundedSolver bounded = switch (settings.solver()) {
                case AUTO -> new SmoothedActiveSet(system, operator.smoother(), plain);
                case REDUCED_SPACE -> plain;
                case SEMISMOOTH -> new SemismoothNewton(system, operator.smoother());
                case TRUST_REGION -> new TrustRegion(system);
            };
            krylov = new Krylov(system, plain, bounded);
        }
        return krylov;
    }

    private ConvergenceException failure(double reached) {
        String name = "transport solver ("
                + settings.solver().name().toLowerCase(Locale.ROOT).replace('_', '-') + ")";
        String remedy = (reached <= tolerance ? "The mass budget needs a smaller residual still. " : "")
                + "Raise transport.max_iterations or transport.tolerance" + (steady ? "." : ", or shorten time.step.");
        return new ConvergenceException(name, (int) effort.iterations(), reached, tolerance, remedy);
    }
}
