package org.miscible.casefile.column;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.Model;
import org.miscible.parallel.ThreadPool;
import org.miscible.simulation.Simulation;
import org.miscible.state.StepRecord;

/** A tracer through a finite core with a flux inlet, against Brenner's solution. */
class EffluentTest {
    private static final String CORE = """
            [parameters]
            peclet = 20
            [mesh]
            size = 30 cm
            cells = 100
            diameter = 3.8 cm
            [medium]
            permeability = 200 mD
            porosity = 0.2
            longitudinal_dispersivity = 30 / peclet cm
            [boundary.xmin]
            inflow = 0.2 m/d
            inflow_concentration = 1
            [boundary.xmax]
            pressure = 1 atm
            [time]
            end = 2 PV
            """;
    /** φ L / v, in seconds. */
    private static final double PORE_VOLUME = 0.2 * 0.3 / 0.2 * 86400;

    /**
     * The effluent after so many pore volumes. Brenner's series cancels hopelessly at high Péclet numbers, so this inverts
     * its Fourier transform, F = 4q exp(P (1 − q) / 2) / ((1 + q)² − (1 − q)² exp(−P q)) with q² = 1 + 4iω / P.
     */
    private static double brenner(double peclet, double volumes) {
        double spacing = 0.05;
        double sum = 0;
        for (double omega = spacing / 2, size = 1; size > 1e-9; omega += spacing) {
            double modulus = Math.hypot(1, 4 * omega / peclet);
            double a = Math.sqrt((modulus + 1) / 2);
            double b = Math.sqrt((modulus - 1) / 2);
            double echo = Math.exp(-peclet * a) * ((1 - a) * (1 - a) + b * b);
            double angle = 2 * Math.atan2(-b, 1 - a) - peclet * b;
            double real = (1 + a) * (1 + a) - b * b - echo * Math.cos(angle);
            double imaginary = 2 * (1 + a) * b - echo * Math.sin(angle);
            size = 4 * Math.hypot(a, b) * Math.exp(peclet * (1 - a) / 2) / Math.hypot(real, imaginary);
            double phase = Math.atan2(b, a) - peclet * b / 2 - Math.atan2(imaginary, real);
            sum += size * Math.sin(phase + omega * volumes) / omega * spacing;
        }
        return 0.5 + sum / Math.PI;
    }

    @Test
    void theTransformAgreesWithBrennersSeries() {
        double peclet = 5;
        for (double volumes : new double[] {0.3, 1, 2}) {
            double sum = 0;
            for (int m = 0; m < 50; m++) {
                // The root of β cot β − β² / P + P / 4 between m π and (m + 1) π.
                double beta = (m + 0.5) * Math.PI;
                for (double step = Math.PI / 4; step > 1e-14; step /= 2) {
                    beta += Math.copySign(step, beta / Math.tan(beta) - beta * beta / peclet + peclet / 4);
                }
                double decay = Math.exp(peclet / 2 - peclet * volumes / 4 - beta * beta * volumes / peclet);
                sum += 2 * beta * Math.sin(beta) * decay / (beta * beta + peclet * peclet / 4 + peclet);
            }
            assertThat(brenner(peclet, volumes)).isCloseTo(1 - sum, within(1e-7));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 20, 100, 500})
    void theEffluentIsRightWithoutAStep(int peclet) {
        Model model = Cli.model(CORE, "parameters.peclet=" + peclet);
        double error = 0;
        try (ThreadPool pool = new ThreadPool(1)) {
            Simulation simulation = new Simulation(model, new Domain(model.mesh(), pool, Domain.CELLS_OF_SUBDOMAIN));
            while (simulation.stepsLeft() > 0) {
                simulation.advance(warning -> {});
                StepRecord record = simulation.record();
                double effluent = Objects.requireNonNull(record.observations().get("boundary.xmax.effluent"));
                error = Math.max(error, Math.abs(effluent - brenner(peclet, record.time() / PORE_VOLUME)));
            }
            assertThat(simulation.record().time()).isCloseTo(2 * PORE_VOLUME, within(1e-6));
        }
        assertThat(error).isLessThan(0.01);
    }
}
