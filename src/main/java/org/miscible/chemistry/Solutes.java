package org.miscible.chemistry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.Box;
import org.miscible.flow.FlowField;
import org.miscible.linalg.ConvergenceException;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Chemistry;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.chemistry.Parent;
import org.miscible.model.chemistry.Reaction;
import org.miscible.transport.Effort;
import org.miscible.transport.Transport;
import org.miscible.transport.assembly.TransportOperator;

/** All species of a model, and their advance by one step. Parents go before their daughters, so a chain needs no iteration. */
public final class Solutes {
    /** The change at which the iteration of isotherms and reactions ends, in transport tolerances. */
    private static final double TOLERANCES = 100;

    private static final int MOST_ITERATIONS = 1000;

    /** A steady problem has no shorter step to fall back on. */
    private static final int MOST_STEADY_ITERATIONS = 2000;

    /** After a few iterations, and within so many times the tolerance, what the solves leave over would hold them up. These then sharpen. */
    private static final int FEW = 8;

    private static final double NEARLY = 1e3;
    private static final double SHARPENING = 1e-3;

    /** Of the solute that would fill the rock, the share that a step may make by round-off. */
    private static final double OVERDRAFT = 1e-13;

    /** By species. */
    public final List<Transport> transports = new ArrayList<>();

    public final List<InstantReaction> instant = new ArrayList<>();

    private final Model model;
    private final Chemistry chemistry;

    /** Parents first. */
    private final List<Transport> ordered = new ArrayList<>();

    /** Of those: the ones that are not linear or descend from such, and the ones with an isotherm that no reaction changes. */
    private final List<Transport> iterated = new ArrayList<>();

    private final List<Transport> sorbing;
    private final @Nullable Kinetics kinetics;

    public Solutes(Model model, Domain domain, FlowField flow) {
        this.model = model;
        chemistry = model.chemistry();
        List<TransportOperator> operators = new ArrayList<>();
        for (Model own : model.bySpecies()) {
            TransportOperator operator = operators.stream()
                    .filter(other -> other.suits(own))
                    .findFirst()
                    .orElseGet(() -> TransportOperator.of(own, domain, flow));
            operators.add(operator);
            transports.add(new Transport(own, operator));
        }
        transports.forEach(this::addAfterParents);
        sorbing = ordered.stream()
                .filter(own -> own.model.isNonlinear() && !chemistry.reacts(own.model.speciesNumber()))
                .toList();
        kinetics = chemistry.kinetic().isEmpty() ? null : new Kinetics(transports);
        for (Reaction reaction : chemistry.instant()) {
            instant.add(new InstantReaction(reaction, transports, operators.get(reaction.reactants()[0])));
        }
    }

    private void addAfterParents(Transport own) {
        if (ordered.contains(own)) {
            return;
        }
        boolean iterates = own.model.isNonlinear();
        for (Parent given : chemistry.parentsOf(own.model.speciesNumber())) {
            Transport parent = transports.get(given.species());
            addAfterParents(parent);
            own.descendFrom(parent, given.yield());
            iterates |= iterated.contains(parent);
        }
        ordered.add(own);
        if (iterates) {
            iterated.add(own);
        }
    }

    /** Those of the species, and then the extents of the instant reactions. */
    public List<Transport> all() {
        return Stream.concat(transports.stream(), instant.stream().map(reaction -> reaction.extent))
                .toList();
    }

    public Optional<InstantReaction> instantOf(int species) {
        return instant.stream().filter(own -> own.reaction.involves(species)).findFirst();
    }

    /** The concentration that sets viscosity and density, from a nodal field of each transport, such as its state or its prediction. */
    public double[][] ofFluid(Function<Transport, double[][]> field) {
        int species = chemistry.ofFluid();
        return instantOf(species)
                .map(reaction -> reaction.of(species, field))
                .orElseGet(() -> field.apply(transports.get(species)));
    }

    /** Lets a task write to the fields of all. */
    public void restore(Runnable task) {
        Runnable nested = task;
        for (Transport transport : all()) {
            Runnable inner = nested;
            nested = () -> transport.restore(inner);
        }
        nested.run();
    }

    /**
     * Whether the solved step must be taken with backward Euler instead. BDF2 repeats part of the last step's reactions, and cannot
     * where those have used a species up.
     */
    public boolean needsFirstOrder(Step step) {
        return step.order() == 2 && kinetics != null && iterated.stream().anyMatch(Solutes::isOverdrawn);
    }

    private static boolean isOverdrawn(Transport transport) {
        double[] sums = transport.nodes().subdomains().sums(2, (row, s) -> {
            double[] capacity = transport.cells(s).capacity;
            row[0] = transport.local(s).unpaid();
            row[1] = Arrays.stream(capacity).sum();
        });
        return sums[0] > OVERDRAFT * transport.scale() * sums[1];
    }

    /** See {@link Transport#solve}. The shares are by species. */
    public void solve(Step step, double[] budgetShares, double sharpening) {
        ordered.forEach(transport -> transport.begin(step));
        if (kinetics != null) {
            kinetics.start(step);
        }
        for (Transport transport : ordered) {
            transport.solveBegun(step, budgetShares[transport.model.speciesNumber()], sharpening);
        }
        if (!iterated.isEmpty()) {
            iterate(step);
        }
        instant.forEach(reaction -> reaction.solve(step));
    }

    private void iterate(Step step) {
        double tolerance = TOLERANCES * model.transport().tolerance().relative();
        int limit = Math.min(
                step.isSteady() ? MOST_STEADY_ITERATIONS : MOST_ITERATIONS,
                model.transport().tolerance().maxIterations());
        for (int iteration = 1; ; iteration++) {
            double miss = kinetics == null ? 0 : kinetics.improve(step);
            for (Transport transport : sorbing) {
                miss = Math.max(miss, followIsotherm(transport));
            }
            if (miss <= tolerance && finish(step)) {
                return;
            }
            if (iteration >= limit || !Double.isFinite(miss)) {
                String remedy = step.isSteady()
                        ? "There may be no stable steady state: add a [time] section and march toward one."
                        : "Shorten time.step, or smooth any jump in a rate formula.";
                throw new ConvergenceException(
                        "coupling of transport with " + (kinetics == null ? "the isotherm" : "the reactions"),
                        iteration,
                        miss,
                        tolerance,
                        remedy);
            }
            if (kinetics != null) {
                kinetics.adopt();
            }
            double sharpening = iteration > FEW && miss < NEARLY * tolerance ? SHARPENING : 1;
            iterated.forEach(transport -> transport.solveAgain(step, sharpening));
        }
    }

    private static double followIsotherm(Transport transport) {
        double miss = transport.nodes().subdomains().max(s -> transport.local(s).followIsotherm());
        return miss == 0
                ? 0
                : miss
                        / Math.max(
                                miss,
                                Math.max(transport.scale(), transport.nodes().maxNorm(transport.solution())));
    }

    private boolean finish(Step step) {
        for (Transport transport : sorbing) {
            Box bounds = transport.trialBounds();
            transport.nodes().subdomains().forEach(s -> transport.local(s).adoptIsotherm(bounds));
        }
        return kinetics == null || kinetics.finish(step);
    }

    /** Of the last step, even if it failed. */
    public Effort effort() {
        return transports.stream().map(Transport::effort).reduce(Effort.NONE, Effort::plus);
    }

    /** Makes the solved step the state, and returns the amounts of {@link #all}. {@code first} is false for a later substep. */
    public List<Transport.Result> accept(Step step, boolean first) {
        List<Transport.Result> results = new ArrayList<>(Collections.nCopies(transports.size(), Transport.Result.NONE));
        ordered.forEach(transport -> results.set(transport.model.speciesNumber(), transport.accept(step, first)));
        instant.forEach(reaction -> results.add(reaction.extent.accept(step, first)));
        return results;
    }
}
