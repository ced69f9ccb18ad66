package org.miscible.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConvergenceTest {
    @Test
    void darcy() {
        Studies.darcy(2, 32, 64).holds("pressure", 0.98, 1.1e-2).holds("velocity", 0.98, 6e-2);
        Studies.darcy(3, 8, 16).holds("pressure", 0.97, 3.6e-2).holds("velocity", 0.97, 0.29);
    }

    @Test
    void ogataBanks() {
        Studies.ogataBanks(160, 320).holds("backward-euler", 0.95, 1.9e-3).holds("bdf2", 1.4, 6e-4);
    }

    @Test
    void gaussianPlumeIn2d() {
        Study study = Studies.gaussianPlume(2, 16, 32, 64, 128);
        Studies.METHODS.forEach(method -> study.holds(method, 1.75, 5.2e-4));
        for (int k = 0; k < 4; k++) {
            assertThat(study.error("vi-conservative", k)).isLessThan(1.05 * study.error("vi", k));
        }
        // From NumPy and PETSc.
        Map.of("none", 5.29e-3, "clip", 5.38e-3, "vi", 5.31e-3)
                .forEach((method, error) -> assertThat(study.error(method, 1)).isCloseTo(error, within(1e-5)));
    }

    /** A Courant number of 1 is a step of 1 / (0.4 n + 0.2 n). */
    @ParameterizedTest
    @ValueSource(ints = {16, 32, 64})
    void theRepairCostsThePlumeNoAccuracyAtAnyStep(int n) {
        for (double courant : new double[] {0.5, 1, 2, 5, 10, 20}) {
            for (String scheme : List.of("backward-euler", "bdf2")) {
                ToDoubleFunction<String> error = method -> Studies.plumeError(
                        2,
                        n,
                        "time.step=" + courant / (0.6 * n),
                        "output.every=0.5",
                        "time.scheme=" + scheme,
                        "transport.bounds=" + method);
                assertThat(error.applyAsDouble(""))
                        .as("%s at Courant number %s", scheme, courant)
                        .isLessThan(1.05 * error.applyAsDouble("vi"));
            }
        }
    }

    @Test
    void gaussianPlumeIn3d() {
        Study study = Studies.gaussianPlume(3, 16, 24);
        Studies.METHODS.forEach(method -> study.holds(method, 1.6, 3.1e-3));
    }

    @Test
    void steadyPlume() {
        Study study = Studies.steadyPlume(64, 128);
        Studies.METHODS.forEach(method -> study.holds(method, 1.7, 5e-3));
    }

    @Test
    void coupledFlowAndTransport() {
        Studies.coupled(16, 32)
                .holds("concentration", 1.9, 1.5e-4)
                .holds("pressure", 0.98, 1.1e-2)
                .holds("velocity", 0.98, 2.2e-2);
    }

    @Test
    void orderInTime() {
        Studies.timeSteps(64, 128).holds("backward-euler", 0.95, 6.3e-4).holds("bdf2", 1.95, 7.5e-6);
    }
}
