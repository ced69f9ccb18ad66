package org.miscible.transport;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Domain;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.Model;
import org.miscible.model.Scheme;
import org.miscible.state.Field;
import org.miscible.state.State;

/**
 * What left each cell in the last step, by each way out: its sides, then those {@link Way}s that the model has. What one
 * cell loses through a face, its neighbour gains to the bit. Continuous schemes have no such fluxes between cells, and
 * leave them at zero.
 */
final class CellBudget {
    /** The ways by which solute enters or leaves within a cell. */
    enum Way {
        /** With fluid at the cell's own concentration. */
        LOCAL_FLUID,
        INJECTION,
        DECAY,
        SOURCE
    }

    final List<Way> inner = new ArrayList<>();

    /** Ways out of a cell. */
    final int ways;

    /** Amounts of solute, and of fluid in m³. */
    final double[][] solute;

    final double[][] fluid;

    /** The same over all the substeps of a step; the very same arrays if there are none. */
    private final double[][] stepSolute;

    private final double[][] stepFluid;

    /** For each side, the solute that solute_flux took out; absent if no boundary has one. */
    private final double @Nullable [][] givenFlux;

    private final Model model;
    private final Domain domain;
    private final List<CellTerms> terms;
    private final Velocity velocity;
    private final int sides;
    private final double[][] rates;
    private final double[][] atRest;

    /** Of the last step, in s; one for a steady problem. */
    private double seconds;

    CellBudget(Model model, Domain domain, List<CellTerms> terms, Velocity velocity) {
        this.model = model;
        this.domain = domain;
        this.terms = terms;
        this.velocity = velocity;
        sides = domain.shape().sides();
        // A gauge passes round-off, or whatever the rates of a closed domain leave over.
        boolean mayBeClosed = model.solvesFlow()
                && (domain.mesh().activeCount() < domain.mesh().cellCount()
                        || !domain.mesh().isUniformGrid()
                        || model.boundaries().stream().allMatch(boundary -> boundary.pressure() == null));
        if (mayBeClosed || !model.wells().isEmpty() || !model.flow().source().isZero()) {
            inner.add(Way.LOCAL_FLUID);
        }
        if (!model.wells().isEmpty() || model.flow().concentration() != null) {
            inner.add(Way.INJECTION);
        }
        if (domain.subdomains()
                        .max(s -> Arrays.stream(domain.patch(s).cell())
                                .mapToDouble(model.medium().decay()::at)
                                .max()
                                .orElse(0))
                > 0) {
            inner.add(Way.DECAY);
        }
        if (!model.transport().source().isZero()) {
            inner.add(Way.SOURCE);
        }
        ways = sides + inner.size();
        solute = domain.cells().newOwnedVector(ways);
        fluid = domain.cells().newOwnedVector(ways);
        stepSolute = model.takesSubsteps() ? domain.cells().newOwnedVector(ways) : solute;
        stepFluid = model.takesSubsteps() ? domain.cells().newOwnedVector(ways) : fluid;
        givenFlux = model.hasSoluteSources() ? domain.cells().newOwnedVector(sides) : null;
        rates = domain.cells().newVector(sides);
        atRest = domain.cells().newVector(1);
    }

    /** Books a step whose equations the concentration solves. */
    void record(Step step, Equations equations, double[][] concentration) {
        seconds = step.isSteady() ? 1 : step.length();
        if (equations instanceof DiscontinuousEquations discontinuous) {
            discontinuous.neighbourRates(concentration, rates, atRest);
        }
        domain.cells().forEachWithGhosts(rates, sides, s -> record(step, s, concentration[s]));
    }

    private void record(Step step, int s, double[] concentration) {
        Patch patch = domain.patch(s);
        CellTerms cells = terms.get(s);
        double[] rate = rates[s];
        int nodes = domain.shape().nodes();
        double[] outward = velocity.outward()[s];
        double advects = model.transport().scheme().advection() ? 1 : 0;
        for (int f = 0; f < cells.boundary.count(); f++) {
            rate[cells.boundary.side(f)] = cells.boundary.outflow(f, concentration);
            if (givenFlux != null) {
                givenFlux[s][cells.boundary.side(f)] = -seconds * cells.boundary.givenFlux(f);
            }
        }
        for (int c = 0; c < patch.owned(); c++) {
            for (int side = 0; side < sides; side++) {
                int k = c * sides + side;
                int back = patch.neighbour()[k] * sides + patch.across()[k];
                boolean shared = patch.neighbour()[k] >= 0;
                double volume = advects * (shared ? 0.5 * (outward[k] - outward[back]) : outward[k]);
                double amount = shared ? rate[k] - rate[back] : rate[k];
                // Beside a cell at rest, both sides of the face have its value.
                boolean resting = shared && atRest[s][c] + atRest[s][patch.neighbour()[k]] > 0;
                book(step, solute[s], c * ways + side, resting ? volume * concentration[c * nodes] : amount);
                book(step, fluid[s], c * ways + side, volume);
            }
            for (int way = sides; way < ways; way++) {
                Way kind = inner.get(way - sides);
                double volume = kind == Way.LOCAL_FLUID
                        ? velocity.sources().local()[s][c]
                        : kind == Way.INJECTION ? velocity.sources().injected()[s][c] : 0;
                book(step, solute[s], c * ways + way, -cells.gain(kind, c, concentration));
                book(step, fluid[s], c * ways + way, -volume);
            }
        }
    }

    private static void book(Step step, double[] amounts, int at, double rate) {
        amounts[at] = step.amount(rate, amounts[at]);
    }

    /** The slot that a way out of a cell leads to, or a negative number if it leaves the domain. */
    int destination(Patch patch, int c, int way) {
        return way < sides ? patch.neighbour()[c * sides + way] : -1;
    }

    /** Adds the last amounts to those of their step, which starts with them if they are its first. */
    void addToStep(boolean first) {
        if (stepSolute != solute) {
            VectorSpace space = new VectorSpace(domain.cells(), ways);
            space.combine(1, solute, first ? 0 : 1, stepSolute);
            space.combine(1, fluid, first ? 0 : 1, stepFluid);
        }
    }

    /** The number of an inner way that the model has. */
    int wayOf(Way way) {
        return sides + inner.indexOf(way);
    }

    /** The solute that would leave a cell by one way even at a bound, besides what fluid carries. */
    private double given(Bound bound, int s, int c, int way) {
        if (way < sides) {
            return givenFlux == null ? 0 : givenFlux[s][c * sides + way];
        }
        return switch (inner.get(way - sides)) {
            case SOURCE -> solute[s][c * ways + way];
            case DECAY -> bound.value() * seconds * terms.get(s).decayOf(c);
            default -> 0;
        };
    }

    /** False if {@link #asked} is zero everywhere. */
    boolean mayAsk() {
        return givenFlux != null || inner.contains(Way.SOURCE) || inner.contains(Way.DECAY);
    }

    /** What sinks ask of a cell, or for the upper bound sources, however little it has to give. */
    double asked(Bound bound, int s, int c) {
        double sum = 0;
        for (int way = 0; way < ways; way++) {
            sum += Math.max(0, bound.sign() * given(bound, s, c, way));
        }
        return sum;
    }

    /** What else left a cell by one way, measured from a bound. */
    double outflow(Bound bound, int s, int c, int way) {
        return bound.margin(solute[s][c * ways + way] - given(bound, s, c, way), fluid[s][c * ways + way]);
    }

    /** Corrects the solute that left a cell by one way. The cell across must be given the opposite. */
    void add(int s, int c, int way, double amount) {
        solute[s][c * ways + way] += amount;
    }

    /** The net volume of fluid that left a cell: round-off, unless the velocity is prescribed. */
    double divergence(int s, int c) {
        double sum = 0;
        for (int k = c * ways; k < (c + 1) * ways; k++) {
            sum += fluid[s][k];
        }
        return sum;
    }

    /** Where the amounts of side k of a subdomain stand. */
    int indexOfSide(int k) {
        return k / sides * ways + k % sides;
    }

    /** The concentration of the fluid that left by one way, or the fallback if none did. */
    double concentration(int s, int index, double fallback) {
        return stepFluid[s][index] > 0 ? stepSolute[s][index] / stepFluid[s][index] : fallback;
    }

    /** The solute that left the domain if the sign is 1, or entered it if -1. */
    double crossed(int sign) {
        return domain.subdomains().sum(s -> {
            BoundaryFaces boundary = terms.get(s).boundary;
            double sum = 0;
            for (int f = 0; f < boundary.count(); f++) {
                sum += Math.max(0, sign * solute[s][indexOfSide(boundary.side(f))]);
            }
            for (int way = sides; way < ways; way++) {
                for (int c = 0; c < domain.patch(s).owned(); c++) {
                    sum += Math.max(0, sign * solute[s][c * ways + way]);
                }
            }
            return sum;
        });
    }

    double duration = 1;

    /** The last step's mean solute rates through each face and from each cell's sources. */
    List<Field> fields() {
        boolean continuous = model.transport().scheme().kind() != Scheme.Kind.DG;
        Field.Values through = (s, k) -> continuous && domain.patch(s).neighbour()[k] >= 0
                ? Double.NaN
                : stepSolute[s][indexOfSide(k)] / duration;
        Field.Values gained = (s, c) -> {
            double sum = 0;
            for (int way = sides; way < ways; way++) {
                sum -= stepSolute[s][c * ways + way];
            }
            return sum / duration;
        };
        return List.of(
                new Field.OnMesh(State.SOLUTE_FLUX, Field.Use.OUTPUT, Field.Place.FACE, 1, 0, through),
                new Field.OnMesh(State.SOLUTE_SOURCE, Field.Use.OUTPUT, Field.Place.CELL, 1, 0, gained));
    }
}
