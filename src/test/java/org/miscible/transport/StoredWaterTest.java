package org.miscible.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.miscible.casefile.Case;
import org.miscible.flow.ExchangeFlow;
import org.miscible.flow.FlowField;
import org.miscible.flow.Velocity;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.exchange.CellExchange;
import org.miscible.parallel.ThreadPool;
import org.miscible.state.Field;
import org.miscible.transport.assembly.TransportOperator;
import org.miscible.transport.budget.Diagnostics;

/** Transport on a flow field whose cells fill with water, which enters at one end of a column. */
class StoredWaterTest {
    private static final int CELLS = 10;
    private static final double STEP = 1000;

    /** The rise of the water content in each step. Cells are of 1 m³. */
    private static final double RISE = 0.02;

    private static final class Filling implements FlowField {
        private final Domain domain;
        private final double[][] outward;
        private int steps;
        private final Water water = new Water(
                cell -> 0.2 + RISE * Math.max(0, steps - 2),
                cell -> 0.2 + RISE * Math.max(0, steps - 1),
                cell -> 0.2 + RISE * steps);

        Filling(Domain domain) {
            this.domain = domain;
            outward = domain.newConnectionVector();
            for (int c = 0; c < CELLS; c++) {
                outward[0][4 * c] = -(CELLS - c) * RISE / STEP;
                outward[0][4 * c + 1] = (CELLS - c - 1) * RISE / STEP;
            }
        }

        @Override
        public int solve(Step step, double[][] concentration) {
            return ++steps;
        }

        @Override
        public long version() {
            return steps;
        }

        @Override
        public double[][] outward() {
            return outward;
        }

        @Override
        public Velocity velocity(int s) {
            return Velocity.ofFlows(domain.connections(s), outward[s]);
        }

        @Override
        public Water water() {
            return water;
        }

        @Override
        public List<CellExchange> exchanges() {
            return List.of();
        }

        @Override
        public List<ExchangeFlow> exchangeFlows(int s) {
            return List.of();
        }

        @Override
        public boolean isBalanced() {
            return true;
        }

        @Override
        public List<Field> fields() {
            return List.of();
        }
    }

    private static Diagnostics.Statistics fill(double initial, String bounds) {
        Model model = Case.of(List.of(
                        "mesh.size=10, 1",
                        "mesh.cells=10, 1",
                        "medium.permeability=1 D",
                        "medium.porosity=0.2",
                        "boundary.xmin.pressure=0",
                        "boundary.xmin.inflow_concentration=0.6",
                        "transport.initial=" + initial,
                        "transport.bounds=" + bounds,
                        "transport.tolerance=1e-13",
                        "time.step=1000",
                        "time.end=5000"))
                .model();
        Domain domain = new Domain(model.mesh(), new ThreadPool(1));
        FlowField flow = new Filling(domain);
        Transport transport = new Transport(model, TransportOperator.of(model, domain, flow));
        for (int k = 1; k <= 5; k++) {
            Step step = Step.backwardEuler(k * STEP, STEP, k > 1 ? 1 : 0);
            flow.solve(step, transport.state.concentration);
            transport.solve(step, 0, 1);
            assertThat(transport.accept(step, true).entered()).isCloseTo(0.6 * CELLS * RISE, within(1e-13));
        }
        return transport.diagnostics().statistics();
    }

    @Test
    void aUniformConcentrationStaysUniform() {
        Diagnostics.Statistics end = fill(0.6, "none");
        assertThat(new double[] {end.min(), end.max()}).containsExactly(new double[] {0.6, 0.6}, within(1e-12));
    }

    @Test
    void aFrontKeepsItsBoundsAndItsMass() {
        Diagnostics.Statistics end = fill(0.1, "vi-conservative");
        assertThat(end.violations()).isZero();
        assertThat(end.mass()).isCloseTo(CELLS * (0.2 * 0.1 + 5 * RISE * 0.6), within(1e-11));
    }
}
