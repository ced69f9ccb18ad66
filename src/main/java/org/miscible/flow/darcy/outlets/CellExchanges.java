package org.miscible.flow.darcy.outlets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.miscible.fem.CellMap;
import org.miscible.flow.ExchangeFlow;
import org.miscible.mesh.domain.Patch;
import org.miscible.model.Model;
import org.miscible.model.exchange.Exchanges;
import org.miscible.model.exchange.Law;

/** The open exchanges within one subdomain's cells: those whose rates are given, and the outlets of all others. */
public final class CellExchanges {
    public final List<Outlet> outlets = new ArrayList<>();
    /** Those of them that lead into wells, and through beds. */
    public final List<Outlet> completions = new ArrayList<>();

    public final List<BedOutlet> beds = new ArrayList<>();

    /** For each bed, 1 while it is perched. */
    public final double[] perched;

    private final List<ExchangeFlow> flows;
    private final List<Given> given = new ArrayList<>();
    private final Model model;
    private final int[] cells;
    private final CellMap map;
    private boolean sampled;

    private record Given(ExchangeFlow flow, Law.Rate law) {}

    public CellExchanges(Model model, Patch patch, List<ExchangeFlow> flows, double time) {
        this.model = model;
        this.flows = flows;
        cells = patch.cell();
        map = new CellMap(model.mesh());
        perched = new double
                [flows.stream()
                        .filter(flow -> flow.exchange().law() instanceof Law.Leak)
                        .mapToInt(flow -> flow.slot().length)
                        .sum()];
        for (ExchangeFlow flow : flows) {
            Law law = flow.exchange().isOpen(time) ? flow.exchange().law() : null;
            if (law instanceof Law.Rate rate) {
                given.add(new Given(flow, rate));
            } else if (law instanceof Law.Conductive conductive) {
                for (int k = 0; k < flow.slot().length; k++) {
                    outlets.add(outlet(flow, k, conductive));
                }
            }
        }
        IntStream.range(0, outlets.size()).forEach(number -> outlets.get(number).number = number);
        outlets.stream().filter(outlet -> outlet.well != Exchanges.NO_WELL).forEach(completions::add);
    }

    private Outlet outlet(ExchangeFlow flow, int k, Law.Conductive law) {
        if (law instanceof Law.Leak leak) {
            BedOutlet bed = new BedOutlet(flow, k, leak, model.exchanges(), perched, beds.size());
            beds.add(bed);
            return bed;
        }
        return flow.exchange() instanceof Storage storage
                ? new StorageOutlet(flow, k, storage, model.exchanges())
                : new Outlet(flow, k, law, model.exchanges());
    }

    /** Finds the outlets' conductances. */
    public void weigh(double[] concentration) {
        int nodes = model.mesh().shape().nodes();
        DoubleUnaryOperator viscosity = model.fluid().viscosity();
        for (Outlet outlet : outlets) {
            double mean = model.mesh().meanOfNodes(cells[outlet.slot], concentration, outlet.slot * nodes);
            outlet.weigh(viscosity.applyAsDouble(mean), model.fluid().excessWeight(mean));
        }
    }

    /** The same for a uniform concentration. */
    public void weigh(double level) {
        double viscosity = model.fluid().viscosity().applyAsDouble(level);
        double excessWeight = model.fluid().excessWeight(level);
        outlets.forEach(outlet -> outlet.weigh(viscosity, excessWeight));
    }

    /** The same for fluid 0, whatever the step and the switches. */
    public void weighRock() {
        outlets.forEach(outlet -> outlet.weighRock(model.fluid().viscosity0()));
    }

    /** Whether the equations have them as they are. */
    public boolean areAssembled() {
        for (Outlet outlet : outlets) {
            if (!outlet.isAssembled()) {
                return false;
            }
        }
        return true;
    }

    /** Evaluates the given rates and potentials at a time, and returns whether one of those rates has changed. */
    public boolean sample(double time) {
        boolean changed = false;
        for (Given exchange : given) {
            ExchangeFlow flow = exchange.flow;
            boolean stale = !sampled || flow.exchange().flowVariesInTime();
            for (int k = 0; k < flow.slot().length && stale; k++) {
                map.moveTo(cells[flow.slot()[k]]);
                double rate = exchange.law.at(flow.place()[k], map, time);
                changed |= rate != flow.rate()[k];
                flow.rate()[k] = rate;
            }
        }
        outlets.forEach(outlet -> outlet.sample(model.fluid().weight(), time));
        sampled = true;
        return changed;
    }

    /** Adds the given rates to each cell's load, and their sizes to its gross load. */
    public void addGivenRates(double[] load, double[] gross) {
        for (Given exchange : given) {
            ExchangeFlow flow = exchange.flow;
            flow.addRates(load);
            for (int k = 0; k < flow.slot().length; k++) {
                gross[flow.slot()[k]] += Math.abs(flow.rate()[k]);
            }
        }
        for (Outlet outlet : outlets) {
            load[outlet.slot] += outlet.given;
            gross[outlet.slot] += Math.abs(outlet.given);
        }
    }

    /** Writes what each cell takes in from all of them. Closed ones pass nothing. */
    public void netRates(double[] net) {
        Arrays.fill(net, 0);
        flows.forEach(flow -> flow.addRates(net));
    }
}
