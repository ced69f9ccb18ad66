package org.miscible.transport.repair;

import java.util.Arrays;
import java.util.List;
import org.miscible.bounds.Box;
import org.miscible.linalg.InverseDiagonal;
import org.miscible.linalg.SharedArrays;
import org.miscible.linalg.block.BlockMatrix;
import org.miscible.linalg.block.BlockRows;
import org.miscible.mesh.domain.Connections;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Step;
import org.miscible.model.settings.TransportSettings;
import org.miscible.parallel.Subdomains;
import org.miscible.transport.assembly.TransportOperator;
import org.miscible.transport.budget.Bound;
import org.miscible.transport.budget.CellBudget;
import org.miscible.transport.terms.Bores;
import org.miscible.transport.terms.BoundaryFaces;
import org.miscible.transport.terms.LocalLoad;
import org.miscible.transport.terms.SoluteTerms;
import org.miscible.transport.terms.Way;

/**
 * Takes back the solute that the multipliers of the variational inequality made or destroyed. For each bound in turn, every
 * cell's content and its outflows, measured from that bound, shrink by one share; {@link Shares} finds it. What the solver
 * left over is no multiplier, and stays in the budget.
 */
public final class Repair {
    /**
     * Amounts of solute in one step.
     *
     * @param moved what was taken back
     * @param defect what sinks went without, less what sources could not add
     * @param crossflow the change in what bores carried from cell to cell
     */
    public record Result(double moved, double defect, double crossflow) {
        public static final Result NONE = new Result(0, 0, 0);
    }

    private final Domain domain;
    private final BlockMatrix matrix;
    private final List<SoluteTerms> terms;
    private final CellBudget budget;
    private final Outflows outflows;
    private final Shares shares;
    private final Conductances conductances;
    private final Refunds refunds;
    private final boolean unbalanced;
    private final int n;

    private final Multipliers multipliers;

    /** What each cell's sinks have gone without; negative for its sources. */
    private final double[][] unmet;

    public Repair(
            TransportOperator operator, BlockMatrix matrix, List<SoluteTerms> terms, CellBudget budget, Bores bores) {
        TransportSettings settings = operator.model.transport();
        domain = operator.domain;
        this.matrix = matrix;
        this.terms = terms;
        this.budget = budget;
        conductances = new Conductances(operator, matrix, terms);
        outflows = new Outflows(settings.scheme(), budget, conductances, bores);
        shares = new Shares(outflows, settings.tolerance().maxIterations());
        unbalanced = !operator.flow.isBalanced() || operator.flow.evaporates();
        n = domain.nodes();
        multipliers =
                new Multipliers(domain.cells().newOwnedVector(1), domain.cells().newOwnedVector(1));
        unmet = domain.cells().newOwnedVector(1);
        refunds = new Refunds(budget, conductances, multipliers);
    }

    /**
     * Corrects a solution, which the budget has recorded, and the budget with it.
     *
     * @param residual K c − f
     * @param precision the change in c that is too small to pass on to other cells
     */
    public Result apply(
            Step step, Box box, double[][] before, double[][] concentration, double[][] residual, double precision) {
        Subdomains subdomains = domain.subdomains();
        List<Bound> bounds = boundsOf(step, box, before, concentration);
        double defect = subdomains.sum(s -> {
            findMultipliers(s, step, box, concentration[s], residual[s]);
            return budget.mayAsk() ? limitSources(s, bounds) : 0;
        });
        conductances.findMixing(step);
        refunds.apply(step, box, bounds, before, concentration, residual);
        double moved = 0;
        double crossflow = 0;
        for (Bound bound : bounds) {
            double owed = subdomains.sum(s -> sum(multipliers.of(bound)[s]));
            moved += owed;
            // Under BDF2 part of each flow repeats the last step's, which has been repaired. It is cut only if the rest
            // is too little.
            if (owed > 0 && step.order() == 2) {
                crossflow += cut(step, bound, step.implicit() / step.length(), box, concentration, precision);
                owed = subdomains.sum(s -> sum(multipliers.of(bound)[s]));
            }
            if (owed > 0) {
                crossflow += cut(step, bound, 1, box, concentration, precision);
                double lacking = subdomains.sum(s -> settle(s, bound, before[s]));
                moved -= lacking;
                defect += bound.sign() * lacking;
            }
        }
        return new Result(moved, defect, crossflow);
    }

    /** Cuts contents, and up to a part of the flows. What a cell owes when it has given up all of those stays its multiplier. Returns the change in crossflow. */
    private double cut(Step step, Bound bound, double part, Box box, double[][] concentration, double precision) {
        double[][] own = multipliers.of(bound);
        double[][] opposed = multipliers.opposing(bound);
        outflows.measure(step, bound, part, concentration, opposed);
        shares.solve(own, step.isSteady() ? 0 : precision);
        domain.cells().exchange(shares.share, 1);
        domain.cells().forEachWithGhosts(outflows.gross, budget.ways, s -> {
            if (!isZero(shares.share[s]) || terms.get(s).cells.exchanges()) {
                cutFlows(s, bound);
            }
            if (!isZero(shares.share[s]) || !isZero(shares.debt[s]) || !isZero(own[s])) {
                shrink(s, bound, box, concentration[s], own[s], opposed[s]);
            }
        });
        return -bound.sign() * shares.keptFromBores();
    }

    /** A refund is measured from the bound that it heads for, so an infinite one gets a distant stand-in. It lies beyond what enters too, or that would be cut. */
    private List<Bound> boundsOf(Step step, Box box, double[][] before, double[][] after) {
        double far = Double.isFinite(box.upper() - box.lower())
                ? 0
                : 2
                        * Math.max(
                                Math.max(
                                        matrix.space().maxNorm(before),
                                        matrix.space().maxNorm(after)),
                                domain.subdomains().max(s -> terms.get(s).largestGivenValue(step.end())));
        return List.of(
                new Bound(Double.isFinite(box.lower()) ? box.lower() : -far, 1),
                new Bound(Double.isFinite(box.upper()) ? box.upper() : far, -1));
    }

    private static boolean isZero(double[] values) {
        return values[0] == 0 && SharedArrays.isUniform(values, values.length);
    }

    private static double sum(double[] values) {
        if (isZero(values)) {
            return 0;
        }
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    private void findMultipliers(int s, Step step, Box box, double[] values, double[] residual) {
        Arrays.fill(multipliers.made()[s], 0);
        Arrays.fill(multipliers.destroyed()[s], 0);
        Arrays.fill(unmet[s], 0);
        BlockRows rows = matrix.rows(s);
        InverseDiagonal inverseDiagonal = rows.inverseDiagonal();
        for (int c = 0; c < residual.length / n && !rows.isUnused(); c++) {
            if (!rows.isUsed(c)) {
                continue;
            }
            double gained = 0;
            double lost = 0;
            for (int i = c * n; i < (c + 1) * n; i++) {
                if (residual[i] != 0 && box.holds(values[i], residual[i] * inverseDiagonal.at(i))) {
                    gained += residual[i] > 0 ? residual[i] : 0;
                    lost -= residual[i] > 0 ? 0 : residual[i];
                }
            }
            multipliers.made()[s][c] = step.implicit() * gained;
            multipliers.destroyed()[s][c] = step.implicit() * lost;
        }
    }

    /** Where a sink or source meets a bound, the multiplier is what it cannot have. Returns the defect. */
    private double limitSources(int s, List<Bound> bounds) {
        for (Bound bound : bounds) {
            double[] multiplier = multipliers.of(bound)[s];
            for (int c = 0; c < multiplier.length; c++) {
                if (multiplier[c] > 0) {
                    double refused = Math.min(multiplier[c], budget.asked(bound, s, c));
                    multiplier[c] -= refused;
                    unmet[s][c] += bound.sign() * refused;
                }
            }
        }
        return sum(unmet[s]);
    }

    /** The two cells at a face book the same difference, with opposite signs. */
    private void cutFlows(int s, Bound bound) {
        Connections connections = domain.connections(s);
        double[] share = shares.share[s];
        double[] gross = outflows.gross[s];
        int ways = budget.ways;
        double[] solute = budget.solute[s];
        for (int c = 0; c < unmet[s].length; c++) {
            double own = share[c];
            int at = c * ways;
            for (int k = connections.first(c), end = connections.end(c); k < end; k++, at++) {
                int other = connections.neighbour(k);
                double theirs = other < 0 ? 0 : share[other];
                if (own + theirs > 0) {
                    double withheld = other < 0 ? 0 : theirs * gross[other * ways + connections.back(k)];
                    solute[at] += bound.sign() * (withheld - own * gross[at]);
                }
            }
            for (; at < (c + 1) * ways; at++) {
                solute[at] -= bound.sign() * own * gross[at];
            }
        }
        shares.forEachBoreShortfall(
                s, (c, amount) -> budget.add(s, c, budget.wayOf(Way.INJECTION), bound.sign() * amount));
    }

    /**
     * A cell that has given up everything may still owe some. A face with strong Dirichlet values supplies that; otherwise whatever drove the cell past
     * the bound goes without. Returns the sum of the latter. Any rest is left to the local terms.
     */
    private double settle(int s, Bound bound, double[] before) {
        double[] debt = multipliers.of(bound)[s];
        BoundaryFaces boundary = terms.get(s).boundary;

        for (int f = 0; f < boundary.count(); f++) {
            int c = boundary.cell(f);
            if (boundary.isConstrained(f) && debt[c] > 0) {
                double area = 0;
                for (int g = f; g < boundary.count() && boundary.cell(g) == c; g++) {
                    area += boundary.isConstrained(g) ? boundary.area(g) : 0;
                }
                double part = debt[c] * boundary.area(f) / area;
                budget.add(s, c, domain.connections(s).position(boundary.connection(f)), -bound.sign() * part);
                debt[c] -= part;
            }
        }
        double lacking = 0;
        for (int c = 0; c < unmet[s].length; c++) {
            if (debt[c] > 0) {
                double unmetDemand = Math.min(debt[c], demand(s, c, bound, before));
                lacking += unmetDemand;
                LocalLoad local = terms.get(s).local;
                if (local != null && bound.sign() > 0) {
                    local.owed[c] = debt[c] - unmetDemand;
                    local.owes = true;
                }
                debt[c] = 0;
            }
        }
        return lacking;
    }

    /** What is still asked of a cell: by sinks, by a velocity that does not balance, and by a bound that a restart has moved. */
    private double demand(int s, int c, Bound bound, double[] before) {
        double outside = 0;
        for (int i = c * n; i < (c + 1) * n; i++) {
            outside += terms.get(s).cells.capacity[i] * Math.max(0, -bound.margin(before[i], 1));
        }
        return Math.max(0, budget.asked(bound, s, c) - Math.max(0, bound.sign() * unmet[s][c]))
                + (unbalanced ? Math.max(0, bound.sign() * bound.value() * budget.divergence(s, c)) : 0)
                + outside;
    }

    private void shrink(int s, Bound bound, Box box, double[] values, double[] own, double[] opposed) {
        for (int c = 0; c < own.length; c++) {
            // A zone pays all that reaches its cells.
            if ((shares.share[s][c] == 0 && shares.debt[s][c] == 0) || conductances.isInZone(s, c)) {
                own[c] = 0;
                continue;
            }
            double share = shares.ofContent(s, c);
            for (int i = c * n; i < (c + 1) * n && share > 0; i++) {
                values[i] = outflows.isConstrained(s, c, i) ? values[i] : box.clip(bound.shrink(values[i], 1 - share));
            }
            opposed[c] *= 1 - shares.share[s][c];
            own[c] = shares.share[s][c] == 1 ? Math.max(0, shares.debt[s][c]) : 0;
        }
    }
}
