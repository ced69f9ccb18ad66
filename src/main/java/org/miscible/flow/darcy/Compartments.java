package org.miscible.flow.darcy;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.miscible.flow.darcy.assembly.DarcyPatch;
import org.miscible.flow.darcy.control.Switches;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Well;
import org.miscible.state.Field;

/**
 * The connected groups of cells that may touch no given pressure. That of a closed one is free up to a constant, so each gets
 * a gauge: an outlet from one cell to a fixed pressure. No fluid passes through it as long as the group's rates add up to zero.
 * The others must keep a river, a drain or a leaky face in touch.
 */
final class Compartments {
    /** Rates may miss balance by this share of their sum, as formulas do through quadrature. */
    private static final double IMBALANCE = 1e-6;

    /** The gauge cell of each closed group. */
    final int[] gauges;

    private final Domain domain;
    private final List<Well> wells;
    private final List<CellGroups.Loose> loose;

    /** See {@link CellGroups#label}. */
    private final int[] group;

    /** With the exchanges that are open. */
    Compartments(Model model, Domain domain, List<CellExchange> open) {
        this.domain = domain;
        wells = model.exchanges().wells();
        CellGroups groups = new CellGroups(model, open);
        loose = groups.loose;
        group = groups.label;
        gauges = loose.stream()
                .filter(CellGroups.Loose::closed)
                .mapToInt(CellGroups.Loose::cell)
                .toArray();
        for (CellExchange exchange : open) {
            if (exchange instanceof Well well
                    && well.limit() != null
                    && gauges.length > 0
                    && well.cells().anyMatch(this::isClosedIn)) {
                throw new InputException(
                        well.name()
                                + " has a limit, but nothing sets the level of the pressure around it. Give a boundary or another well a pressure or a head, give the rock a specific_storage, or remove the limit.");
            }
        }
    }

    private boolean isClosedIn(int cell) {
        return group[cell] >= 0 && loose.get(group[cell]).closed();
    }

    /** Adds a value of a cell to the sum of its group, if it has one. The groups' sums start at {@code from}. */
    private void add(double[] row, int from, int s, int c, double value) {
        int label = group[domain.patch(s).cell()[c]];
        if (label >= 0) {
            row[from + label] += value;
        }
    }

    /** Over each group. */
    private double[] overCells(Field.Values value) {
        return domain.subdomains().sums(loose.size(), (row, s) -> {
            for (int c = 0; c < domain.owned(s); c++) {
                add(row, 0, s, c, value.at(s, c));
            }
        });
    }

    /**
     * Fails if the given rates of a group that touches no pressure do not add up to zero. Returns false if it has had to switch a
     * bed or a well, to bring a group in touch again.
     */
    boolean hold(List<DarcyPatch> patches, Switches switches, double time) {
        if (loose.isEmpty()) {
            return true;
        }
        double[] ties = gauges.length == loose.size()
                ? new double[loose.size()]
                : domain.subdomains()
                        .sums(loose.size(), (row, s) -> patches.get(s).forEachHeldForNow(c -> add(row, 0, s, c, 1)));
        if (Arrays.stream(ties).allMatch(count -> count > 0)) {
            return true;
        }
        // The net rate of each group, and then the gross one.
        double[] rates = domain.subdomains()
                .sums(
                        2 * loose.size(),
                        (row, s) -> patches.get(s).forEachGivenRate((c, net, gross) -> {
                            add(row, 0, s, c, net);
                            add(row, loose.size(), s, c, gross);
                        }));
        for (int k = 0; k < loose.size(); k++) {
            int label = k;
            double surplus = Math.abs(rates[k]) > IMBALANCE * rates[loose.size() + k] ? rates[k] : 0;
            boolean adrift = !loose.get(k).closed() && ties[k] == 0;
            if (adrift && switches.anchor(cell -> group[cell] == label, Math.signum(surplus), wells)) {
                return false;
            }
            if (adrift || (ties[k] == 0 && surplus != 0)) {
                throw imbalance(loose.get(k), surplus, time);
            }
        }
        return true;
    }

    private InputException imbalance(CellGroups.Loose cells, double surplus, double time) {
        double[] xyz = new double[3 * domain.nodes()];
        domain.mesh().centre(cells.cell(), xyz);
        double size = Math.abs(surplus);
        String where = Arrays.stream(xyz, 0, domain.mesh().axes())
                .mapToObj(x -> String.format(Locale.ROOT, "%.7g", x))
                .collect(Collectors.joining(", ", "the cells connected to (", ")"));
        if (surplus == 0) {
            return new InputException(String.format(
                    Locale.ROOT,
                    "at t = %.6g s nothing sets the head in %s, since the leakance is 0. Give a boundary or a well a head.",
                    time,
                    where));
        }
        String rate = String.format(Locale.ROOT, "%.6g s: %.6g m3/s (%.6g m3/d)", time, size, 86400 * size);
        return new InputException(
                "the rates do not balance at t = " + rate + " more "
                        + (surplus > 0 ? "enters than leaves " : "leaves than enters ") + where
                        + (cells.closed()
                                ? ", and no pressure is given there. Make the wells, inflows and sources add up to zero, or give a boundary or a well a pressure."
                                : ", even with all that rivers, drains and leaky boundaries can pass there. Lower the rates, give the wells a limit, or give a boundary a head."));
    }

    /** Shifts each closed group's pressure to a mean of zero. */
    void centre(List<DarcyPatch> patches, double[][] pressure) {
        if (gauges.length > 0) {
            double[] volume = overCells((s, c) -> patches.get(s).volume(c));
            double[] integral = overCells((s, c) -> patches.get(s).volume(c) * pressure[s][c]);
            domain.subdomains().forEach(s -> {
                for (int c = 0; c < domain.owned(s); c++) {
                    int cell = domain.patch(s).cell()[c];
                    pressure[s][c] -= isClosedIn(cell) ? integral[group[cell]] / volume[group[cell]] : 0;
                }
            });
        }
    }
}
