package org.miscible.transport.budget;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.miscible.bounds.Box;
import org.miscible.flow.ExchangeFlow;
import org.miscible.flow.FlowField;
import org.miscible.flow.WaterTable;
import org.miscible.linalg.VectorSpace;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Timing;
import org.miscible.model.exchange.Boundary;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Well;
import org.miscible.parallel.Subdomains;
import org.miscible.transport.assembly.ContinuousOperator;
import org.miscible.transport.assembly.TransportOperator;
import org.miscible.transport.terms.Bores;
import org.miscible.transport.terms.BoundaryFaces;
import org.miscible.transport.terms.CellTerms;
import org.miscible.transport.terms.SoluteTerms;
import org.miscible.transport.terms.Way;

/** What can be measured of the concentration and of the last step's flows. */
public final class Diagnostics {
    /** A value this far outside the bounds counts as a violation. */
    private static final double VIOLATION = 1e-12;

    /** Over the nodal values. {@code highest} is the maximum with dry cells, which {@code min} and {@code max} leave out. */
    public record Statistics(double min, double max, double highest, long violations, double mass) {}

    public interface FaceVisitor {
        /** {@code inflow} is in m³/s; {@code concentration} is that of the fluid that crosses, if any does. */
        void visit(int part, double area, double inflow, double concentration);
    }

    public interface CellVisitor {
        /** The same for an exchange within a cell. */
        void visit(CellExchange exchange, double inflow, double concentration);
    }

    /** For the outflows of a Courant check; empty until the first. */
    private double[][] room = new double[0][];

    private final Domain domain;
    private final List<SoluteTerms> terms;
    private final FlowField flow;
    private final CellBudget budget;
    private final Bores bores;

    /** Whether what leaves is told at the step's end. A mean over the step lags by half of it, and adaptive steps of BDF2 grow long. */
    private final boolean atEnd;

    private final Supplier<Box> bounds;
    private final double[][] concentration;

    /** The share of an unknown that each node is, where nodes share unknowns. */
    private final double @Nullable [][] share;

    public Diagnostics(CellBudget budget, Bores bores, Supplier<Box> bounds, double[][] concentration) {
        TransportOperator operator = budget.operator;
        domain = operator.domain;
        flow = operator.flow;
        terms = budget.terms;
        this.budget = budget;
        this.bores = bores;
        Timing timing = operator.model.timing();
        atEnd = timing != null && timing.controlsError() && timing.order() == 2;
        this.bounds = bounds;
        this.concentration = concentration;
        share = operator instanceof ContinuousOperator ? shares(operator) : null;
    }

    private double[][] shares(TransportOperator operator) {
        double[][] nodal = domain.cells().newVector(domain.nodes());
        double[][] count = operator.space().create();
        domain.subdomains().forEach(s -> {
            for (int i = 0; i < terms.get(s).cells.capacity.length; i++) {
                nodal[s][i] = terms.get(s).cells.capacity[i] > 0 ? 1 : 0;
            }
        });
        operator.sum(nodal, count);
        operator.spread(count, nodal);
        domain.subdomains().forEach(s -> Arrays.setAll(nodal[s], i -> 1 / nodal[s][i]));
        return nodal;
    }

    public Statistics statistics() {
        return statistics(concentration);
    }

    /** Of another nodal field, beside the solute's own stores. */
    public Statistics statistics(double[][] nodal) {
        Subdomains subdomains = domain.subdomains();
        double[][] parts = subdomains.arrays(s -> statistics(s, nodal[s]));
        double min = 0 - subdomains.max(s -> -parts[s][0]);
        double highest = 0 + subdomains.max(s -> parts[s][1]);
        double max = highest;
        WaterTable table = flow.waterTable();
        if (table != null) {
            double wetMax = subdomains.max(s -> largestWet(s, nodal[s], table, 1));
            min = Double.isInfinite(wetMax) ? min : 0 - subdomains.max(s -> largestWet(s, nodal[s], table, -1));
            max = Double.isInfinite(wetMax) ? max : 0 + wetMax;
        }
        return new Statistics(
                min,
                max,
                highest,
                Math.round(subdomains.sum(s -> parts[s][2])),
                subdomains.sum(s -> withStores(s, parts[s][3])));
    }

    /** A subdomain's mass with what lies above a water table, on an isotherm and in stagnant pores. */
    private double withStores(int s, double linear) {
        double mass = budget.retained == null ? linear : linear + budget.retained.mass(s);
        return budget.locals == null ? mass : mass + budget.locals.get(s).mass();
    }

    /** Of the nodal values times a sign, in the cells that are not dry. */
    private double largestWet(int s, double[] values, WaterTable table, int sign) {
        double largest = Double.NEGATIVE_INFINITY;
        for (int c = 0; c < domain.owned(s); c++) {
            int cell = domain.patch(s).cell()[c];
            if (table.shown(cell) == 0) {
                continue;
            }
            for (int i = 0; i < domain.mesh().shape(cell).nodes(); i++) {
                largest = Math.max(largest, sign * values[c * domain.nodes() + i]);
            }
        }
        return largest;
    }

    /** The part of the mass that lies above a water table, if that may move. */
    public OptionalDouble retainedMass() {
        RetainedSolute retained = budget.retained;
        return retained == null
                ? OptionalDouble.empty()
                : OptionalDouble.of(domain.subdomains().sum(retained::mass));
    }

    /** Takes the present state of some nodal fields for the start. */
    public Recovery recovery(Statistics now, double[][] flowing, double @Nullable [][] stagnant) {
        return new Recovery(budget.operator.model, budget, flowing, stagnant, now, bounds.get());
    }

    private double[] statistics(int s, double[] c) {
        Box box = bounds.get();

        if (budget.operator.arrays.isZeros(c) && box.clip(0) == 0) {
            return new double[4];
        }
        double[] capacity = terms.get(s).cells.capacity;
        double min = c[0];
        double max = c[0];
        double violations = 0;
        for (int i = 0; i < capacity.length; i++) {
            if (capacity[i] > 0) {
                min = c[i] < min ? c[i] : min;
                max = c[i] > max ? c[i] : max;
                if (c[i] < box.lower() - VIOLATION || c[i] > box.upper() + VIOLATION) {
                    violations += share == null ? 1 : share[s][i];
                }
            }
        }
        return new double[] {min, max, violations, VectorSpace.dot(c, capacity, capacity.length)};
    }

    /** The mean of a nodal field in each cell of a subdomain, weighted by volume. */
    public void findMeans(int s, double[] nodal, double[] means) {
        if (budget.operator.arrays.isZeros(nodal)) {
            Arrays.fill(means, 0);
            return;
        }
        CellTerms cells = terms.get(s).cells;
        for (int c = 0; c < means.length; c++) {
            means[c] = cells.volumeMean(c, nodal);
        }
    }

    /** The volume rate of fluid that enters from outside, in m³/s. */
    public double inflow() {
        if (budget.operator.model.flow().saved() != null) {
            return domain.subdomains()
                    .sum(s -> flow.exchangeFlows(s).stream()
                            .filter(own -> own.exchange().isReported())
                            .flatMapToDouble(own -> Arrays.stream(own.rate()))
                            .reduce(0, (sum, rate) -> sum + Math.max(0, rate)));
        }
        double gross = domain.subdomains().sum(s -> {
            BoundaryFaces boundary = terms.get(s).boundary;
            CellTerms cells = terms.get(s).cells;
            double sum = 0;
            for (int f = 0; f < boundary.count(); f++) {
                sum += Math.max(0, -flow.outward()[s][boundary.connection(f)]);
            }
            for (int c = 0; c < cells.local.length && cells.exchanges(); c++) {
                sum += (cells.local[c] > 0 ? cells.local[c] : 0) + cells.injected[c];
            }
            return sum;
        });
        return gross - bores.crossflow();
    }

    /** The largest outflow of a cell over its capacity φR V: the Courant number of a step of one second. */
    public double courantRate() {
        WaterTable table = flow.waterTable();
        if (room.length == 0) {
            room = domain.cells().newOwnedVector(1);
        }
        return domain.subdomains().max(s -> {
            double[] outflows = flow.outflows(domain.patch(s), s, room[s]);
            double largest = 0;
            for (int c = 0; c < outflows.length; c++) {
                CellTerms cells = terms.get(s).cells;
                double thin = table == null ? 1 : table.thinFactor(cells.patch.cell()[c]);
                largest = Math.max(largest, outflows[c] / (thin * cells.sliverFactors[c] * cells.capacityOf(c)));
            }
            return largest;
        });
    }

    /** Visits the boundary faces of subdomain s that solute can cross. */
    public void forEachBoundaryFace(int s, FaceVisitor visitor) {
        BoundaryFaces boundary = terms.get(s).boundary;
        for (int f = 0; f < boundary.count(); f++) {
            double inflow = -flow.outward()[s][boundary.connection(f)];
            double value = boundary.meanValue(f, inflow > 0, concentration[s]);
            Boundary given = boundary.condition(f);
            boolean carried = given.concentration() == null && given.soluteFlux() == null;
            if (carried && !atEnd && flow.isBalanced() && inflow < 0) {
                value = budget.concentration(s, budget.indexOf(boundary.connection(f)), value);
            }
            visitor.visit(boundary.part(f), boundary.area(f), inflow, value);
        }
    }

    /** Visits the cells of the exchanges that reach subdomain s. */
    public void forEachExchangeCell(int s, CellVisitor visitor) {
        List<ExchangeFlow> flows = budget.exchangeFlows(s);
        for (int e = 0; e < flows.size(); e++) {
            ExchangeFlow exchange = flows.get(e);
            for (int k = 0; k < exchange.slot().length && exchange.exchange().isReported(); k++) {

                // What a bore brings is mixed from its other cells, so a well's cells tell only what stands in them.
                boolean brings = exchange.injects(k) && !(exchange.exchange() instanceof Well);
                double value = brings
                        ? terms.get(s).entering(e, k)
                        : exchange.evaporates(k) ? 0 : drawn(s, exchange.slot()[k]);
                visitor.visit(exchange.exchange(), exchange.rate()[k], value);
            }
        }
    }

    /** The concentration of what exchanges drew from a cell in the last step; if they drew nothing, the cell's own. */
    private double drawn(int s, int slot) {
        double own = terms.get(s).cells.mean(slot, concentration[s]);
        return atEnd ? own : budget.concentration(s, slot * budget.ways + budget.wayOf(Way.LOCAL_FLUID), own);
    }
}
