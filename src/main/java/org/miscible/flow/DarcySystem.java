package org.miscible.flow;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.linalg.ConvergenceException;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Tolerance;
import org.miscible.parallel.Layout;
import org.miscible.parallel.Subdomains;
import org.miscible.state.Field;

/** The discrete flow equations with one set of open wells, and their solver. */
final class DarcySystem {
    /**
     * The load can exceed the flow by any factor, as when a tight barrier lies behind a permeable inlet. The tolerance
     * is therefore relative to no more than this many times the norm of the fluxes.
     */
    private static final double LOAD_OVER_FLUX = 100;

    /** A residual cannot be told from zero below this share of the terms that cancel in it. */
    private static final double ROUND_OFF = 1e-15;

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

    DarcySystem(Model model, Domain domain, BitSet open, @Nullable Stratification stratification) {
        this.domain = domain;
        this.stratification = stratification;
        tolerance = model.flow().tolerance();
        compartments = new Compartments(
                model, open.stream().mapToObj(model.wells()::get).toList());
        patches = domain.subdomains().map(s -> {
            DarcyPatch patch =
                    new DarcyPatch(model, domain.patch(s), new Wells(model, domain, s, open, compartments.gauges));
            // The aggregates and the tree come from the rock alone, so a restart finds the same ones.
            double[] uniform =
                    new double[domain.patch(s).owned() * domain.shape().nodes()];
            Arrays.fill(uniform, model.fluid().concentration0());
            patch.wells.weigh(uniform);
            patch.assemble(uniform);
            return patch;
        });
        bores = new WellBores(model, domain, open, patches);
        SchurGraph graph = new SchurGraph(
                domain, model.wells(), w -> open.get(w) && model.wells().get(w).hasFreeBore());
        PressureSpace pressures = new PressureSpace(domain, domain.subdomains().map(s -> patches.get(s).faces));
        schur = new LumpedSchur(domain, pressures, patches, graph, bores);
        balance = new FluxBalance(
                domain,
                new DrainageTree(domain, patches, schur::conductance),
                model.wells().size());
        form = VelocityMassMatrix.couplesAlongLines(model)
                ? new SchurForm(pressures, patches, bores, schur)
                : new SaddlePointForm(pressures, patches, bores, schur);

        solution = form.space().create();
        previous = form.space().create();
        residual = form.space().create();
        correction = form.space().create();
    }

    void extrapolate(double ratio) {
        VectorSpace space = form.space();
        space.copy(previous, correction);
        space.copy(solution, previous);
        space.combine(-ratio, correction, 1 + ratio, solution);
    }

    int solve(double[][] concentration, double time, FlowField field) {
        Subdomains subdomains = domain.subdomains();
        bores.control(concentration, time);
        subdomains.forEach(s -> patches.get(s).sample(time));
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
        compartments.requireBalance(domain, patches, time);
        schur.refresh();
        int iterations = iterate();
        subdomains.forEach(s -> {
            patches.get(s).results(field.outward()[s]);
            patches.get(s).pressures(solution[s], datum, field.pressure()[s]);
        });
        compartments.centre(domain, patches, field.pressure());
        bores.balance();
        subdomains.forEach(s -> patches.get(s).netSources(field.local()[s]));
        balance.correct(field.outward(), field.local(), patches);
        bores.gatherRates(field.completions());
        double[] fromHeads = bores.fromHeads(field.completions(), time);
        subdomains.forEach(s -> patches.get(s)
                .sortSources(fromHeads, field.local()[s], field.injected()[s], field.injectedSolute()[s]));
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
                throw new ConvergenceException(
                        "flow solver",
                        iterations,
                        norm / scale,
                        tolerance.relative(),
                        "Raise flow.max_iterations or flow.tolerance.");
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
        return Math.sqrt(domain.subdomains().sum(s -> {
            double[] flux = patches.get(s).flux;
            return VectorSpace.dot(flux, flux, flux.length);
        }));
    }

    double guessSignature() {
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
                new Field.Unknowns("restart_flow_1", layout, previous));
    }

    void forgetGuess() {
        form.space().clear(solution);
        form.space().clear(previous);
    }
}
