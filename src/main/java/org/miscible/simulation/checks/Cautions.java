package org.miscible.simulation.checks;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.flow.FlowField;
import org.miscible.linalg.MultiplyAdd;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Fluid;
import org.miscible.model.Model;
import org.miscible.model.field.NodalField;
import org.miscible.parallel.Ranks;
import org.miscible.state.StepRecord;
import org.miscible.transport.SoluteState;

/** Likely slips in a case that show only once its flow is known. */
public final class Cautions {
    /** Initial values that differ by less than this share of their range are alike. */
    private static final double ALIKE = 1e-2;

    /** The highest initial value is the background if this share of the cells has it. Otherwise the lowest is. */
    private static final double MOST = 0.8;

    /** Inflows below this share of the largest flux are round-off. */
    private static final double TRICKLE = 1e-6;

    /** Above this Péclet number, the cells' size sets the width of fingers. */
    private static final double UNRESOLVED_PECLET = 100;

    /** A smaller ratio of viscosities grows no fingers to speak of. */
    private static final double UNSTABLE_RATIO = 1.5;

    private final Model model;
    private final Domain domain;
    private final FlowField flow;
    private @Nullable Initial initial;
    private boolean looked;

    /** The initial mean of each cell, the range of those, and the value that is no plume. */
    private record Initial(double min, double max, double background, double[][] means) {}

    /** Those of the species that do not set the fluid. */
    private final List<Cautions> others;

    public Cautions(Model model, Domain domain, FlowField flow) {
        this(
                model.ofFluid(),
                domain,
                flow,
                model.bySpecies().stream()
                        .filter(own -> own.speciesNumber() != model.chemistry().ofFluid())
                        .map(own -> new Cautions(own, domain, flow, List.of()))
                        .toList());
    }

    private Cautions(Model model, Domain domain, FlowField flow, List<Cautions> others) {
        this.model = model;
        this.domain = domain;
        this.flow = flow;
        this.others = others;
    }

    /** Looks at the flow when it is first known, after each change of a schedule, and at snapshots. */
    public void afterStep(StepRecord before, StepRecord after, Consumer<String> warnings) {
        if (!looked) {
            ofArithmetic(warnings);
        }
        if (!looked || model.timing() == null || model.timing().changes().contains(before.time())) {
            ofFlow(warnings);
        } else if (model.timing().isSnapshot(after.time())) {
            flow.cautions().forEach(warnings);
            ofInflows(warnings);
        } else if (model.timing().isOver(after.time())
                || model.timing().changes().contains(after.time())) {
            // With storage, a drawdown is deepest just before the pump stops.
            flow.cautions().forEach(warnings);
        }
        looked = true;
    }

    private void ofArithmetic(Consumer<String> warnings) {
        Ranks ranks = domain.subdomains().ranks();
        if (ranks.any(MultiplyAdd.isFused()) && ranks.any(!MultiplyAdd.isFused())) {
            warnings.accept(
                    "only some ranks have fused multiply-add, so the last digits of the results depend on which host"
                            + " runs which rank. For repeatable ones, start all with JAVA_OPTS=-Dmiscible.fma=false.");
        }
    }

    /** Passes on those of the present flow. */
    public void ofFlow(Consumer<String> warnings) {
        flow.cautions().forEach(warnings);
        ofInflows(warnings);
        boolean unstable = model.timing() != null && model.solvesFlow() && mayFinger();
        if (unstable && GridNumbers.shareAbove(UNRESOLVED_PECLET, model, domain, flow) > 0.5) {
            warnings.accept(
                    "the displacement is unstable and has next to no dispersion (the cells' Péclet number is over "
                            + (int) UNRESOLVED_PECLET
                            + "), so the size and orientation of the mesh set the answer. Give"
                            + " medium.longitudinal_dispersivity and transverse_dispersivity, and see what 'compare --refine' changes.");
        }
    }

    private void ofInflows(Consumer<String> warnings) {
        others.forEach(other -> other.ofInflows(warnings));
        Initial start = initial();
        if (start.min == start.max || !model.transport().scheme().advection()) {
            return;
        }
        double least =
                TRICKLE * domain.subdomains().max(s -> range(flow.outward()[s]).getMax());
        for (int part = 0; part < model.mesh().wall(); part++) {
            if (model.exchanges().on(part).enteringConcentration() == null && feeds(part, start, least)) {
                List<String> names = model.mesh().boundaryNames().get(part);
                warnings.accept("boundary." + (names.isEmpty() ? "all" : names.get(0))
                        + " gives no concentration, so the fluid that enters there carries the initial one for ever,"
                        + " and feeds the plume that touches it. Give it an inflow_concentration.");
            }
        }
    }

    private boolean feeds(int part, Initial start, double least) {
        return domain.subdomains().any(s -> {
            Connections connections = domain.connections(s);
            return IntStream.range(0, connections.count())
                    .filter(k -> connections.neighbour(k) == ~part && flow.outward()[s][k] < -least)
                    .mapToDouble(k -> Math.abs(start.means[s][connections.cell(k)] - start.background))
                    .anyMatch(plume -> plume > ALIKE * (start.max - start.min));
        });
    }

    /** Unless all the fluid that is there at the start is the thinner one. */
    private boolean mayFinger() {
        Fluid fluid = model.fluid();
        DoubleUnaryOperator viscosity = fluid.viscosity();
        double thickest = Math.max(viscosity.applyAsDouble(initial().min), viscosity.applyAsDouble(initial().max));
        return thickest > UNSTABLE_RATIO * Math.min(fluid.viscosity0(), fluid.viscosity1());
    }

    private Initial initial() {
        if (initial == null) {
            initial = model.solute().initial() instanceof NodalField.Constant uniform
                    ? new Initial(uniform.value(), uniform.value(), uniform.value(), new double[0][])
                    : survey(SoluteState.sample(domain, model.solute().initial()));
        }
        return initial;
    }

    private Initial survey(double[][] nodal) {
        Mesh mesh = model.mesh();
        int n = mesh.shape().nodes();
        double[][] means = domain.subdomains()
                .arrays(s -> IntStream.range(0, domain.owned(s))
                        .mapToDouble(c -> mesh.meanOfNodes(domain.patch(s).cell()[c], nodal[s], c * n))
                        .toArray());
        double min = -domain.subdomains().max(s -> -range(means[s]).getMin());
        double max = domain.subdomains().max(s -> range(means[s]).getMax());
        double high = domain.subdomains().sum(s -> (double) Arrays.stream(means[s])
                .filter(c -> max - c <= ALIKE * (max - min))
                .count());
        return new Initial(min, max, high > MOST * mesh.activeCount() ? max : min, means);
    }

    private static DoubleSummaryStatistics range(double[] values) {
        return Arrays.stream(values).summaryStatistics();
    }
}
