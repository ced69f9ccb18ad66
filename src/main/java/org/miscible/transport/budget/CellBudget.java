package org.miscible.transport.budget;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.miscible.flow.FlowField;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Scheme;
import org.miscible.model.Step;
import org.miscible.model.exchange.Exchange;
import org.miscible.state.Field;
import org.miscible.state.State;
import org.miscible.transport.assembly.DiscontinuousOperator;
import org.miscible.transport.assembly.TransportOperator;
import org.miscible.transport.terms.BoundaryFaces;
import org.miscible.transport.terms.CellTerms;
import org.miscible.transport.terms.SoluteTerms;
import org.miscible.transport.terms.Way;

/**
 * What left each cell in the last step, by each way out: its connections, then those {@link Way}s that the model has. What one
 * cell loses through a face, its neighbour gains to the bit. Continuous schemes have no such fluxes between cells, and
 * leave them at zero.
 */
public final class CellBudget {
    public final List<Way> inner = new ArrayList<>();

    /** Ways out of a cell. */
    public final int ways;

    /** Amounts of solute, and of fluid in m³. */
    public final double[][] solute;

    public final double[][] fluid;

    /** The same over all the substeps of a step; the very same arrays if there are none. */
    private final double[][] stepSolute;

    private final double[][] stepFluid;

    /** For each connection, the solute that solute_flux took out; absent if no boundary has one. */
    private final double @Nullable [][] givenFlux;

    private final Model model;
    private final Domain domain;
    final TransportOperator operator;
    final List<SoluteTerms> terms;

    /** Connections of a cell. */
    private final int links;

    private final double[][] rates;
    private final double[][] atRest;

    /** Of the last step, in s; one for a steady problem. */
    private double seconds;

    public CellBudget(Model model, TransportOperator operator, List<SoluteTerms> terms) {
        this.model = model;
        this.operator = operator;
        this.terms = terms;
        domain = operator.domain;
        FlowField flow = operator.flow;
        links = domain.mesh().connectionsOfCell();
        if (!flow.exchanges().isEmpty()) {
            inner.add(Way.LOCAL_FLUID);
        }
        if (flow.exchanges().stream().anyMatch(exchange -> exchange.concentration() != null)) {
            inner.add(Way.INJECTION);
        }
        if (domain.subdomains().any(s -> Arrays.stream(terms.get(s).cells.decay).anyMatch(rate -> rate > 0))) {
            inner.add(Way.DECAY);
        }
        if (!model.exchanges().of(Exchange.OfSolute.class).isEmpty()) {
            inner.add(Way.SOURCE);
        }
        ways = links + inner.size();
        solute = domain.cells().newOwnedVector(ways);
        fluid = domain.cells().newOwnedVector(ways);
        stepSolute = model.takesSubsteps() ? domain.cells().newOwnedVector(ways) : solute;
        stepFluid = model.takesSubsteps() ? domain.cells().newOwnedVector(ways) : fluid;
        givenFlux = model.exchanges().hasSoluteSources() ? domain.cells().newOwnedVector(links) : null;
        rates = domain.newConnectionVector();
        atRest = domain.cells().newVector(1);
    }

    /** Books a step whose equations the concentration solves. */
    public void record(Step step, double[][] concentration) {
        seconds = step.isSteady() ? 1 : step.length();
        if (operator instanceof DiscontinuousOperator discontinuous) {
            discontinuous.neighbourRates(concentration, rates, atRest);
        }
        domain.forEachWithGhostConnections(rates, s -> record(step, s, concentration[s]));
    }

    private void record(Step step, int s, double[] concentration) {
        Connections connections = domain.connections(s);
        SoluteTerms own = terms.get(s);
        CellTerms cells = own.cells;
        double[] rate = rates[s];
        int nodes = domain.nodes();
        double[] outward = cells.outward();
        double advects = model.transport().scheme().advection() ? 1 : 0;
        for (int f = 0; f < own.boundary.count(); f++) {
            rate[own.boundary.connection(f)] = own.boundary.outflow(f, concentration);
            if (givenFlux != null) {
                givenFlux[s][own.boundary.connection(f)] = -seconds * own.boundary.givenFlux(f);
            }
        }
        for (int c = 0; c < domain.owned(s); c++) {
            for (int way = 0, k = connections.first(c); way < links; way++, k++) {
                int back = connections.reverse(k);
                boolean shared = connections.neighbour(k) >= 0;
                double volume = advects * (shared ? 0.5 * (outward[k] - outward[back]) : outward[k]);
                double amount = shared ? rate[k] - rate[back] : rate[k];
                // Beside a cell at rest, both sides of the face have its value.
                boolean resting = shared && atRest[s][c] + atRest[s][connections.neighbour(k)] > 0;
                book(step, solute[s], c * ways + way, resting ? volume * concentration[c * nodes] : amount);
                book(step, fluid[s], c * ways + way, volume);
            }
            for (int way = links; way < ways; way++) {
                Way kind = inner.get(way - links);
                double volume =
                        kind == Way.LOCAL_FLUID ? cells.local[c] : kind == Way.INJECTION ? cells.injected[c] : 0;
                book(step, solute[s], c * ways + way, -own.gain(kind, c, concentration));
                book(step, fluid[s], c * ways + way, -volume);
            }
        }
    }

    private static void book(Step step, double[] amounts, int at, double rate) {
        amounts[at] = step.amount(rate, amounts[at]);
    }

    /** Adds the last amounts to those of their step, which starts with them if they are its first. */
    public void addToStep(boolean first) {
        if (stepSolute != solute) {
            VectorSpace space = new VectorSpace(domain.cells(), ways);
            space.combine(1, solute, first ? 0 : 1, stepSolute);
            space.combine(1, fluid, first ? 0 : 1, stepFluid);
        }
    }

    /** The number of an inner way that the model has. */
    public int wayOf(Way way) {
        return links + inner.indexOf(way);
    }

    /** The solute that would leave a cell by one way even at a bound, besides what fluid carries. */
    private double given(Bound bound, int s, int c, int way) {
        if (way < links) {
            return givenFlux == null ? 0 : givenFlux[s][domain.connections(s).first(c) + way];
        }
        CellTerms cells = terms.get(s).cells;
        return switch (inner.get(way - links)) {
            case SOURCE -> solute[s][c * ways + way];
            case DECAY -> bound.value() * seconds * (cells.decay[c] * cells.capacityOf(c));
            default -> 0;
        };
    }

    /** False if {@link #asked} is zero everywhere. */
    public boolean mayAsk() {
        return givenFlux != null || inner.contains(Way.SOURCE) || inner.contains(Way.DECAY);
    }

    /** What sinks ask of a cell, or for the upper bound sources, however little it has to give. */
    public double asked(Bound bound, int s, int c) {
        double sum = 0;
        for (int way = 0; way < ways; way++) {
            sum += Math.max(0, bound.sign() * given(bound, s, c, way));
        }
        return sum;
    }

    /** What else left a cell by one way, measured from a bound. */
    public double outflow(Bound bound, int s, int c, int way) {
        return bound.margin(solute[s][c * ways + way] - given(bound, s, c, way), fluid[s][c * ways + way]);
    }

    /** Corrects the solute that left a cell by one way. The cell across must be given the opposite. */
    public void add(int s, int c, int way, double amount) {
        solute[s][c * ways + way] += amount;
    }

    /** The net volume of fluid that left a cell: round-off, unless the velocity is prescribed. */
    public double divergence(int s, int c) {
        double sum = 0;
        for (int k = c * ways; k < (c + 1) * ways; k++) {
            sum += fluid[s][k];
        }
        return sum;
    }

    /** Where the amounts of connection k of a subdomain stand. */
    int indexOf(int k) {
        return ways == links ? k : k + k / links * inner.size();
    }

    /** The concentration of the fluid that left by one way, or the fallback if none did. */
    double concentration(int s, int index, double fallback) {
        return stepFluid[s][index] > 0 ? stepSolute[s][index] / stepFluid[s][index] : fallback;
    }

    /** The solute that left the domain if the sign is 1, or entered it if -1. */
    public double crossed(int sign) {
        return domain.subdomains().sum(s -> {
            BoundaryFaces boundary = terms.get(s).boundary;
            double sum = 0;
            for (int f = 0; f < boundary.count(); f++) {
                sum += Math.max(0, sign * solute[s][indexOf(boundary.connection(f))]);
            }
            for (int way = links; way < ways; way++) {
                for (int c = 0; c < domain.owned(s); c++) {
                    sum += Math.max(0, sign * solute[s][c * ways + way]);
                }
            }
            return sum;
        });
    }

    /** The last step's mean solute rates through each face and from each cell's sources. */
    public List<Field> fields(double duration) {
        boolean continuous = model.transport().scheme().kind() != Scheme.Kind.DG;
        Field.Values through = (s, k) -> continuous && domain.connections(s).neighbour(k) >= 0
                ? Double.NaN
                : stepSolute[s][indexOf(k)] / duration;
        Field.Values gained = (s, c) -> {
            double sum = 0;
            for (int way = links; way < ways; way++) {
                sum -= stepSolute[s][c * ways + way];
            }
            return sum / duration;
        };
        return List.of(
                Field.ofFaces(State.SOLUTE_FLUX, Field.Use.OUTPUT, through),
                new Field.OnMesh(State.SOLUTE_SOURCE, Field.Use.OUTPUT, Field.Place.CELL, 1, 0, gained));
    }
}
