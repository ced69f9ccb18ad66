package org.miscible.transport;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.Box;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.block.BlockMatrix;
import org.miscible.mesh.GridBlocks;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.settings.BoundsMethod;
import org.miscible.state.Field;
import org.miscible.state.State;
import org.miscible.transport.assembly.TransportOperator;
import org.miscible.transport.budget.CellBudget;
import org.miscible.transport.budget.Diagnostics;
import org.miscible.transport.budget.TermBudget;
import org.miscible.transport.local.LocalTerms;
import org.miscible.transport.local.StagnantPool;
import org.miscible.transport.terms.CellTerms;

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

    /** The nodal values in the stagnant pores. */
    public static final String STAGNANT = "restart_immobile";

    public final SoluteState state;
    public final Model model;

    private final Equations equations;
    private final Settlement settlement;
    private final TransportOperator operator;
    private final VectorSpace nodes;
    private final Diagnostics diagnostics;

    /**
     * The solution before it was settled. Absent where that waits until the step stands, as it can for one linear solute. Otherwise
     * a daughter, the next iteration or the next user of the operator needs it at once.
     */
    private final double @Nullable [][] unsettled;

    /** The nodal values in the stagnant pores, now and one step ago; absent without such. */
    private final double @Nullable [][] stagnant;

    private final double[][] stagnantBefore;

    /** For a model's solute. The operator may be that of another, if it {@link TransportOperator#suits} this one. */
    public Transport(Model model, TransportOperator operator) {
        if (!model.equals(operator.model) && !operator.suits(model)) {
            throw new IllegalArgumentException("solutes with other properties cannot share an operator");
        }
        this.model = model;
        this.operator = operator;
        equations = new Equations(model, operator);
        state = equations.state;
        nodes = equations.nodes;
        boolean early = model.chemistry().species().size() > 1 || model.isNonlinear();
        unsettled = early ? nodes.createOwned() : null;
        settlement = new Settlement(equations, early);
        stagnant = model.medium().immobile() == null
                ? null
                : new double[nodes.subdomains().count()][];
        stagnantBefore = new double[nodes.subdomains().count()][];
        followStagnant();
        diagnostics = new Diagnostics(
                equations.budget, equations.mixing.bores, equations.bounds::accepted, state.concentration);
        equations.bounds.start(diagnostics.statistics().highest());
    }

    private void followStagnant() {
        double[][] now = stagnant;
        if (now != null) {
            equations.forEachLocal((local, s) -> {
                StagnantPool pool = Objects.requireNonNull(local.stagnant);
                now[s] = pool.state();
                stagnantBefore[s] = pool.previous();
            });
        }
    }

    /** Makes this solute by another's decay. That one must be solved and accepted first in each step. */
    public void descendFrom(Transport parent, double yield) {
        equations.forEachLocal((local, s) -> local.descendFrom(parent.local(s), yield));
        if (equations.budget.retained != null) {
            equations.budget.retained.descendFrom(Objects.requireNonNull(parent.equations.budget.retained), yield);
        }
    }

    /** Of a solute that has them. */
    public LocalTerms local(int s) {
        return Objects.requireNonNull(equations.locals).get(s);
    }

    public CellTerms cells(int s) {
        return operator.cells.get(s);
    }

    /** The space of nodal fields. */
    public VectorSpace nodes() {
        return nodes;
    }

    public Diagnostics diagnostics() {
        return diagnostics;
    }

    public TermBudget termBudget() {
        return settlement.termBudget;
    }

    /** The state's nodal values in the stagnant pores; null without such. */
    public double @Nullable [][] stagnant() {
        return stagnant;
    }

    /** Whether a zone holds cell c of subdomain s, in the step that was solved last. */
    public boolean isHeld(int s, int c) {
        return equations.zones != null && operator.cells.get(s).held.holds(c);
    }

    /** Whether a zone or a boundary gave node i of a cell its value, in the last solve of a discontinuous scheme. */
    public boolean isConstrained(int s, int c, int i) {
        return isHeld(s, c)
                || (model.transport().scheme().strong()
                        && operator.matrix() instanceof BlockMatrix matrix
                        && matrix.rows(s).isUsed(c)
                        && matrix.inverseDiagonal(s).isConstrained(i));
    }

    /** Of all solves since the step began, even if one failed. */
    public Effort effort() {
        return equations.effort;
    }

    /** Of the state. */
    public Box bounds() {
        return equations.bounds.accepted();
    }

    /** Those that the step which is being solved must keep. */
    public Box trialBounds() {
        return model.transport().bounds() == BoundsMethod.NONE ? Box.UNBOUNDED : equations.bounds.trial();
    }

    /** A size that the concentration has had or is given, in the step that has begun. */
    public double scale() {
        return equations.scale;
    }

    /** Lets a task write to the {@link #fields} and to those of the flow, whose water the cells then hold. */
    public void restore(Runnable task) {
        state.restore(task);
        nodes.subdomains().forEach(s -> operator.cells.get(s).followWater());
    }

    /** Goes on from a restored concentration that has been as high as a value. */
    public void restored(double highest) {
        equations.bounds.start(highest);
    }

    /** The concentration that the last two steps predict for the end of the next. Valid until {@link #solve}. */
    public double[][] prediction(Step step) {
        state.extrapolate(step.ratio(), equations.prediction);
        if (model.transport().bounds() != BoundsMethod.NONE) {
            bounds().clip(nodes, equations.prediction);
        }
        return equations.prediction;
    }

    /**
     * Solves a step in the current flow, without changing the state until {@link #accept}. A steady problem that is
     * solved again goes on from its last solution.
     *
     * @param budgetShare the part of the initial mass that this step may count as moved, when it bounds its error
     * @param sharpening a factor of at most 1 on the tolerance
     * @return the nodal values before any repair, which last until the next prediction or solve
     */
    public double[][] solve(Step step, double budgetShare, double sharpening) {
        begin(step);
        return solveBegun(step, budgetShare, sharpening);
    }

    /** The first half of {@link #solve}: it takes up the flow. Reactions can then be made linear. */
    public void begin(Step step) {
        equations.begin(step);
    }

    /** The second half. */
    public double[][] solveBegun(Step step, double budgetShare, double sharpening) {
        equations.solve(step, budgetShare, sharpening);
        return settleEarly(step);
    }

    /** Solves the same step again, after its local terms or its parents have changed, to at most a share of the tolerance. */
    public void solveAgain(Step step, double sharpening) {
        equations.solveAgain(step, Objects.requireNonNull(unsettled), sharpening);
        settleEarly(step);
    }

    /** Takes given nodal values for the solution of a step, so that what they carry is booked. */
    public void impose(Step step, double[][] values) {
        begin(step);
        equations.impose(step, values);
        settleEarly(step);
    }

    private double[][] settleEarly(Step step) {
        if (unsettled != null) {
            nodes.copy(equations.solution, unsettled);
            settlement.settle(step);
        }
        return unrepaired();
    }

    /** What {@link #solve} returns. */
    public double[][] unrepaired() {
        return unsettled == null ? equations.solution : unsettled;
    }

    /** The last solution. Beside other species, or if it is not linear, it has been clipped or repaired. */
    public double[][] solution() {
        return equations.solution;
    }

    /** Clips or repairs the last solution, books it and makes it the state. {@code first} is false for a later substep. */
    public Result accept(Step step, boolean first) {
        state.learn(step, unrepaired(), equations.precision, operator::isIdle);
        if (unsettled == null) {
            settlement.settle(step);
        }
        Result result = settlement.accept(step, first);
        followStagnant();
        return result;
    }

    /** Users see rates as means over the last step, which took so many seconds. */
    public List<Field> fields(double seconds) {
        boolean bdf2 = model.timing() != null && model.timing().order() == 2;
        CellBudget budget = equations.budget;
        List<Field> fields = state.fields(bdf2);
        fields.add(equations.solver.field());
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
            termBudget().localField(LAST_AMOUNTS + "local_").ifPresent(fields::add);
        }
        if (stagnant != null) {
            addStagnant(stagnant, fields);
        }
        return fields;
    }

    /** Users see the mean of each cell. */
    private void addStagnant(double[][] now, List<Field> fields) {
        Field.Values means = (s, c) -> operator.cells.get(s).volumeMean(c, now[s]);
        fields.add(new Field.OnMesh(State.IMMOBILE, Field.Use.OUTPUT, Field.Place.CELL, 1, Double.NaN, means));
        fields.add(Field.ofCells(STAGNANT, nodes.block(), now));
        if (model.timing() != null && model.timing().order() == 2) {
            fields.add(Field.ofCells(LAST_AMOUNTS + "immobile", nodes.block(), stagnantBefore));
        }
    }
}
