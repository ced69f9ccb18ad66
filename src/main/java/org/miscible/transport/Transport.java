package org.miscible.transport;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.Box;
import org.miscible.flow.FlowField;
import org.miscible.linalg.ConvergenceException;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.block.BlockMatrix;
import org.miscible.linalg.krylov.Broyden;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.exchange.SourceZone;
import org.miscible.model.settings.BoundsMethod;
import org.miscible.state.Field;
import org.miscible.state.State;
import org.miscible.transport.assembly.DirichletConstraints;
import org.miscible.transport.assembly.TransportOperator;
import org.miscible.transport.assembly.ZoneConstraints;
import org.miscible.transport.budget.CellBudget;
import org.miscible.transport.budget.Diagnostics;
import org.miscible.transport.budget.RetainedSolute;
import org.miscible.transport.budget.TermBudget;
import org.miscible.transport.repair.Repair;
import org.miscible.transport.terms.Bores;
import org.miscible.transport.terms.SoluteTerms;
import org.miscible.transport.terms.Way;

/** One solute, and its advance by one implicit step under the chosen treatment of the bounds. */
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

    /** How the names start of the fields without which BDF2 takes one step of first order. */
    public static final String LAST_AMOUNTS = "restart_amounts_";

    private static final int MOST_BORE_ITERATIONS = 200;

    /** Below this change of a step, over the scale of c, the tolerance falls in proportion, down to a share of itself. */
    private static final double SETTLED = 1e-4;

    private static final double SETTLED_TOLERANCE = 1e-2;

    public final SoluteState state;
    private final Model model;
    private final Bounds bounds;
    private final VectorSpace nodes;
    private final List<SoluteTerms> terms;
    private final TransportOperator operator;
    private final @Nullable DirichletConstraints constraints;
    private final @Nullable ZoneConstraints zones;
    private final StepSolver solver;
    private final CellBudget budget;
    private final @Nullable Repair repair;
    private final Bores bores;
    private final Diagnostics diagnostics;
    private final TermBudget termBudget;

    // Four nodal fields that share one array. Each ends when the next is written.
    private final double[][] prediction;
    private final double[][] history;
    private final double[][] guess;
    private final double[][] solution;

    /** Room for the history, if the load has to be found again while the solution is in use. */
    private double @Nullable [][] spareHistory;

    /** x and f. Where the unknowns are the nodes, x is that one array too. */
    private final double[][] unknowns;

    private final double[][] load;
    private boolean solvedBefore;

    /** By bore, the concentration from the rock that the last solve was given. */
    private double[] mixture = new double[0];

    /** The change in c that the last solve can tell from none. */
    private double precision;

    private Effort effort = Effort.NONE;

    /** For a model's solute. The operator may be that of another with the same properties. */
    public Transport(Model model, TransportOperator operator) {
        if (!model.solute().properties().equals(operator.model.solute().properties())) {
            throw new IllegalArgumentException("solutes with other properties cannot share an operator");
        }
        this.model = model;
        this.operator = operator;
        Domain domain = operator.domain;
        nodes = new VectorSpace(domain.cells(), domain.nodes());
        double[][] shared = SoluteState.sample(domain, model.solute().initial());
        terms = domain.subdomains().map(s -> new SoluteTerms(model, operator.cells.get(s), shared[s]));
        operator.project(shared);
        boolean holds = !model.exchanges().of(SourceZone.Held.class).isEmpty();
        zones = holds ? ZoneConstraints.of(operator, terms, nodes) : null;
        if (zones != null) {
            zones.start(shared);
        }
        state = new SoluteState(nodes, shared, operator.arrays);
        nodes.clear(shared);
        prediction = shared;
        history = shared;
        guess = shared;
        solution = shared;
        VectorSpace space = operator.space();
        unknowns = space.equals(nodes) ? shared : space.create();
        load = space.equals(nodes)
                ? domain.subdomains().arrays(s -> operator.arrays.uniform(nodes.length(s), 0))
                : space.create();
        budget = new CellBudget(model, operator, terms);
        bounds = new Bounds(model, domain, terms, budget.inner.contains(Way.DECAY));
        bores = new Bores(model.exchanges(), domain, terms, operator.flow);
        boolean repairs = model.transport().bounds() == BoundsMethod.VI_CONSERVATIVE;
        repair = repairs && operator.matrix() instanceof BlockMatrix matrix
                ? new Repair(operator, matrix, terms, budget, bores)
                : null;
        constraints = model.transport().scheme().strong() ? new DirichletConstraints(operator, terms, nodes) : null;
        solver = new StepSolver(operator, load, model);
        diagnostics = new Diagnostics(budget, bores, bounds::accepted, state.concentration);
        termBudget = new TermBudget(model, budget, bores);
        bounds.start(diagnostics.statistics().highest());
    }

    /** The space of nodal fields. */
    public VectorSpace nodes() {
        return nodes;
    }

    public Diagnostics diagnostics() {
        return diagnostics;
    }

    public TermBudget termBudget() {
        return termBudget;
    }

    /** Whether a zone holds cell c of subdomain s, in the step that was solved last. */
    public boolean isHeld(int s, int c) {
        return zones != null && operator.cells.get(s).held.holds(c);
    }

    /** Of the last solve, even if it failed. */
    public Effort effort() {
        return effort;
    }

    /** Of the state. */
    public Box bounds() {
        return bounds.accepted();
    }

    /** Lets a task write to the {@link #fields} and to those of the flow, whose water the cells then hold. */
    public void restore(Runnable task) {
        state.restore(task);
        nodes.subdomains().forEach(s -> operator.cells.get(s).followWater());
    }

    /** Goes on from a restored concentration that has been as high as a value. */
    public void restored(double highest) {
        bounds.start(highest);
    }

    /** The concentration that the last two steps predict for the end of the next. Valid until {@link #solve}. */
    public double[][] prediction(Step step) {
        state.extrapolate(step.ratio(), prediction);
        if (model.transport().bounds() != BoundsMethod.NONE) {
            bounds.accepted().clip(nodes, prediction);
        }
        return prediction;
    }

    /**
     * Solves a step in the current flow, without changing the state until {@link #accept}. A steady problem that is
     * solved again goes on from its last solution.
     *
     * @param budgetShare the part of the initial mass that this step may count as moved, when it bounds its error
     * @param sharpening a factor of at most 1 on the tolerance
     * @return the nodal values, which last until the next prediction or solve
     */
    public double[][] solve(Step step, double budgetShare, double sharpening) {
        boolean again = step.isSteady() && solvedBefore;
        solvedBefore = true;
        FlowField flow = operator.flow;
        double fromWells = bores.follow(step.end());
        nodes.subdomains().forEach(s -> {
            terms.get(s).setLevel(state.level(s));
            if (budget.retained != null) {
                budget.retained.offer(
                        s, step, model.transport().bounds() == BoundsMethod.NONE ? Box.UNBOUNDED : bounds.accepted());
            }
            if (!flow.exchanges().isEmpty()) {
                terms.get(s).bring(flow.exchangeFlows(s), bores.fromHeads, step.end());
            }
        });
        mixture = bores.mixture(again ? solution : state.concentration);
        bores.feed(mixture);
        operator.follow(step);
        // A steady problem has no storage, and so no use for a history.
        if (!again) {
            state.findHistory(step, operator.cells, history);
        }
        operator.assemble(step, terms, history, load);
        bounds.follow(flow, fromWells, step.end());
        if (!again) {
            state.guess(step, guess);
            operator.pick(guess, unknowns);
        }
        double known = Math.max(
                step.isSteady() ? (again ? nodes.maxNorm(solution) : 0) : state.largest(),
                nodes.subdomains().max(s -> terms.get(s).largestGivenValue(step.end())));
        // Once the last solute has gone, only the guess has a size, and its error never gets small beside itself.
        double scale = known == 0 && step.ratio() > 0 ? operator.space().maxNorm(unknowns) : known;
        DoubleSupplier moved = () -> budgetShare / step.implicit() + throughput();
        effort = Effort.NONE;
        solver.sharpen(Math.min(sharpening, step.ratio() > 0 && scale > 0 ? settling(scale) : 1));
        converge(step, scale, again, moved);
        settleBores(step, () -> converge(step, scale, true, moved));
        return solution;
    }

    /**
     * As a run comes to rest its guess meets the tolerance unaided, and the error of the last real solve would stay for good. So
     * the tolerance falls with the change of a step.
     */
    private double settling(double scale) {
        return Math.max(SETTLED_TOLERANCE, state.lastChange(SETTLED * scale) / (SETTLED * scale));
    }

    private void converge(Step step, double scale, boolean warm, DoubleSupplier moved) {
        if (constraints != null) {
            constraints.apply(step.end(), unknowns);
        }
        if (zones != null) {
            zones.apply(step.end(), unknowns);
        }
        enforced().clip(operator.space(), unknowns);
        try {
            precision = solver.solve(enforced(), unknowns, scale, warm, moved);
        } finally {
            effort = effort.plus(solver.effort());
        }
        publish();
    }

    private void reload(Step step) {
        if (spareHistory == null) {
            spareHistory = nodes.createOwned();
        }
        state.findHistory(step, operator.cells, spareHistory);
        operator.assemble(step, terms, spareHistory, load);
    }

    /** Solves again until each bore gives out the mixture that it takes in. */
    private void settleBores(Step step, Runnable solveAgain) {
        Broyden broyden = new Broyden();
        for (int iteration = 0; ; iteration++) {
            double[] miss = bores.mixture(solution);
            VectorSpace.combine(1, mixture, -1, miss, miss.length);
            double size = VectorSpace.maxNorm(miss, miss.length);
            if (size <= precision) {
                return;
            }
            if (iteration == MOST_BORE_ITERATIONS) {
                String remedy = "Raise transport.tolerance, or shorten time.step.";
                throw new ConvergenceException("mixing in the wells", iteration, size, precision, remedy);
            }
            // The wellhead's part is left out of a mixture, so zero is always allowed.
            Box box = enforced();
            Box allowed = new Box(Math.min(0, box.lower()), Math.max(0, box.upper()));
            double[] next = broyden.next(mixture, miss);
            mixture = Arrays.stream(next).map(allowed::clip).toArray();
            bores.feed(mixture);
            reload(step);
            solveAgain.run();
        }
    }

    private Box enforced() {
        return model.transport().bounds().solvesInequality() ? bounds.trial() : Box.UNBOUNDED;
    }

    /** Brings the solution, and the rates of Dirichlet faces and held zones, up to date with the unknowns. */
    private void publish() {
        operator.spread(unknowns, solution);
        if (constraints != null) {
            constraints.react(solver.residual(), zones);
        }
        if (zones != null) {
            zones.react(solver.residual());
        }
    }

    private double throughput() {
        publish();
        return nodes.subdomains().sum(s -> terms.get(s).throughput(budget.inner, solution[s]));
    }

    /** Clips or repairs the last solution, books it and makes it the state. {@code first} is false for a later substep. */
    public Result accept(Step step, boolean first) {
        state.learn(step, solution, precision, operator::isIdle);
        double made = model.transport().bounds() == BoundsMethod.CLIP
                ? clip()
                : repair == null ? solver.sumOfResiduals(unknowns, enforced(), true) : 0;
        double drawn = bores.delivered(bores.mixture(solution));
        budget.record(step, solution);
        termBudget.measure(solution);
        Repair.Result repaired = repair == null
                ? Repair.Result.NONE
                : budget.correct(() ->
                        repair.apply(step, enforced(), state.concentration, solution, solver.residual(), precision));
        state.defect = step.amount(made, state.defect) + repaired.defect();
        state.drawn = step.amount(drawn, state.drawn) + repaired.crossflow();
        state.returned = step.amount(bores.delivered(mixture), state.returned) + repaired.crossflow();
        budget.addToStep(first);
        bounds.accept();
        if (model.mesh().grid().isEmpty()) {
            nodes.subdomains().forEach(s -> operator.cells.get(s).clearPadding(solution[s]));
        }
        state.advance(solution);
        // Crossflow never leaves the domain. If the bores made or lost any, that shows in the budget.
        double entered = budget.crossed(-1) - state.returned;
        double left = budget.crossed(1) - state.drawn;
        RetainedSolute.Moved above = termBudget.book(step, entered - left);
        return new Result(
                entered - above.takenBack(),
                left - above.leftBehind() + above.decayed(),
                state.defect,
                repaired.moved());
    }

    /** Returns the rate of solute that clipping adds. */
    private double clip() {
        double leftOver = solver.sumOfResiduals(unknowns, Box.UNBOUNDED, false);
        double drawn = bores.delivered(bores.mixture(solution));
        bounds.trial().clip(operator.space(), unknowns);
        solver.findResidual(operator.within(bounds.trial(), load), unknowns);
        publish();
        // What the bores then draw in addition, they have not given back to the rock.
        double lost = bores.delivered(bores.mixture(solution)) - drawn;
        return solver.sumOfResiduals(unknowns, Box.UNBOUNDED, false) - leftOver - lost;
    }

    /** Users see rates as means over the last step, which took so many seconds. */
    public List<Field> fields(double seconds) {
        boolean bdf2 = model.timing() != null && model.timing().order() == 2;
        List<Field> fields = state.fields(bdf2);
        fields.add(solver.field());
        fields.addAll(budget.fields(seconds));
        if (budget.retained != null) {
            fields.add(budget.retained.field());
        }
        if (model.mesh().blocks().filter(GridBlocks::areCut).isPresent()) {
            Field.Values means = (s, c) -> operator.cells.get(s).volumeMean(c, state.concentration[s]);
            fields.add(new Field.OnMesh(
                    State.BLOCK_CONCENTRATION, Field.Use.OUTPUT, Field.Place.CELL, 1, Double.NaN, means));
        }
        if (bdf2) {
            fields.add(Field.ofCells(LAST_AMOUNTS + 0, budget.ways, budget.solute));
            fields.add(Field.ofCells(LAST_AMOUNTS + 1, budget.ways, budget.fluid));
        }
        return fields;
    }
}
