package org.miscible.flow.darcy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.miscible.flow.ExchangeFlow;
import org.miscible.flow.darcy.assembly.DarcyPatch;
import org.miscible.flow.darcy.assembly.Faces;
import org.miscible.flow.darcy.assembly.Gauges;
import org.miscible.flow.darcy.assembly.VelocityMassMatrix;
import org.miscible.flow.darcy.assembly.WellBores;
import org.miscible.flow.darcy.solver.KrylovForm;
import org.miscible.flow.darcy.solver.LumpedSchur;
import org.miscible.flow.darcy.solver.SaddlePointForm;
import org.miscible.flow.darcy.solver.SchurForm;
import org.miscible.flow.darcy.solver.SchurGraph;
import org.miscible.linalg.ConvergenceException;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Tolerance;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Well;
import org.miscible.parallel.Layout;
import org.miscible.parallel.Subdomains;
import org.miscible.state.Field;

/** The discrete flow equations with the exchanges that are open at one time, and their solver. */
final class DarcySystem {
    /**
     * The load can exceed the flow by any factor, as when a tight barrier lies behind a permeable inlet. The tolerance
     * is therefore relative to no more than this many times the norm of the fluxes.
     */
    private static final double LOAD_OVER_FLUX = 100;

    /** A residual cannot be told from zero below this share of the terms that cancel in it. */
    private static final double ROUND_OFF = 1e-15;

    /** Closed ones too, which pass nothing. */
    final List<CellExchange> exchanges = new ArrayList<>();

    final List<List<ExchangeFlow>> flows;
    private final List<CellExchange> open;
    private final Domain domain;
    private final Tolerance tolerance;
    private final List<DarcyPatch> patches;
    private final LumpedSchur schur;
    private final KrylovForm form;

    private final FluxBalance balance;
    private final Compartments compartments;
    private final WellBores bores;
    private final @Nullable Stratification stratification;
    private final double[][] solution;
    private final double[][] previous;
    private final double[][] residual;
    private final double[][] correction;

    DarcySystem(Model model, Domain domain, double time, @Nullable Stratification stratification) {
        this.domain = domain;
        this.stratification = stratification;
        tolerance = model.flow().tolerance();
        compartments = new Compartments(model, domain, time);
        if (Gauges.mayBeNeeded(model)) {
            exchanges.add(new Gauges(model, compartments.gauges));
        }
        exchanges.addAll(model.exchanges().of(CellExchange.class));
        open = openAt(time);
        flows = ExchangeFlow.spread(exchanges, domain);
        patches = domain.subdomains().map(s -> {
            DarcyPatch patch = new DarcyPatch(model, domain.patch(s), flows.get(s), time);
            // The aggregates and the tree come from the rock alone, so a restart finds the same ones.
            double[] uniform = new double[domain.owned(s) * domain.nodes()];
            Arrays.fill(uniform, model.fluid().concentration0());
            patch.exchanges.weigh(uniform);
            patch.assemble(uniform);
            return patch;
        });
        List<Well> wells = model.exchanges().wells();
        IntPredicate free = w -> wells.get(w).hasFreeBore() && wells.get(w).isOpen(time);
        bores = new WellBores(model, domain, free, patches);
        SchurGraph graph = new SchurGraph(domain, model.exchanges(), free);
        schur = new LumpedSchur(domain, patches, graph, bores);
        balance = new FluxBalance(domain, patches, new SpanningTree(domain, patches, schur), wells.size());
        form = VelocityMassMatrix.couplesAlongLines(model) ? new SchurForm(schur) : new SaddlePointForm(schur);
        solution = form.space().create();
        previous = form.space().create();
        residual = form.space().create();
        correction = form.space().create();
    }

    private List<CellExchange> openAt(double time) {
        return exchanges.stream().filter(exchange -> exchange.isOpen(time)).toList();
    }

    boolean holdsAt(double time) {
        return openAt(time).equals(open);
    }

    void extrapolate(double ratio) {
        VectorSpace space = form.space();
        space.copy(previous, correction);
        space.copy(solution, previous);
        space.combine(-ratio, correction, 1 + ratio, solution);
    }

    int solve(double[][] concentration, double time, double[][] outward, double[][] pressure) {
        Subdomains subdomains = domain.subdomains();
        subdomains.forEach(s -> patches.get(s).sample(concentration[s], time));
        bores.control(concentration, time);
        double highest = subdomains.max(s -> patches.get(s).extremePotential(1));
        double datum = Double.isFinite(highest)
                ? 0.5 * (highest - subdomains.max(s -> patches.get(s).extremePotential(-1)))
                : 0;
        subdomains.forEach(s -> {
            DarcyPatch patch = patches.get(s);
            patch.assemble(concentration[s]);
            patch.load(concentration[s], datum);
            if (stratification != null) {
                patch.addResistance(k -> stratification.resistance(s, k), k -> stratification.reference(s, k));
            }
            patch.block.factorise();
        });
        compartments.requireBalance(patches, time);
        schur.refresh();
        int iterations = iterate();
        subdomains.forEach(s -> {
            patches.get(s).results(outward[s]);
            patches.get(s).pressures(solution[s], datum, pressure[s]);
        });
        compartments.centre(patches, pressure);
        bores.balance();
        balance.correct(outward);
        return iterations;
    }

    private int iterate() {
        VectorSpace space = form.space();
        space.clear(correction);
        form.residual(correction, residual);
        double load = space.norm(residual);
        if (load == 0) {
            space.clear(solution);
            return 0;
        }
        int iterations = 0;
        while (true) {
            form.residual(solution, residual);
            double norm = space.norm(residual);
            double scale = Math.min(load, LOAD_OVER_FLUX * Math.max(norm, fluxNorm()));
            double target = Math.max(tolerance.relative() * scale, ROUND_OFF * schur.magnitude(solution));
            if (norm <= target && Double.isFinite(norm)) {
                return iterations;
            }
            if (iterations >= tolerance.maxIterations() || !Double.isFinite(norm)) {
                String remedy = "Raise flow.max_iterations or flow.tolerance.";
                throw new ConvergenceException("flow solver", iterations, norm / scale, tolerance.relative(), remedy);
            }
            int limit = tolerance.maxIterations() - iterations;
            iterations += form.improve(solution, residual, 0.9 * target, limit);
        }
    }

    double flowOverBuoyancy() {
        double buoyant = Math.sqrt(domain.subdomains().sum(s -> patches.get(s).buoyantSquare));
        return buoyant == 0 ? Double.POSITIVE_INFINITY : fluxNorm() / buoyant;
    }

    private double fluxNorm() {
        return Math.sqrt(domain.subdomains().sum(s -> patches.get(s).fluxSquare()));
    }

    /** A number that differs between problems whose guesses do not fit each other. */
    private double guessSignature() {
        return form.space().layout().total()
                + domain.subdomains().sum(s -> {
                    Faces faces = patches.get(s).faces;
                    return Arrays.hashCode(new int[] {s, faces.cells, faces.traces, faces.slots}) * (s + 1.0);
                });
    }

    /** The last two solutions, from which the next solve starts. */
    List<Field> fields() {
        Layout layout = form.space().layout();
        return List.of(
                new Field.Unknowns("restart_flow_0", layout, solution),
                new Field.Unknowns("restart_flow_1", layout, previous),
                Field.inBudget(this::guessSignature, this::keepGuessIf));
    }

    private void keepGuessIf(double signature) {
        if (signature != guessSignature()) {
            form.space().clear(solution);
            form.space().clear(previous);
        }
    }
}
