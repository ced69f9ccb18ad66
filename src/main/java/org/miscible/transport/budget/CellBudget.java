package org.miscible.transport.budget;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.miscible.flow.ExchangeFlow;
import org.miscible.flow.FlowField;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.exchange.SavedExchange;
import org.miscible.model.exchange.SourceZone;
import org.miscible.model.settings.Scheme;
import org.miscible.state.Field;
import org.miscible.state.State;
import org.miscible.transport.assembly.DiscontinuousOperator;
import org.miscible.transport.assembly.TransportOperator;
import org.miscible.transport.local.LocalTerms;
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

    /** Absent unless a water table may move. */
    public final @Nullable RetainedSolute retained;

    private final Model model;
    private final Domain domain;
    final TransportOperator operator;
    final List<SoluteTerms> terms;

    /** Absent unless the solute has such terms. */
    final @Nullable List<LocalTerms> locals;

    final int species;

    /** Connections of a cell. */
    private final int links;

    private final boolean advects;

    /** Room for a value on each way out of each cell, ghosts too. A record and the stages of a repair use it in turn. */
    public final double[][] scratch;

    private final double[][] atRest;

    /** Of the last step, in s; one for a steady problem. */
    private double seconds;

    /** The version of the flow, and the time, whose volumes of fluid were booked last under backward Euler. */
    private long bookedVersion = -1;

    private double bookedSeconds;

    public CellBudget(
            Model model, TransportOperator operator, List<SoluteTerms> terms, @Nullable List<LocalTerms> locals) {
        this.locals = locals;
        species = model.speciesNumber();
        this.model = model;
        this.operator = operator;
        this.terms = terms;
        domain = operator.domain;
        FlowField flow = operator.flow;
        links = domain.mesh().connectionsOfCell();
        advects = model.transport().scheme().advection();
        if (!flow.exchanges().isEmpty()) {
            inner.add(Way.LOCAL_FLUID);
        }
        if (flow.exchanges().stream().anyMatch(exchange -> exchange.concentration() != null)) {
            inner.add(Way.INJECTION);
        }
        if (locals != null) {
            inner.add(Way.REACTION);
        } else if (domain.subdomains().any(s -> terms.get(s).cells.decays)) {
            inner.add(Way.DECAY);
        }
        if (!model.exchanges().loads().isEmpty()) {
            inner.add(Way.SOURCE);
        }
        if (!model.exchanges().of(SourceZone.Held.class).isEmpty()) {
            inner.add(Way.HELD);
        }
        retained = flow.exchanges().contains(SavedExchange.WATER_TABLE) ? new RetainedSolute(model, operator) : null;
        ways = links + inner.size();
        solute = domain.cells().newOwnedVector(ways);
        fluid = domain.cells().newOwnedVector(ways);
        stepSolute = model.takesSubsteps() ? domain.cells().newOwnedVector(ways) : solute;
        stepFluid = model.takesSubsteps() ? domain.cells().newOwnedVector(ways) : fluid;
        givenFlux = model.exchanges().hasSoluteSources() ? domain.cells().newOwnedVector(links) : null;
        scratch = domain.cells().newVector(ways);
        atRest = domain.cells().newVector(1);
    }

    /** Books a step whose equations the concentration solves. */
    public void record(Step step, double[][] concentration) {
        seconds = step.isSteady() ? 1 : step.length();
        if (operator instanceof DiscontinuousOperator discontinuous) {
            discontinuous.findHalfFluxes(concentration, scratch, atRest);
        }
        long version = step.order() == 1 ? operator.flow.version() : -1;
        boolean sameFluid = version >= 0 && version == bookedVersion && step.implicit() == bookedSeconds;
        bookedVersion = version;
        bookedSeconds = step.implicit();
        domain.forEachWithGhostConnections(scratch, s -> {
            if (!sameFluid) {
                recordFluid(step, s);
            }
            if (step.order() == 1 && operator.isIdle(s) && terms.get(s).wasClean()) {
                Arrays.fill(solute[s], 0);
                if (givenFlux != null) {
                    Arrays.fill(givenFlux[s], 0);
                }
            } else {
                recordSolute(step, s, concentration[s]);
            }
        });
    }

    /** The fluid rate out through a connection, to the bit the negative of its reverse's. */
    private double volumeRate(Connections connections, double[] outward, int k) {
        if (!advects) {
            return 0;
        }
        return connections.neighbour(k) >= 0 ? 0.5 * (outward[k] - outward[connections.reverse(k)]) : outward[k];
    }

    private void recordFluid(Step step, int s) {
        Connections connections = domain.connections(s);
        CellTerms cells = terms.get(s).cells;
        double[] outward = cells.outward();
        double[] amounts = fluid[s];
        for (int c = 0; c < cells.local.length; c++) {
            for (int way = 0; way < links; way++) {
                book(step, amounts, c * ways + way, volumeRate(connections, outward, c * links + way));
            }
        }
        for (int way = links; way < ways; way++) {
            Way kind = inner.get(way - links);
            for (int c = 0; c < cells.local.length && (kind == Way.LOCAL_FLUID || kind == Way.INJECTION); c++) {
                book(step, amounts, c * ways + way, kind == Way.LOCAL_FLUID ? -cells.local[c] : -cells.injected[c]);
            }
        }
    }

    private void recordSolute(Step step, int s, double[] concentration) {
        SoluteTerms own = terms.get(s);
        if (operator instanceof DiscontinuousOperator) {
            recordBetweenCells(step, s, concentration);
        }
        for (int f = 0; f < own.boundary.count(); f++) {
            int k = own.boundary.connection(f);
            book(step, solute[s], indexOf(k), own.boundary.outflow(f, concentration));
            if (givenFlux != null) {
                givenFlux[s][k] = -seconds * own.boundary.givenFlux(f);
            }
        }
        for (int way = links; way < ways; way++) {
            if (inner.get(way - links) != Way.REACTION) {
                recordWithin(step, s, way, concentration);
            }
        }
    }

    private void recordWithin(Step step, int s, int way, double[] concentration) {
        SoluteTerms own = terms.get(s);
        Way kind = inner.get(way - links);
        boolean gains = own.mayGain(kind);
        for (int c = 0, owned = domain.owned(s); c < owned; c++) {
            book(step, solute[s], c * ways + way, gains ? -own.gain(kind, c, concentration) : 0);
        }
    }

    /** Books the local terms, which are known only when the step stands. */
    public void recordReactions(Step step, double[][] concentration) {
        if (locals != null) {
            domain.subdomains().forEach(s -> recordWithin(step, s, wayOf(Way.REACTION), concentration[s]));
        }
    }

    private void recordBetweenCells(Step step, int s, double[] concentration) {
        Connections connections = domain.connections(s);
        double[] outward = terms.get(s).cells.outward();
        double[] half = scratch[s];
        double[] resting = atRest[s];
        double[] amounts = solute[s];
        int nodes = domain.nodes();
        for (int c = 0, owned = domain.owned(s); c < owned; c++) {
            for (int way = 0, k = connections.first(c); way < links; way++, k++) {
                int other = connections.neighbour(k);
                if (other >= 0) {
                    // Beside a cell at rest, both sides of the face have its value.
                    double rate = resting[c] + resting[other] > 0
                            ? volumeRate(connections, outward, k) * concentration[c * nodes]
                            : half[k] - half[connections.reverse(k)];
                    book(step, amounts, c * ways + way, rate);
                }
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
            case REACTION -> -seconds * Math.max(0, Objects.requireNonNull(terms.get(s).local).made[c]);
            default -> 0;
        };
    }

    /** False if {@link #asked} is zero everywhere. */
    public boolean mayAsk() {
        return givenFlux != null || inner.contains(Way.SOURCE) || inner.contains(Way.DECAY) || locals != null;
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
        if (locals != null && way == wayOf(Way.REACTION)) {
            return 0;
        }
        return bound.margin(solute[s][c * ways + way] - given(bound, s, c, way), fluid[s][c * ways + way]);
    }

    /** Corrects the solute that left a cell by one way. The cell across must be given the opposite. */
    public void add(int s, int c, int way, double amount) {
        solute[s][c * ways + way] += amount;
    }

    /** Runs a task that corrects the amounts. A held cell's content cannot change, so its zone makes up for the corrections. */
    public <T> T correct(Supplier<T> task) {
        addToHeld(1);
        T result = task.get();
        addToHeld(-1);
        return result;
    }

    /** Adds to each held cell's own term all its others, times a sign. */
    private void addToHeld(int sign) {
        if (inner.contains(Way.HELD)) {
            int held = wayOf(Way.HELD);
            domain.subdomains()
                    .forEach(s -> terms.get(s).cells.held.forEachHeld(c -> {
                        double others = 0;
                        for (int way = 0; way < ways; way++) {
                            others += way == held ? 0 : solute[s][c * ways + way];
                        }
                        add(s, c, held, sign * others);
                    }));
        }
    }

    /** The net volume of fluid that left a cell: round-off, unless the velocity is prescribed. */
    public double divergence(int s, int c) {
        double sum = 0;
        for (int k = c * ways; k < (c + 1) * ways; k++) {
            sum += fluid[s][k];
        }
        return sum;
    }

    /** Those of the solute's species. */
    List<ExchangeFlow> exchangeFlows(int s) {
        return operator.flow.exchangeFlows(s, species);
    }

    /** Where the amounts of connection k of a subdomain stand. */
    int indexOf(int k) {
        return ways == links ? k : k + k / links * inner.size();
    }

    /** The concentration of the fluid that left by one way, or the fallback if none did. */
    double concentration(int s, int index, double fallback) {
        return stepFluid[s][index] > 0 ? stepSolute[s][index] / stepFluid[s][index] : fallback;
    }

    /** The solute that left the domain if the sign is 1, or entered it if -1, but for local terms. */
    public double crossed(int sign) {
        return domain.subdomains().sum(s -> {
            BoundaryFaces boundary = terms.get(s).boundary;
            double sum = 0;
            for (int f = 0; f < boundary.count(); f++) {
                sum += Math.max(0, sign * solute[s][indexOf(boundary.connection(f))]);
            }
            double[] amounts = solute[s];
            for (int way = links; way < ways; way++) {
                Way kind = inner.get(way - links);
                boolean none = kind == Way.REACTION
                        || ((kind == Way.LOCAL_FLUID || kind == Way.INJECTION)
                                && !terms.get(s).cells.exchanges());
                for (int at = way; at < amounts.length && !none; at += ways) {
                    sum += sign * amounts[at] > 0 ? sign * amounts[at] : 0;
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
        GridBlocks blocks = model.mesh().blocks().orElse(null);
        Field.Values gained = (s, c) -> {
            double sum = 0;
            for (int way = links; way < ways; way++) {
                sum -= stepSolute[s][c * ways + way];
            }
            // A block stores the mean of its pieces.
            return sum
                    / duration
                    / (blocks == null ? 1 : blocks.share(domain.patch(s).cell()[c]));
        };
        return List.of(
                Field.ofFaces(State.SOLUTE_FLUX, Field.Use.OUTPUT, through),
                new Field.OnMesh(State.SOLUTE_SOURCE, Field.Use.OUTPUT, Field.Place.CELL, 1, 0, gained));
    }
}
