package org.miscible.flow.darcy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.flow.ExchangeFlow;
import org.miscible.flow.darcy.assembly.DarcyPatch;
import org.miscible.flow.darcy.assembly.Faces;
import org.miscible.flow.darcy.assembly.TotalRates;
import org.miscible.flow.darcy.assembly.VelocityMassMatrix;
import org.miscible.flow.darcy.control.Switches;
import org.miscible.flow.darcy.control.WellBores;
import org.miscible.flow.darcy.outlets.Gauges;
import org.miscible.flow.darcy.outlets.Storage;
import org.miscible.flow.darcy.solver.KrylovForm;
import org.miscible.flow.darcy.solver.LumpedSchur;
import org.miscible.flow.darcy.solver.SaddlePointForm;
import org.miscible.flow.darcy.solver.SchurForm;
import org.miscible.flow.darcy.solver.SchurGraph;
import org.miscible.linalg.ConvergenceException;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.exchange.Boundary;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Well;
import org.miscible.model.settings.Tolerance;
import org.miscible.parallel.Subdomains;

/** The discrete flow equations with the exchanges that are open at one time, and their solver. */
final class DarcySystem {
    /**
     * The load can exceed the flow by any factor, as when a tight barrier lies behind a permeable inlet. The tolerance
     * is therefore relative to no more than this many times the norm of the fluxes.
     */
    private static final double LOAD_OVER_FLUX = 100;

    /** A residual cannot be told from zero below this share of the terms that cancel in it. */
    private static final double ROUND_OFF = 1e-15;

    /** A solve that takes this many iterations with the multigrid of the grid would be cheaper with the algebraic one. */
    private static final int MOST_ON_GRID = 40;

    /** Beds and limits have settled long before this many rounds. */
    private static final int MOST_ROUNDS = 200;

    /** Closed ones too, which pass nothing, and the storage. */
    final List<CellExchange> exchanges = new ArrayList<>();

    final List<List<ExchangeFlow>> flows;
    final Guess guess;
    final Switches switches;

    /** Whether nothing that the flow depends on can change. */
    final boolean constant;

    private final List<CellExchange> open;
    private final Domain domain;
    private final Tolerance tolerance;
    private final List<DarcyPatch> patches;
    private final LumpedSchur schur;
    private final KrylovForm form;

    private final FluxBalance balance;
    private final Compartments compartments;
    private final WellBores bores;
    private final TotalRates totals;
    private final @Nullable Stratification stratification;
    private final double[][] residual;

    /** What has been taken off all potentials, in Pa. */
    private double datum;

    DarcySystem(
            Model model,
            Domain domain,
            double time,
            @Nullable Stratification stratification,
            @Nullable Storage storage) {
        this.domain = domain;
        this.stratification = stratification;
        tolerance = model.flow().tolerance();
        exchanges.addAll(model.exchanges().of(CellExchange.class));
        if (storage != null) {
            exchanges.add(storage);
        }
        compartments = new Compartments(model, domain, openAt(time));
        if (Gauges.mayBeNeeded(model)) {
            exchanges.add(0, new Gauges(model, compartments.gauges));
        }
        open = openAt(time);
        flows = ExchangeFlow.spread(exchanges, domain);
        patches = domain.subdomains().map(s -> new DarcyPatch(model, domain.patch(s), flows.get(s), time));
        assembleRock();
        List<Well> wells = model.exchanges().wells();
        IntPredicate free = w -> wells.get(w).hasFreeBore() && wells.get(w).isOpen(time);
        bores = new WellBores(model, domain, free, patches);
        totals = new TotalRates(model, domain, patches);
        switches = new Switches(model, domain, patches, bores);
        Mesh mesh = model.mesh();
        boolean lines = VelocityMassMatrix.couplesAlongLines(model);
        boolean onGrid = lines
                && mesh.activeCount() == mesh.cellCount()
                && IntStream.range(0, wells.size()).noneMatch(free);
        schur = new LumpedSchur(
                domain, patches, () -> new SchurGraph(domain, model.exchanges(), free), bores, totals, onGrid);
        balance = new FluxBalance(domain, patches, new SpanningTree(domain, patches, schur), wells.size());
        form = lines ? new SchurForm(schur) : new SaddlePointForm(schur);
        constant = !model.fluid().dependsOnConcentration()
                && !model.exchanges().anyBoundary(DarcySystem::flowVaries)
                && exchanges.stream().noneMatch(CellExchange::flowVariesInTime);
        guess = new Guess(form.space(), guessSignature(), !constant);
        residual = form.space().create();
    }

    private static boolean flowVaries(Boundary boundary) {
        Boundary.Total total = boundary.total();
        return Stream.of(
                        boundary.pressure(), boundary.inflow(), boundary.leakage(), total == null ? null : total.rate())
                .anyMatch(value -> value != null && value.variesInTime());
    }

    /** The coarse cells and the tree come from the rock alone, so a restart finds the same ones. */
    private void assembleRock() {
        domain.subdomains().forEach(s -> patches.get(s).assembleRock());
    }

    private List<CellExchange> openAt(double time) {
        return exchanges.stream().filter(exchange -> exchange.isOpen(time)).toList();
    }

    boolean holdsAt(double time) {
        return openAt(time).equals(open);
    }

    /** Takes the fluid, and the conditions of a time. Returns false if they are those of the last solve. */
    boolean follow(double[][] concentration, double time) {
        if (guess.algebraic && !schur.isAlgebraic()) {
            assembleRock();
            schur.makeAlgebraic();
        }
        Subdomains subdomains = domain.subdomains();
        subdomains.forEach(s -> patches.get(s).sample(concentration[s], time));
        boolean changed = bores.control(concentration, time);
        changed |= totals.sample(time);
        if (stratification == null
                && !changed
                && !subdomains.any(s -> patches.get(s).hasChanged())) {
            return false;
        }
        double highest = subdomains.max(s -> patches.get(s).extremePotential(1));
        datum = Double.isFinite(highest)
                ? 0.5 * (highest - subdomains.max(s -> patches.get(s).extremePotential(-1)))
                : 0;
        subdomains.forEach(s -> {
            DarcyPatch patch = patches.get(s);
            patch.assemble(concentration[s]);
            patch.load(concentration[s], datum);
            totals.load(s);
            if (stratification != null) {
                patch.addResistance(k -> stratification.resistance(s, k), k -> stratification.reference(s, k));
            }
            patch.factorise();
        });
        if (!compartments.hold(patches, switches, time)) {
            return follow(concentration, time);
        }
        if (subdomains.any(schur::lags)) {
            schur.refresh();
        }
        return true;
    }

    /** Solves the equations that {@link #follow} has made of the same arguments, and returns the iterations. */
    int solve(double[][] concentration, double time, double[][] outward, double[][] pressure) {
        int iterations = settle(concentration, time);
        domain.subdomains().forEach(s -> {
            patches.get(s).results(outward[s]);
            patches.get(s).pressures(guess.solution[s], datum, pressure[s]);
        });
        compartments.centre(patches, pressure);
        bores.balance();
        totals.balance(outward);
        balance.correct(outward);
        return iterations;
    }

    /** Solves again until no bed and no limit switches. */
    private int settle(double[][] concentration, double time) {
        int iterations = 0;
        for (int round = 0; ; round++) {
            iterations += iterate(concentration, time);
            double violation = switches.flip(guess.solution, datum, round);
            if (violation == 0) {
                return iterations;
            }
            if (round == MOST_ROUNDS) {
                throw new ConvergenceException(
                        "switching of rivers, drains and wells' limits",
                        round,
                        violation,
                        0,
                        "The residual is in metres of head. Lower flow.tolerance, or check the conductances.");
            }
            follow(concentration, time);
        }
    }

    /**
     * Where {@link #follow} can find that nothing has changed, the last solution is tried first. It so gives the same bits
     * again after a restart, which cannot know that.
     */
    private int iterate(double[][] concentration, double time) {
        VectorSpace space = form.space();
        double[][] solution = guess.solution;
        form.load(residual);
        double load = space.norm(residual);
        if (load == 0) {
            space.clear(solution);
            guess.keep();
            return 0;
        }
        if (stratification != null
                || domain.subdomains().any(s -> !patches.get(s).isUniform())) {
            guess.extrapolate();
        }
        int iterations = 0;
        while (true) {
            form.residual(solution, residual);
            double norm = space.norm(residual);
            double scale = Math.min(load, LOAD_OVER_FLUX * Math.max(norm, fluxNorm()));
            double target = tolerance.relative() * scale;
            if (norm > target) {
                target = Math.max(target, ROUND_OFF * schur.magnitude(solution));
            }
            if (norm <= target && Double.isFinite(norm)) {
                guess.keep();
                return iterations;
            }
            if (guess.extrapolate()) {
                continue;
            }
            if (iterations >= tolerance.maxIterations() || !Double.isFinite(norm)) {
                String remedy = "Raise flow.max_iterations or flow.tolerance.";
                throw new ConvergenceException("flow solver", iterations, norm / scale, tolerance.relative(), remedy);
            }
            int limit = schur.isAlgebraic() ? tolerance.maxIterations() : mostOnGrid();
            if (iterations < limit) {
                iterations += form.improve(solution, residual, 0.9 * target, limit - iterations);
            } else {
                guess.algebraic = true;
                follow(concentration, time);
            }
        }
    }

    /** It leaves the algebraic multigrid at least half of the iterations that are allowed. */
    private int mostOnGrid() {
        return Math.min(MOST_ON_GRID, tolerance.maxIterations() / 2);
    }

    double flowOverBuoyancy() {
        double buoyant = Math.sqrt(domain.subdomains().sum(s -> patches.get(s).buoyantSquare));
        return buoyant == 0 ? Double.POSITIVE_INFINITY : fluxNorm() / buoyant;
    }

    private double fluxNorm() {
        return Math.sqrt(domain.subdomains().sum(s -> patches.get(s).fluxSquare()));
    }

    private double guessSignature() {
        return form.space().layout().total()
                + domain.subdomains().sum(s -> {
                    Faces faces = patches.get(s).faces;
                    return Arrays.hashCode(new int[] {s, faces.cells, faces.traces, faces.slots}) * (s + 1.0);
                });
    }
}
