package org.miscible.transport;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.block.BlockMatrix;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.settings.BoundsMethod;
import org.miscible.transport.assembly.TransportOperator;
import org.miscible.transport.budget.CellBudget;
import org.miscible.transport.budget.RetainedSolute;
import org.miscible.transport.budget.TermBudget;
import org.miscible.transport.repair.Repair;
import org.miscible.transport.terms.Bores;

/** Clips or repairs a solution and books it: on trial, as often as a step is solved, and then for good. */
final class Settlement {
    final TermBudget termBudget;

    private final Equations equations;
    private final CellBudget budget;
    private final @Nullable Repair repair;

    /** The cell budget of the last step that stood, which BDF2 builds on and a trial overwrites. Empty unless both can happen. */
    private final List<double[][]> standing;

    private boolean onTrial;

    // Of the last trial: the rates that the bounds added and that the bores drew, and the repair.
    private double made;
    private double drawn;
    private Repair.Result repaired = Repair.Result.NONE;

    /** With {@code early}, a step may be settled and yet not stand. */
    Settlement(Equations equations, boolean early) {
        this.equations = equations;
        budget = equations.budget;
        Model model = equations.model;
        TransportOperator operator = equations.operator;
        Bores bores = equations.mixing.bores;
        boolean repairs = model.transport().bounds() == BoundsMethod.VI_CONSERVATIVE;
        repair = repairs && operator.matrix() instanceof BlockMatrix matrix
                ? new Repair(operator, matrix, equations.terms, budget, bores)
                : null;
        termBudget = new TermBudget(model, budget, bores);
        boolean bdf2 = model.timing() != null && model.timing().order() == 2;
        standing = early && bdf2 ? List.of(amounts().createOwned(), amounts().createOwned()) : List.of();
    }

    private VectorSpace amounts() {
        return new VectorSpace(equations.nodes.layout(), budget.ways);
    }

    void settle(Step step) {
        if (!standing.isEmpty() && !onTrial) {
            amounts().copy(budget.solute, standing.get(0));
            amounts().copy(budget.fluid, standing.get(1));
        } else if (!standing.isEmpty() && step.order() == 2) {
            amounts().copy(standing.get(0), budget.solute);
            amounts().copy(standing.get(1), budget.fluid);
        }
        onTrial = true;
        double[][] solution = equations.solution;
        double[][] residual = equations.solver.residual();
        BoundsMethod method = equations.model.transport().bounds();
        if (method.solvesInequality() && equations.model.isNonlinear()) {
            equations.forEachLocal((local, s) -> local.refuseSinks(residual[s]));
        }
        made = method == BoundsMethod.CLIP ? equations.clip() : repair == null ? equations.sumOfMultipliers() : 0;
        equations.forEachLocal((local, s) -> local.beforeRepair());
        drawn = equations.mixing.drawn(solution);
        budget.record(step, solution);
        termBudget.measure(solution);
        Repair own = repair;
        repaired = own == null
                ? Repair.Result.NONE
                : budget.correct(() -> own.apply(
                        step,
                        equations.enforced(),
                        equations.state.concentration,
                        solution,
                        residual,
                        equations.precision));
        equations.forEachLocal((local, s) -> local.follow(
                step, equations.operator.isIdle(s) && equations.terms.get(s).wasClean()));
    }

    /** Makes the settled solution the state. {@code first} is false for a later substep. */
    Transport.Result accept(Step step, boolean first) {
        SoluteState state = equations.state;
        double[][] solution = equations.solution;
        onTrial = false;
        state.defect = step.amount(made, state.defect) + repaired.defect();
        state.drawn = step.amount(drawn, state.drawn) + repaired.crossflow();
        state.returned = step.amount(equations.mixing.returned(), state.returned) + repaired.crossflow();
        budget.recordReactions(step, solution);
        budget.addToStep(first);
        equations.bounds.accept();
        if (equations.model.mesh().grid().isEmpty()) {
            equations
                    .nodes
                    .subdomains()
                    .forEach(s -> equations.operator.cells.get(s).clearPadding(solution[s]));
            equations.forEachLocal((local, s) -> local.clearPadding());
        }
        state.advance(solution);
        equations.forEachLocal((local, s) -> local.accept());
        // Crossflow never leaves the domain. If the bores made or lost any, that shows in the budget.
        double entered = budget.crossed(-1) - state.returned;
        double left = budget.crossed(1) - state.drawn;
        TermBudget.Besides besides = termBudget.book(step, entered - left);
        RetainedSolute.Moved above = besides.above();
        return new Transport.Result(
                entered - above.takenBack() + above.grown() + besides.made(),
                left - above.leftBehind() + above.decayed() + besides.lost(),
                state.defect,
                repaired.moved());
    }
}
