package org.miscible.flow.darcy.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.miscible.flow.darcy.assembly.DarcyPatch;
import org.miscible.flow.darcy.outlets.BedOutlet;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Law;
import org.miscible.model.exchange.Well;
import org.miscible.parallel.Layout;
import org.miscible.state.Field;

/**
 * The laws that switch with the head: beds that perch, and wells that reach their limits. Switching all that a solution
 * contradicts, and solving again, is Newton's method for these piecewise linear laws.
 */
public final class Switches {
    /** After this many rounds only the worst is switched, which breaks a cycle. */
    private static final int ROUNDS_TOGETHER = 30;

    private final Domain domain;
    private final List<DarcyPatch> patches;
    private final WellBores bores;
    private final WellLimits limits;
    private final double headWeight;
    private final boolean beds;
    private final boolean limited;

    /** See {@link BedOutlet#violation}. */
    private double doubt = 1;

    public Switches(Model model, Domain domain, List<DarcyPatch> patches, WellBores bores) {
        this.domain = domain;
        this.patches = patches;
        this.bores = bores;
        limits = bores.limits;
        headWeight = model.fluid().headWeight();
        beds = model.exchanges().of(CellExchange.class).stream()
                .anyMatch(exchange -> exchange.law() instanceof Law.Leak);
        limited = limits.exist();
    }

    /** Switches what the cells' potentials, a solution plus a datum, contradict. Returns the largest violation in m, or 0 for none. */
    public double flip(double[][] p, double datum, int round) {
        if (!beds && !limited) {
            return 0;
        }
        double[] atLimit = limited ? bores.ratesAtLimits(p, datum) : new double[0];
        double[] ofWells = new double[atLimit.length];
        Arrays.setAll(ofWells, w -> limits.violation(w, atLimit[w], bores.conductance(w)));
        double worst = Math.max(
                Arrays.stream(ofWells).reduce(0, Math::max),
                domain.subdomains()
                        .max(s -> bedsOf(s).stream()
                                .mapToDouble(bed -> violation(bed, p[s], datum))
                                .reduce(0, Math::max)));
        double least = round < ROUNDS_TOGETHER ? Double.MIN_VALUE : Math.max(Double.MIN_VALUE, worst);
        IntStream.range(0, ofWells.length).filter(w -> ofWells[w] >= least).forEach(w -> limits.flip(w, atLimit[w]));
        domain.subdomains()
                .forEach(s -> bedsOf(s).stream()
                        .filter(bed -> violation(bed, p[s], datum) >= least)
                        .forEach(BedOutlet::flip));
        doubt = worst > 0 ? doubt : 1;
        return worst;
    }

    private List<BedOutlet> bedsOf(int s) {
        return patches.get(s).exchanges.beds;
    }

    private double violation(BedOutlet bed, double[] p, double datum) {
        return bed.violation(p[bed.slot] + datum, headWeight, doubt);
    }

    /**
     * Ties cells to a given pressure again, which have lost their last. Returns false if nothing can.
     *
     * @param surplus the sign of what enters them less what leaves
     */
    public boolean anchor(IntPredicate cells, double surplus, List<Well> wells) {
        boolean joined = surplus >= 0 && domain.subdomains().sum(s -> join(s, cells)) > 0;
        // With nothing left over, the last bed was parted by round-off.
        doubt *= joined && surplus == 0 ? 100 : 1;
        return joined || (surplus != 0 && limits.hold(w -> wells.get(w).cells().anyMatch(cells), surplus));
    }

    private int join(int s, IntPredicate cells) {
        List<BedOutlet> perched = bedsOf(s).stream()
                .filter(bed -> cells.test(domain.patch(s).cell()[bed.slot]))
                .toList();
        perched.forEach(BedOutlet::flip);
        return perched.size();
    }

    /** The names of the wells that their limits have stopped. */
    public List<String> idleWells() {
        return limits.idle();
    }

    /** They hold on to nothing else of the solver. */
    public List<Field> fields() {
        List<Field> fields = new ArrayList<>();
        if (beds) {
            double[][] perched = domain.subdomains().arrays(s -> patches.get(s).exchanges.perched);
            fields.add(new Field.Unknowns(
                    "restart_perched",
                    new Layout(domain.subdomains(), domain.subdomains().shareCounts(s -> perched[s].length)),
                    perched));
        }
        if (limited) {
            double[] mode = limits.mode;
            fields.add(new Field.Scalars(
                    "restart_limits",
                    mode::clone,
                    stored -> Arrays.setAll(mode, w -> stored.length == mode.length ? stored[w] : mode[w])));
        }
        return fields;
    }
}
