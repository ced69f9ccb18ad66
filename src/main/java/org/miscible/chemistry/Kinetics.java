package org.miscible.chemistry;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.linalg.VectorSpace;
import org.miscible.linalg.krylov.Anderson;
import org.miscible.model.Chemistry;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.parallel.Subdomains;
import org.miscible.transport.Transport;

/**
 * The reactions that have a rate, solved together with transport, so that no result depends on a splitting.
 *
 * <p>Two stages take turns, as in Ladevèze's LATIN method. Each species is carried on its own, with rates that are linear in its own
 * concentration. Then at each node what those rates did in a time τ is taken back, and a {@link Batch} of all species reacts for that time
 * instead. That gives the next linear rates. The two agree only on the solution of the coupled equations, whatever τ is.
 */
final class Kinetics {
    /** No species' scale is below this share of the largest. */
    private static final double TRACE = 1e-6;

    private static final double NOTHING = 1e-100;

    /** The transport tolerances of what has reacted by which a step may fail to conserve; and the same where nothing can leave. */
    private static final double LEAK = 20;

    private static final double CLOSED_LEAK = 0.02;
    private static final double ROUND_OFF = 1e-15;

    /** An iteration that leaves more than this share of the miss starts the acceleration. */
    private static final double SLOW = 0.3;

    private final List<Transport> transports;
    private final Subdomains subdomains;
    private final double leak;
    private final int[] changed;
    private final int[] involved;
    private final double[] scales;

    /** The z of all nodes, times weights by species: those that the linear rates come from, and those that they have led to. */
    private final VectorSpace space;

    private final double[] weights;
    private final double[][] assumed;
    private final double[][] found;

    /** Absent while the step's iteration converges fast enough without. */
    private @Nullable Anderson acceleration;

    private double lastMiss;
    private boolean slow;

    /** By subdomain: the flowing water, and then any stagnant. */
    private final List<List<ReactingWater>> waters;

    Kinetics(List<Transport> transports) {
        this.transports = transports;
        Model model = transports.get(0).model;
        Chemistry chemistry = model.chemistry();
        subdomains = transports.get(0).nodes().subdomains();
        scales = new double[transports.size()];
        leak = (model.exchanges().isClosed() ? CLOSED_LEAK : LEAK)
                * model.transport().tolerance().relative();
        changed = IntStream.range(0, scales.length).filter(chemistry::reacts).toArray();
        involved = IntStream.range(0, scales.length)
                .filter(k -> chemistry.kinetic().stream().anyMatch(reaction -> reaction.involves(k)))
                .toArray();
        List<Boolean> kinds = model.medium().immobile() == null ? List.of(true) : List.of(true, false);
        VectorSpace nodes = transports.get(0).nodes();
        space = new VectorSpace(nodes.layout(), nodes.block() * changed.length * kinds.size());
        weights = new double[scales.length];
        assumed = space.createOwned();
        found = space.createOwned();
        waters = subdomains.map(s -> kinds.stream()
                .map(flows -> new ReactingWater(transports, s, flows, changed, scales))
                .toList());
    }

    private void forEach(Consumer<ReactingWater> task) {
        subdomains.forEach(s -> waters.get(s).forEach(task));
    }

    private void findScales(Function<Transport, double[][]> field) {
        for (int k : involved) {
            Transport transport = transports.get(k);
            scales[k] = Math.max(
                    transport.model.isNonlinear() ? transport.scale() : 0,
                    transport.nodes().maxNorm(field.apply(transport)));
        }
        double least = Math.max(
                NOTHING,
                TRACE
                        * Arrays.stream(involved)
                                .mapToDouble(k -> scales[k])
                                .max()
                                .orElse(0));
        Arrays.stream(involved).forEach(k -> scales[k] = Math.max(least, scales[k]));
    }

    /** Gives a step that has begun its first linear rates. A steady problem starts without any, or with its last. */
    void start(Step step) {
        acceleration = null;
        slow = false;
        lastMiss = Double.POSITIVE_INFINITY;
        if (!step.isSteady()) {
            findScales(transport -> transport.state.concentration);
            forEach(water -> water.start(step));
            adopt();
        }
    }

    /** Proposes the next linear rates. Returns how far they lead from the last solution, over the scales; NaN if it finds none. */
    double improve(Step step) {
        findScales(Transport::solution);
        if (!slow) {
            Arrays.setAll(weights, k -> 1 / scales[k]);
        }
        subdomains.forEach(s -> waters.get(s).forEach(water -> water.gather(step, weights, found[s])));
        if (slow) {
            acceleration = acceleration == null ? new Anderson(space) : acceleration;
            acceleration.advance(assumed, found);
        } else {
            space.copy(found, assumed);
        }
        double miss = subdomains.max(s -> waters.get(s).stream()
                .mapToDouble(water -> water.improve(step, weights, assumed[s]))
                .map(own -> Double.isNaN(own) ? Double.POSITIVE_INFINITY : own)
                .max()
                .orElseThrow());
        slow |= miss > SLOW * lastMiss;
        lastMiss = miss;
        return miss;
    }

    void adopt() {
        forEach(ReactingWater::adopt);
    }

    /** Makes the last solution conserve what the equations do. If it cannot, it returns false, and the step must be solved again. */
    boolean finish(Step step) {
        double[] sums = subdomains.sums(
                ReactingWater.SUMS * changed.length,
                (row, s) -> waters.get(s).forEach(water -> water.finish(step, row)));
        return IntStream.range(0, changed.length)
                .map(a -> ReactingWater.SUMS * a)
                .allMatch(
                        at -> Math.abs(sums[at]) <= leak * sums[at + 1] + ROUND_OFF * sums[at + 2] + Double.MIN_NORMAL);
    }
}
