package org.miscible.chemistry;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.miscible.bounds.Box;
import org.miscible.linalg.VectorSpace;
import org.miscible.model.Chemistry;
import org.miscible.model.Step;
import org.miscible.transport.Transport;
import org.miscible.transport.local.LocalTerms;
import org.miscible.transport.local.Pool;
import org.miscible.transport.terms.CellTerms;

/** The reactions in the flowing or the stagnant water of one subdomain, node by node. {@link Kinetics} has the method. */
final class ReactingWater {
    /** A linear rate is at most this many times as fast as 1 / τ. With stiffer ones, two reactants hand a front back and forth. */
    private static final double STIFFEST = 20;

    /** τ takes the slowest change that transport makes at a node to be this share of the fastest, besides storage. */
    private static final double SLOWEST = 0.1;

    /** The last correction of a step may move a node by this many times the miss that is allowed. */
    private static final double CORRECTION = 100;

    /** It makes up for at most this many τ. The rest of a longer step shows in the budget. */
    private static final double LONGEST_CORRECTION = 1e3;

    /** How many sums {@link #finish} has for each species. */
    static final int SUMS = 3;

    /** τ where nothing renews the water, in s. */
    private static final double EON = 1e18;

    private final List<Transport> transports;
    private final int s;
    private final boolean flows;
    private final Rates rates;
    private final Batch batch;
    private final Pool[] pools;
    private final double[] scales;

    /** The species that rates depend on, and that no reaction changes. */
    private final int[] bystanders;

    private final CellTerms cells;
    private final double[] volumes;
    private final double[] corners;
    private final int n;
    private final int count;
    private boolean failed;

    private interface NodeTask {
        void at(int c, int i);
    }

    ReactingWater(List<Transport> transports, int s, boolean flows, int[] species, double[] scales) {
        this.transports = transports;
        this.s = s;
        this.flows = flows;
        this.scales = scales;
        Chemistry chemistry = transports.get(0).model.chemistry();
        rates = new Rates(chemistry, scales);
        batch = new Batch(chemistry.kinetic(), species, rates);
        pools = Arrays.stream(species).mapToObj(this::pool).toArray(Pool[]::new);
        bystanders = IntStream.range(0, scales.length)
                .filter(k ->
                        !chemistry.reacts(k) && chemistry.kinetic().stream().anyMatch(reaction -> reaction.involves(k)))
                .toArray();
        cells = transports.get(species[0]).cells(s);
        volumes = Objects.requireNonNull(cells.uptake).volumes;
        n = cells.model.mesh().shape().nodes();
        count = species.length;
        corners = new double[3 * n];
    }

    private Pool pool(int species) {
        LocalTerms local = transports.get(species).local(s);
        return flows ? local.flowing : Objects.requireNonNull(local.stagnant);
    }

    /** The nodal values of a species: those of its state, or of its last solution. */
    private double[] valuesOf(int species, boolean ofState) {
        Transport transport = transports.get(species);
        if (flows) {
            return ofState ? transport.state.concentration[s] : transport.solution()[s];
        }
        return ofState ? pool(species).state() : pool(species).values();
    }

    private void forEachNode(double time, boolean ofState, NodeTask task) {
        double[][] others =
                Arrays.stream(bystanders).mapToObj(k -> valuesOf(k, ofState)).toArray(double[][]::new);
        for (int c = 0; c < cells.patch.owned(); c++) {
            if (pools[0].water(c) > 0) {
                cells.model.mesh().corners(cells.patch.cell()[c], corners);
                batch.moveTo(pools, c);
                for (int a = 0; a < count; a++) {
                    batch.scales[a] = pools[a].totalAt(c, scales[batch.species[a]]);
                }
                for (int i = c * n; i < (c + 1) * n && volumes[i] > 0; i++) {
                    for (int b = 0; b < bystanders.length; b++) {
                        rates.concentrations[bystanders[b]] = Math.max(0, others[b][i]);
                    }
                    rates.moveTo(corners, i - c * n, time);
                    task.at(c, i);
                }
            }
        }
    }

    /** Makes the rates linear about the state, as if transport went on making up for them. At the start of a run it has not yet. */
    void start(Step step) {
        double before = step.end() - step.length();
        failed = false;
        Arrays.stream(pools).forEach(pool -> Arrays.fill(pool.lift, 0));
        forEachNode(step.end(), true, (c, i) -> {
            for (int a = 0; a < count; a++) {
                batch.amounts[a] = pools[a].totalAt(c, pools[a].state()[i]);
            }
            rates.moveTo(corners, i - c * n, before);
            batch.evaluate();
            rates.moveTo(corners, i - c * n, step.end());
            for (int a = 0; a < count; a++) {
                batch.unreacted[a] = batch.amounts[a] - (before > 0 ? step.implicit() * batch.gain(a) : 0);
            }
            linearise(c, i, step.implicit());
        });
    }

    /** τ: the time in which transport undoes a change at a node, between that of its slowest and its fastest modes. */
    private double timeOf(int c, Step step) {
        double renewal = 0;
        for (Pool pool : pools) {
            renewal = Math.max(renewal, pool.renewal(c));
        }
        double rate = step.rate();
        double felt =
                flows && renewal > 0 ? renewal * Math.sqrt((rate + SLOWEST * renewal) / (rate + renewal)) : renewal;
        return Math.min(EON, 1 / (rate + felt));
    }

    private double correctionTime(int c, Step step) {
        return step.isSteady() ? timeOf(c, step) : Math.min(step.implicit(), LONGEST_CORRECTION * timeOf(c, step));
    }

    /** Takes back what the last solution's linear rates did in a time. */
    private void takeBack(int c, int i, double time) {
        for (int a = 0; a < count; a++) {
            batch.amounts[a] = pools[a].reacting(c, i);
            batch.unreacted[a] = batch.amounts[a] - time * pools[a].reacted(i);
        }
    }

    /** Where a node's z stand in an array that has those of the flowing water first. */
    private int placeOf(int i) {
        return (flows ? i : volumes.length + i) * count;
    }

    /** Writes the z of the last solution, as concentrations times the weights of their species. */
    void gather(Step step, double[] weights, double[] unreacted) {
        for (int c = 0; c < cells.patch.owned(); c++) {
            double time = pools[0].water(c) > 0 ? timeOf(c, step) : 0;
            for (int i = c * n; i < (c + 1) * n && volumes[i] > 0 && time > 0; i++) {
                takeBack(c, i, time);
                for (int a = 0; a < count; a++) {
                    unreacted[placeOf(i) + a] = batch.unreacted[a] * weights[batch.species[a]] / pools[a].water(c);
                }
            }
        }
    }

    /**
     * Makes the rates linear about where such z lead.
     *
     * @return how far that lies from the last solution, over the scales; NaN if some node has no solution
     */
    double improve(Step step, double[] weights, double[] unreacted) {
        double[] largest = {0};
        forEachNode(step.end(), false, (c, i) -> {
            double time = timeOf(c, step);
            double longer = Math.max(1, correctionTime(c, step) / time / CORRECTION);
            takeBack(c, i, time);
            for (int a = 0; a < count; a++) {
                batch.unreacted[a] = unreacted[placeOf(i) + a] * pools[a].water(c) / weights[batch.species[a]];
            }
            failed |= !batch.solve(time);
            for (int a = 0; a < count; a++) {
                double miss = Math.max(
                        Math.abs(batch.amounts[a] - pools[a].reacting(c, i)),
                        time * Math.abs(batch.gain(a) - pools[a].reacted(i)));
                largest[0] = Math.max(largest[0], longer * miss / batch.scales[a]);
            }
            setLinear(c, i, time);
        });
        return failed ? Double.NaN : largest[0];
    }

    private void linearise(int c, int i, double time) {
        failed |= !batch.solve(time);
        setLinear(c, i, time);
    }

    private void setLinear(int c, int i, double time) {
        for (int a = 0; a < count; a++) {
            double concentration = pools[a].concentration(c, batch.amounts[a]);
            double fall = Math.min(STIFFEST, batch.stiffness(a)) / time * pools[a].capacity(c, concentration);
            pools[a].propose(i, concentration, batch.gain(a), fall);
        }
    }

    /** Takes up what {@link #start} or {@link #improve} has proposed. */
    void adopt() {
        for (Pool pool : pools) {
            pool.adopt();
        }
    }

    /**
     * Corrects the last solution to rates that all species share, and books them.
     *
     * @param sums gains, for each species that reactions change: what the correction has failed to conserve, all that has reacted, and what would fill the rock
     */
    void finish(Step step, double[] sums) {
        double[] extents = new double[batch.extents.length];
        Transport[] changed =
                Arrays.stream(batch.species).mapToObj(transports::get).toArray(Transport[]::new);
        Box[] bounds = Arrays.stream(changed).map(Transport::trialBounds).toArray(Box[]::new);
        forEachNode(step.end(), false, (c, i) -> {
            double time = correctionTime(c, step);
            takeBack(c, i, time);
            sums[0] += batch.solve(time) ? 0 : Double.NaN;
            for (int a = 0; a < count; a++) {
                double wanted = step.implicit() * (batch.gain(a) - pools[a].reacted(i));
                double before = pools[a].total(c, i);
                if (!flows || !changed[a].isConstrained(s, c, i)) {
                    double lifted = before - pools[a].reacting(c, i);
                    pools[a].values()[i] = bounds[a].clip(pools[a].concentration(c, batch.amounts[a] + lifted));
                }
                double stored = step.isSteady() ? 0 : pools[a].totalAt(c, pools[a].values()[i]) - before;
                sums[SUMS * a] += volumes[i] * (stored - wanted);
                sums[SUMS * a + 1] += volumes[i] * step.implicit() * batch.turnover(a);
                sums[SUMS * a + 2] += step.isSteady() ? 0 : volumes[i] * batch.scales[a];
                rates.concentrations[batch.species[a]] = Math.max(0, pools[a].values()[i]);
                changed[a].local(s).load.gained[c] += volumes[i] * batch.gain(a);
            }
            rates.check();
            VectorSpace.addScaled(volumes[i], batch.extents, extents, extents.length);
        });
        for (Transport transport : changed) {
            VectorSpace.combine(1, extents, flows ? 0 : 1, transport.local(s).extents, extents.length);
        }
    }
}
