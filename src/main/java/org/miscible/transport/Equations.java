package org.miscible.transport;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.Box;
import org.miscible.flow.FlowField;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.exchange.SourceZone;
import org.miscible.model.settings.BoundsMethod;
import org.miscible.transport.assembly.DirichletConstraints;
import org.miscible.transport.assembly.TransportOperator;
import org.miscible.transport.assembly.ZoneConstraints;
import org.miscible.transport.budget.CellBudget;
import org.miscible.transport.local.LocalTerms;
import org.miscible.transport.terms.Bores;
import org.miscible.transport.terms.SoluteTerms;
import org.miscible.transport.terms.Way;

/** One solute's equations of a step, and their solution within the bounds. */
final class Equations {
    /** Below this change of a step, over the scale of c, the tolerance falls in proportion, down to a share of itself. */
    private static final double SETTLED = 1e-4;

    private static final double SETTLED_TOLERANCE = 1e-2;

    final Model model;
    final TransportOperator operator;
    final VectorSpace nodes;
    final List<SoluteTerms> terms;
    final SoluteState state;
    final Bounds bounds;
    final BoreMixing mixing;
    final CellBudget budget;
    final StepSolver solver;
    final @Nullable ZoneConstraints zones;

    /** Absent unless the solute has such terms. */
    final @Nullable List<LocalTerms> locals;

    // Four nodal fields that share one array. Each ends when the next is written.
    final double[][] prediction;
    private final double[][] history;
    private final double[][] guess;
    final double[][] solution;

    /** Room for the history, if the load has to be found again while the solution is in use. */
    private double @Nullable [][] spareHistory;

    /** x and f. Where the unknowns are the nodes, x is that one array too. */
    private final double[][] unknowns;

    private final double[][] load;
    private final @Nullable DirichletConstraints constraints;
    private boolean solvedBefore;
    private double fromWells;
    private double sharpened;

    /** A size that c has had or is given. */
    double scale;

    private DoubleSupplier moved = () -> 0;

    /** The change in c that the last solve can tell from none. */
    double precision;

    Effort effort = Effort.NONE;

    Equations(Model model, TransportOperator operator) {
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
        SoluteState own = new SoluteState(nodes, shared, operator.arrays);
        state = own;
        locals = model.hasLocalTerms()
                ? domain.subdomains()
                        .map(s -> new LocalTerms(model, terms.get(s), shared[s], () -> own.concentration[s]))
                : null;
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
        budget = new CellBudget(model, operator, terms, locals);
        bounds = new Bounds(model, domain, terms, budget.inner.contains(Way.DECAY) || locals != null);
        mixing = new BoreMixing(new Bores(model.exchanges(), domain, terms, operator.flow));
        constraints = model.transport().scheme().strong() ? new DirichletConstraints(operator, terms, nodes) : null;
        solver = new StepSolver(operator, load, model);
    }

    /** Takes up the flow of a step, and what it brings. */
    void begin(Step step) {
        FlowField flow = operator.flow;
        fromWells = mixing.bores.follow(step.end());
        nodes.subdomains().forEach(s -> {
            terms.get(s).setLevel(state.level(s));
            if (budget.retained != null) {
                budget.retained.offer(s, step, kept());
            }
            if (!flow.exchanges().isEmpty()) {
                terms.get(s).bring(flow.exchangeFlows(s, model.speciesNumber()), mixing.bores.fromHeads, step.end());
            }
        });
        operator.follow(step);
        effort = Effort.NONE;
        if (model.isNonlinear()) {
            forEachLocal((local, s) -> {
                local.begin(step, state.concentration[s], state.previous[s]);
                terms.get(s).evaluate(step.end());
            });
            scale = knownScale(step, false);
        }
    }

    void forEachLocal(ObjIntConsumer<LocalTerms> task) {
        List<LocalTerms> all = locals;
        if (all != null) {
            nodes.subdomains().forEach(s -> task.accept(all.get(s), s));
        }
    }

    /** The bounds that the state has. */
    Box kept() {
        return model.transport().bounds() == BoundsMethod.NONE ? Box.UNBOUNDED : bounds.accepted();
    }

    private double knownScale(Step step, boolean again) {
        return Math.max(
                step.isSteady() ? (again ? nodes.maxNorm(solution) : 0) : state.largest(),
                nodes.subdomains().max(s -> terms.get(s).largestGivenValue(step.end())));
    }

    /** See {@link Transport#solve}. */
    void solve(Step step, double budgetShare, double sharpening) {
        boolean again = step.isSteady() && solvedBefore;
        solvedBefore = true;
        mixing.feedFrom(again ? solution : state.concentration);
        assembleLocal(step);
        // A steady problem has no storage, and so no use for a history.
        if (!again) {
            state.findHistory(step, operator.cells, history);
        }
        operator.assemble(step, terms, history, load);
        bounds.follow(operator.flow, fromWells, step.end());
        if (!again) {
            state.guess(step, guess);
            operator.pick(guess, unknowns);
        }
        double known = knownScale(step, again);
        // Once the last solute has gone, only the guess has a size, and its error never gets small beside itself.
        scale = known == 0 && step.ratio() > 0 ? operator.space().maxNorm(unknowns) : known;
        moved = () -> budgetShare / step.implicit() + throughput();
        sharpened = Math.min(sharpening, step.ratio() > 0 && scale > 0 ? settling() : 1);
        solver.sharpen(sharpened);
        convergeWithBores(step, again);
    }

    /** Goes on from a solution of the same step, whose local terms have changed. */
    void solveAgain(Step step, double[][] last, double further) {
        solver.sharpen(Math.min(sharpened, further));
        nodes.copy(last, solution);
        operator.pick(solution, unknowns);
        assembleLocal(step);
        reload(step);
        convergeWithBores(step, true);
    }

    /** Takes nodal values for the solution, whatever they leave over. */
    void impose(Step step, double[][] values) {
        mixing.feedFrom(values);
        assembleLocal(step);
        reload(step);
        operator.pick(values, unknowns);
        if (constraints != null || zones != null) {
            constrain(step);
            solver.findResidual(operator.within(Box.UNBOUNDED, load), unknowns);
        }
        publish();
    }

    private void assembleLocal(Step step) {
        List<LocalTerms> all = locals;
        if (all != null) {
            double size = model.isNonlinear()
                    ? Math.max(scale, nodes.subdomains().max(s -> all.get(s).largestPoint()))
                    : 0;
            forEachLocal((local, s) -> local.assemble(step, kept(), state.previous[s], size));
        }
        if (model.isNonlinear()) {
            operator.outdate();
        }
    }

    /**
     * As a run comes to rest its guess meets the tolerance unaided, and the error of the last real solve would stay for good. So
     * the tolerance falls with the change of a step.
     */
    private double settling() {
        return Math.max(SETTLED_TOLERANCE, state.lastChange(SETTLED * scale) / (SETTLED * scale));
    }

    private void convergeWithBores(Step step, boolean warm) {
        converge(step, warm);
        mixing.settle(solution, enforced(), () -> precision, () -> {
            reload(step);
            converge(step, true);
        });
    }

    private void constrain(Step step) {
        if (constraints != null) {
            constraints.apply(step.end(), unknowns);
        }
        if (zones != null) {
            zones.apply(step.end(), unknowns);
        }
    }

    private void converge(Step step, boolean warm) {
        constrain(step);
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

    Box enforced() {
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

    /** The rate of solute that the multipliers of the bounds add. */
    double sumOfMultipliers() {
        return solver.sumOfResiduals(unknowns, enforced(), true);
    }

    /** Returns the rate of solute that clipping adds. */
    double clip() {
        double leftOver = solver.sumOfResiduals(unknowns, Box.UNBOUNDED, false);
        double drawn = mixing.drawn(solution);
        bounds.trial().clip(operator.space(), unknowns);
        solver.findResidual(operator.within(bounds.trial(), load), unknowns);
        publish();
        // What the bores then draw in addition, they have not given back to the rock.
        double lost = mixing.drawn(solution) - drawn;
        forEachLocal((local, s) -> local.refuseSinks(solver.residual()[s]));
        return solver.sumOfResiduals(unknowns, Box.UNBOUNDED, false) - leftOver - lost;
    }
}
