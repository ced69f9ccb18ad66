package org.miscible.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.miscible.Models;
import org.miscible.casefile.Case;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Exchange;
import org.miscible.model.exchange.Law;
import org.miscible.model.field.PointFunction;
import org.miscible.parallel.ThreadPool;
import org.miscible.state.StepRecord;

/** An exchange that no case file has, and that no solver has heard of, takes part in flow, transport, budget and history. */
class ExchangeTest {
    private record Made(String name, int[] listed, Law law, PointFunction concentration) implements CellExchange {
        @Override
        public IntStream cells() {
            return Arrays.stream(listed);
        }
    }

    /** A column of ten cells of 1 m³ with k / μ = 1e-9, open at its far end. */
    private static StepRecord steadyWith(Exchange exchange, String... more) {
        List<String> keys = new ArrayList<>(List.of(
                "mesh.size=10, 1",
                "mesh.cells=10, 1",
                "medium.permeability=1e-12",
                "transport.tolerance=1e-12",
                "flow.tolerance=1e-13"));
        keys.addAll(List.of(more));
        Model model = Models.plus(Case.of(keys).model(), exchange);
        Simulation simulation = new Simulation(model, new Domain(model.mesh(), new ThreadPool(1), 3));
        simulation.advance(warning -> {});
        return simulation.record();
    }

    @Test
    void aGivenRateBringsTheConcentrationOfEachOfItsCells() {
        Law.Rate rate = (place, map, time) -> 1e-6 * (place + 1) * map.volume();
        StepRecord record = steadyWith(
                new Made("rain.a", new int[] {7, 0}, rate, (x, y, z, t) -> x / 10), "boundary.xmax.pressure=0");
        double mean = (0.75 + 2 * 0.05) / 3;
        assertThat(record.observations().get("rain.a.rate")).isCloseTo(3e-6, within(1e-18));
        assertThat(record.observations().get("rain.a.concentration")).isCloseTo(mean, within(1e-14));
        assertThat(record.observations().get("boundary.xmax.effluent")).isCloseTo(mean, within(1e-9));
        assertThat(record.inflow()).isCloseTo(3e-6, within(1e-18));
        assertThat(record.massIn()).isCloseTo(3e-6 * mean, within(1e-18));
        assertThat(record.budgetError()).isCloseTo(0, within(1e-15));
    }

    @Test
    void aHeadDrivesWaterThroughItsConductanceAndTheRockInSeries() {
        Law head = new Law.Head(place -> 2e-12, (place, weight, time) -> 1e4);
        StepRecord record = steadyWith(
                new Made("lake.a", new int[] {0}, head, new PointFunction.Constant(0.4)), "boundary.xmax.pressure=0");
        // The flux rises linearly through the fed cell, so its mean pressure lies a third of a cell above that on its
        // face.
        double rate = 1e4 / (1e-3 / 2e-12 + (9 + 1.0 / 3) / 1e-9);
        assertThat(record.observations().get("lake.a.rate")).isCloseTo(rate, within(1e-10 * rate));
        assertThat(record.massOut()).isCloseTo(0.4 * rate, within(1e-9 * rate));
    }

    @Test
    void aHeadDrainsADomainThatHasNoOtherPressure() {
        Law head = new Law.Head(place -> 2e-12, (place, weight, time) -> 0);
        StepRecord record = steadyWith(
                new Made("drain.a", new int[] {9}, head, new PointFunction.Constant(0)),
                "boundary.xmin.inflow=1e-6",
                "boundary.xmin.inflow_concentration=0.7");
        assertThat(record.observations().get("drain.a.rate")).isCloseTo(-1e-6, within(1e-18));
        assertThat(record.observations().get("drain.a.concentration")).isCloseTo(0.7, within(1e-9));
    }
}
