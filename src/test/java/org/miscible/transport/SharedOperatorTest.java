package org.miscible.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Models;
import org.miscible.casefile.Case;
import org.miscible.flow.FlowField;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Solute;
import org.miscible.model.Step;
import org.miscible.model.field.NodalField;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;
import org.miscible.transport.assembly.TransportOperator;

class SharedOperatorTest {
    private static Model model(String... more) {
        List<String> keys = new ArrayList<>(List.of(
                "mesh.size=8, 4",
                "mesh.cells=16, 8",
                "medium.permeability=(1 + y) D",
                "medium.porosity=0.3",
                "medium.longitudinal_dispersivity=0.3",
                "medium.transverse_dispersivity=0.01",
                "medium.decay=1e-7",
                "boundary.xmin.pressure=5e3",
                "boundary.xmax.pressure=0",
                "well.a.at=2.2, 1.2",
                "well.a.rate=1e-6",
                "well.a.concentration=0.5",
                "transport.initial=x < 3",
                "transport.tolerance=1e-13",
                "time.step=1 d",
                "time.end=3 d"));
        keys.addAll(List.of(more));
        return Case.of(keys).model();
    }

    /** Steps the solutes of some models in the first one's flow, all solved before any is accepted. Returns their values and budgets. */
    private static List<double[]> step(List<Model> models) {
        Model first = models.get(0);
        Domain domain = new Domain(first.mesh(), new ThreadPool(1), 40);
        FlowField flow = Simulation.firstFlow(first, domain);
        TransportOperator operator = TransportOperator.of(first, domain, flow);
        List<Transport> solutes =
                models.stream().map(model -> new Transport(model, operator)).toList();
        Map<Transport, Transport.Result> amounts = new HashMap<>();
        for (int k = 1; k <= 3; k++) {
            Step step = Step.bdf2(k * 86400, 86400, k > 1 ? 1 : 0);
            solutes.forEach(solute -> solute.solve(step, 0, 1));
            solutes.forEach(solute -> amounts.merge(solute, solute.accept(step, true), Transport.Result::plus));
        }
        return solutes.stream()
                .map(solute -> DoubleStream.concat(
                                Arrays.stream(solute.state.concentration).flatMapToDouble(Arrays::stream),
                                DoubleStream.of(
                                        amounts.get(solute).entered(),
                                        amounts.get(solute).left(),
                                        amounts.get(solute).defect()))
                        .toArray())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"transport.bounds=vi-conservative", "transport.bounds=clip", "transport.scheme=supg"})
    void solutesThatShareAnOperatorMoveAsEachDoesAlone(String method) {
        Model one = model(method);
        NodalField band = (cell, node, corners) -> corners[3 * node + 1] > 2 ? 4 : 0;
        Model other = Models.withSolute(
                one,
                new Solute(
                        band,
                        0,
                        4,
                        false,
                        one.solute().properties(),
                        one.solute().unit()));
        List<double[]> together = step(List.of(one, other));
        assertThat(together.get(0)).containsExactly(step(List.of(one)).get(0), within(1e-10));
        assertThat(together.get(1)).containsExactly(step(List.of(other)).get(0), within(1e-10));
        assertThat(Arrays.stream(together.get(1)).max().orElseThrow()).isGreaterThan(2);
    }

    @Test
    void soluteWithOtherPropertiesIsRefused() {
        assertThatThrownBy(() -> step(List.of(model(), model("medium.retardation=2"))))
                .hasMessageContaining("cannot share");
    }
}
