package org.miscible.flow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.miscible.fem.CellMap;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Well;

/**
 * The completions of the open wells in one subdomain, and its gauges. An outlet is one more face, from a cell to a bore or a
 * gauge. Every completion is one, unless it is the only one of a well whose rate is given.
 */
final class Wells {
    static final int GAUGE = -1;

    /**
     * A completion or a gauge.
     *
     * @param number counts through the completions of all wells
     * @param index in m³
     */
    record Opening(int well, int number, int slot, double index) {}

    /** Outlets come first. */
    final List<Opening> openings = new ArrayList<>();

    final int outlets;

    /** The index over the viscosity. */
    final double[] conductance;

    /** A given rate's share by conductance, into the rock, in m³/s. An outlet carries what differs from it. */
    final double[] given;

    /** At the far end of an outlet: the potential if that is fixed, and otherwise its excess over the bore's mean. */
    final double[] potential;

    /** Into the rock, in m³/s. */
    final double[] rate;

    private final Model model;
    private final int[] cells;

    Wells(Model model, Domain domain, int s, BitSet open, int[] gauges) {
        this.model = model;
        cells = domain.patch(s).cell();
        CellMap map = new CellMap(model.mesh());
        for (int cell : gauges) {
            map.moveTo(cell);
            double index =
                    model.medium().permeability().diagonal().get(0).at(cell) * map.area(0) * map.area(0) / map.volume();
            openings.add(new Opening(GAUGE, GAUGE, domain.ownedSlot(s, cell), index));
        }
        for (int w = 0, number = 0; w < model.wells().size(); w++) {
            for (Well.Completion completion : model.wells().get(w).completions()) {
                int slot = open.get(w) ? domain.ownedSlot(s, completion.cell()) : -1;
                openings.add(new Opening(w, number++, slot, completion.index()));
            }
        }
        openings.removeIf(opening -> opening.slot < 0);
        openings.sort(Comparator.comparing(opening -> !isOutlet(opening)));
        outlets = (int) openings.stream().filter(this::isOutlet).count();
        conductance = new double[openings.size()];
        given = new double[openings.size()];
        potential = new double[openings.size()];
        rate = new double[openings.size()];
    }

    private boolean isOutlet(Opening opening) {
        return opening.well == GAUGE
                || isFixed(opening)
                || model.wells().get(opening.well).hasFreeBore();
    }

    private boolean isFixed(Opening opening) {
        return opening.well != GAUGE && model.wells().get(opening.well).byPressure();
    }

    /** Whether an outlet ends at a given pressure. */
    boolean isFixed(int outlet) {
        return isFixed(openings.get(outlet));
    }

    /** Whether it ends in a bore whose pressure is unknown. */
    boolean isFree(int outlet) {
        return openings.get(outlet).well != GAUGE && !isFixed(outlet);
    }

    int[] outletCells() {
        return openings.stream().limit(outlets).mapToInt(Opening::slot).toArray();
    }

    /** Finds the conductances. */
    void weigh(double[] concentration) {
        int nodes = model.mesh().shape().nodes();
        for (int k = 0; k < openings.size(); k++) {
            Opening opening = openings.get(k);
            double mean = model.mesh().meanOfNodes(cells[opening.slot], concentration, opening.slot * nodes);
            conductance[k] = opening.index / model.fluid().viscosity().applyAsDouble(mean);
        }
    }

    /** Adds the given rates to each cell's load, and their sizes to its gross load. */
    void addGivenRates(double[] load, double[] gross) {
        for (int k = 0; k < openings.size(); k++) {
            load[openings.get(k).slot] += given[k];
            gross[openings.get(k).slot] += Math.abs(given[k]);
        }
    }

    /** Sets the rates, from the fluxes out through the outlets, which start at {@code first}. */
    void findRates(double[] flux, int first) {
        for (int k = 0; k < openings.size(); k++) {
            rate[k] = given[k] - (k < outlets ? flux[first + k] : 0);
        }
    }

    /** Adds all rates to the cells' net sources. */
    void addRates(double[] source) {
        for (int k = 0; k < openings.size(); k++) {
            source[openings.get(k).slot] += rate[k];
        }
    }

    /** Sorts the rates by what they carry: the cell's own concentration, or by well, what its head brings to its bore. */
    void addSources(double[] fromHead, double[] local, double[] injected, double[] injectedSolute) {
        for (int k = 0; k < openings.size(); k++) {
            Opening opening = openings.get(k);
            if (opening.well == GAUGE || rate[k] <= 0) {
                local[opening.slot] += rate[k];
            } else {
                injected[opening.slot] += rate[k];
                injectedSolute[opening.slot] += rate[k] * fromHead[opening.well];
            }
        }
    }
}
