package org.miscible.transport;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.Box;
import org.miscible.linalg.ConvergenceException;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.block.BlockMatrix;
import org.miscible.linalg.krylov.Broyden;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.BoundsMethod;
import org.miscible.model.Model;
import org.miscible.model.Scheme;
import org.miscible.model.TransportSettings;
import org.miscible.model.field.NodalField;
import org.miscible.state.Field;
import org.miscible.state.State;

/** The concentration, and its advance by one implicit step under the chosen treatment of the bounds. */
public final class Transport {
    /**
     * The amounts of solute in one step.
     *
     * @param defect what enforcing the bounds added
     * @param repaired what the repair moved
     */
    public record Result(double entered, double left, double defect, double repaired) {
        public static final Result NONE = new Result(0, 0, 0, 0);

        public Result plus(Result other) {
            return new Result(
                    entered + other.entered, left + other.left, defect + other.defect, repaired + other.repaired);
        }
    }

    private static final int MOST_BORE_ITERATIONS = 200;

    /** Below this change of a step, over the scale of c, the tolerance falls in proportion, down to a share of itself. */
    private static final double SETTLED = 1e-4;

    private static final double SETTLED_TOLERANCE = 1e-2;

    private final TransportSettings settings;
    private final Bounds bounds;
    private final VectorSpace nodes;
    private final List<CellTerms> terms;
    private final Equations equations;
    private final @Nullable DirichletConstraints pins;
    private final StepSolver solver;
    private final CellBudget budget;
    private final @Nullable Repair repair;
    private final Bores bores;
    private final Diagnostics diagnostics;
    private final double[][] concentration;
    private final double[][] previous;

    /** A nodal field on its way: the history, the guess, then the solution that has not been accepted yet. */
    private final double[][] candidate;

    private final double[][] unknowns;
    private double assembledRate = Double.NaN;

    /** Room for the history, if a step has to be assembled again while the candidate is in use. */
    private double @Nullable [][] history;

    /** By bore, the concentration from the rock that the last solve was given. */
    private double[] mixture = new double[0];

    /** The change in c that the last solve can tell from none. */
    private double precision;

    private Effort effort = Effort.NONE;
    public double defect;
    private double drawn;
    private double returned;
    private final boolean bdf2;

    public Transport(Model model, Domain domain, Velocity velocity) {
        settings = model.transport();
        bdf2 = model.timing() != null && model.timing().order() == 2;
        nodes = new VectorSpace(domain.cells(), domain.shape().nodes());
        double[][] initial = nodes.createOwned();
        nodes.copy(initialValues(domain, settings.initial()), initial);
        concentration = initial;
        terms = domain.subdomains().map(s -> new CellTerms(model, domain, s, velocity, initial[s]));
        budget = new CellBudget(model, domain, terms, velocity);
        bounds = new Bounds(model, domain, terms, budget.inner.contains(CellBudget.Way.DECAY));
        bores = new Bores(model.wells(), domain, terms, velocity.sources());
        if (settings.scheme().kind() == Scheme.Kind.DG) {
            DiscontinuousEquations discontinuous = new DiscontinuousEquations(model, domain, velocity, terms);
            equations = discontinuous;
            BlockMatrix matrix = discontinuous.matrix();
            repair = settings.bounds() != BoundsMethod.VI_CONSERVATIVE
                    ? null
                    : new Repair(model, domain, matrix, terms, budget, velocity, bores);
        } else {
            ContinuousEquations continuous = new ContinuousEquations(model, domain, velocity, terms);
            continuous.project(concentration);
            equations = continuous;
            repair = null;
        }
        pins = settings.scheme().strong() ? new DirichletConstraints(equations, terms, nodes) : null;
        solver = new StepSolver(equations, model);
        diagnostics =
                new Diagnostics(domain, terms, velocity, budget, bores, equations, bounds::accepted, concentration);
        bounds.start(diagnostics.statistics().max());
        previous = nodes.createOwned();
        candidate = nodes.create();
        unknowns =
                equations.space().equals(nodes) ? candidate : equations.space().create();
        nodes.copy(concentration, previous);
    }

    /** The nodal values of a field. */
    public static double[][] initialValues(Domain domain, NodalField initial) {
        int n = domain.shape().nodes();
        double[][] values = domain.cells().newVector(n);
        domain.subdomains().forEach(s -> {
            double[] corners = new double[3 * n];
            for (int c = 0; c < domain.patch(s).owned(); c++) {
                int cell = domain.patch(s).cell()[c];
                if (!(initial instanceof NodalField.Constant)) {
                    domain.mesh().corners(cell, corners);
                }
                for (int i = 0; i < domain.mesh().shape(cell).nodes(); i++) {
                    values[s][c * n + i] = initial.at(cell, i, corners);
                }
            }
        });
        return values;
    }

    /** The space of nodal fields. */
    public VectorSpace nodes() {
        return nodes;
    }

    /** The nodal values now. */
    public double[][] concentration() {
        return concentration;
    }

    /** The nodal values one step ago. */
    public double[][] previous() {
        return previous;
    }

    /** The nodal values that the last solve gave. */
    public double[][] candidate() {
        return candidate;
    }

    public Diagnostics diagnostics() {
        return diagnostics;
    }

    /** Of the last solve, even if it failed. */
    public Effort effort() {
        return effort;
    }

    /** Of the state. */
    public Box bounds() {
        return bounds.accepted();
    }

    public void restore(double highest) {
        bounds.start(highest);
    }

    /** The concentration that the last two steps predict for the end of the next. Valid until {@link #solve}. */
    public double[][] prediction(Step step) {
        extrapolate(step.ratio(), candidate);
        if (settings.bounds() != BoundsMethod.NONE) {
            bounds.accepted().clip(nodes, candidate);
        }
        return candidate;
    }

    /** Sets a field to cₙ + factor · (cₙ − cₙ₋₁). */
    private void extrapolate(double factor, double[][] field) {
        nodes.subdomains().forEach(s -> {
            double[] now = concentration[s];
            double[] before = previous[s];
            double[] out = field[s];
            for (int i = 0, length = nodes.length(s); i < length; i++) {
                out[i] = now[i] + factor * (now[i] - before[i]);
            }
        });
    }

    /**
     * Solves a step in the current velocity, without changing the state until {@link #accept}. A steady problem that is
     * solved again goes on from its last solution.
     *
     * @param newVelocity false if the velocity is that of the last solve
     * @param budgetShare the part of the initial mass that this step may count as moved, when it bounds its error
     * @param sharpening a factor of at most 1 on the tolerance
     */
    public void solve(Step step, boolean newVelocity, double budgetShare, double sharpening) {
        boolean again = step.isSteady() && assembledRate == 0;
        double fromWells = bores.follow(step.end());
        mixture = bores.mixture(again ? candidate : concentration);
        bores.feed(mixture);
        if (!again) {
            extrapolate(step.memory(), candidate);
        }
        equations.assemble(newVelocity || step.rate() != assembledRate, step.rate(), candidate, step.end());
        assembledRate = step.rate();
        bounds.follow(step.end(), newVelocity, fromWells);
        if (!again) {
            extrapolate(step.ratio(), candidate);
            equations.pick(candidate, unknowns);
        }
        double scale = Math.max(
                step.isSteady() ? (again ? nodes.maxNorm(candidate) : 0) : nodes.maxNorm(concentration),
                nodes.subdomains().max(s -> terms.get(s).largestGivenValue()));
        DoubleSupplier moved = () -> budgetShare / step.implicit() + throughput();
        effort = Effort.NONE;
        solver.sharpen(Math.min(sharpening, step.ratio() > 0 && scale > 0 ? settling(scale) : 1));
        converge(step, scale, again, moved);
        settleBores(step, () -> converge(step, scale, true, moved));
    }

    /**
     * As a run comes to rest its guess meets the tolerance unaided, and the error of the last real solve would stay for good. So
     * the tolerance falls with the change of a step.
     */
    private double settling(double scale) {
        double change = nodes.subdomains().max(s -> {
            double[] now = concentration[s];
            double largest = 0;
            for (int i = 0; i < now.length && largest < SETTLED * scale; i++) {
                largest = Math.max(largest, Math.abs(now[i] - previous[s][i]));
            }
            return largest;
        });
        return Math.max(SETTLED_TOLERANCE, change / (SETTLED * scale));
    }

    private void converge(Step step, double scale, boolean warm, DoubleSupplier moved) {
        if (pins != null) {
            pins.apply(step.end(), unknowns);
        }
        enforced().clip(equations.space(), unknowns);
        try {
            precision = solver.solve(enforced(), unknowns, scale, warm, moved);
        } finally {
            effort = effort.plus(solver.effort());
        }
        publish();
    }

    private void reload(Step step) {
        if (history == null) {
            history = nodes.createOwned();
        }
        extrapolate(step.memory(), history);
        equations.assemble(false, step.rate(), history, step.end());
    }

    /** Solves again until each bore gives out the mixture that it takes in. */
    private void settleBores(Step step, Runnable solveAgain) {
        Broyden broyden = new Broyden();
        for (int iteration = 0; ; iteration++) {
            double[] miss = bores.mixture(candidate);
            VectorSpace.combine(1, mixture, -1, miss, miss.length);
            double size = VectorSpace.maxNorm(miss, miss.length);
            if (size <= precision) {
                return;
            }
            if (iteration == MOST_BORE_ITERATIONS) {
                throw new ConvergenceException(
                        "mixing in the wells",
                        iteration,
                        size,
                        precision,
                        "Raise transport.tolerance, or shorten time.step.");
            }
            // The wellhead's part is left out of a mixture, so zero is always allowed.
            Box allowed = new Box(
                    Math.min(0, enforced().lower()), Math.max(0, enforced().upper()));
            mixture = Arrays.stream(broyden.next(mixture, miss))
                    .map(allowed::clip)
                    .toArray();
            bores.feed(mixture);
            reload(step);
            solveAgain.run();
        }
    }

    private Box enforced() {
        return settings.bounds().solvesInequality() ? bounds.trial() : Box.UNBOUNDED;
    }

    /** Brings the candidate and the pinned faces' rates up to date with the unknowns. */
    private void publish() {
        equations.spread(unknowns, candidate);
        if (pins != null) {
            pins.react(solver.residual());
        }
    }

    private double throughput() {
        publish();
        return nodes.subdomains().sum(s -> terms.get(s).throughput(budget.inner, candidate[s]));
    }

    /** Clips or repairs the last solution, books it and makes it the state. {@code first} is false for a later substep. */
    public Result accept(Step step, boolean first) {
        double made = settings.bounds() == BoundsMethod.CLIP
                ? clip()
                : repair == null ? solver.sumOfResiduals(unknowns, enforced(), true) : 0;
        double drawnNow = bores.delivered(bores.mixture(candidate));
        budget.record(step, equations, candidate);
        Repair.Result repaired = repair == null
                ? Repair.Result.NONE
                : repair.apply(step, enforced(), concentration, candidate, solver.residual(), precision);
        defect = step.amount(made, defect) + repaired.defect();
        drawn = step.amount(drawnNow, drawn) + repaired.crossflow();
        returned = step.amount(bores.delivered(mixture), returned) + repaired.crossflow();
        budget.addToStep(first);
        bounds.accept();
        nodes.copy(concentration, previous);
        nodes.copy(candidate, concentration);
        // Crossflow never leaves the domain. If the bores made or lost any, that shows in the budget.
        return new Result(budget.crossed(-1) - returned, budget.crossed(1) - drawn, defect, repaired.moved());
    }

    /** Returns the rate of solute that clipping adds. */
    private double clip() {
        double leftOver = solver.sumOfResiduals(unknowns, Box.UNBOUNDED, false);
        bounds.trial().clip(equations.space(), unknowns);
        equations.within(bounds.trial()).residual(unknowns, solver.residual());
        publish();
        return solver.sumOfResiduals(unknowns, Box.UNBOUNDED, false) - leftOver;
    }

    public List<Field> fields() {
        int n = nodes.block();
        List<Field> fields = new ArrayList<>(List.of(
                new Field.OnMesh(
                        State.CONCENTRATION,
                        Field.Use.BOTH,
                        Field.Place.NODE,
                        n,
                        Double.NaN,
                        new Field.Vector(concentration)),
                Field.ofCells("restart_concentration", n, previous)));
        fields.addAll(budget.fields());
        if (bdf2) {
            fields.add(new Field.Scalars("restart_crossflow", () -> new double[] {drawn, returned}, stored -> {
                drawn = stored[0];
                returned = stored[1];
            }));
            fields.add(Field.ofCells("restart_amounts_0", budget.ways, budget.solute));
            fields.add(Field.ofCells("restart_amounts_1", budget.ways, budget.fluid));
        }
        return fields;
    }

    public void setDuration(double seconds) {
        budget.duration = seconds > 0 ? seconds : 1;
    }
}
