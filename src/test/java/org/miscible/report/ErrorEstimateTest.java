package org.miscible.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ErrorEstimateTest {
    private static ErrorEstimate of(List<Double> values) {
        return ErrorEstimate.of("mass", 1, "", values, 1e-9);
    }

    @Test
    void aPowerLawIsRecoveredFromTheLastThreeLevels() {
        ErrorEstimate estimate = of(List.of(9.0, 4.0, 4.75, 4.9375));
        assertThat(estimate.order()).isCloseTo(2, within(1e-14));
        assertThat(estimate.extrapolated()).isCloseTo(5, within(1e-14));
        assertThat(estimate.finestError()).isCloseTo(0.0625, within(1e-14));
        assertThat(estimate.givenError()).isCloseTo(4, within(1e-14));
        assertThat(estimate.remark()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "1 2, three levels, 3, 4",
        "1 1, round-off, 1e-9, 1e-9",
        "1 1.0000000001 1, round-off, 1e-9, 1e-9",
        "1 2 2, round-off, 3, 4",
        "1 3 2, change sign, 6, 7",
        "1 2 3, do not shrink, 6, 8",
        "1 1 2, do not shrink, 3, 4"
    })
    void withoutAnOrderTheErrorIsCautious(String values, String reason, double finest, double given) {
        ErrorEstimate estimate =
                of(Arrays.stream(values.split(" ", -1)).map(Double::valueOf).toList());
        assertThat(estimate.order()).isNaN();
        assertThat(estimate.extrapolated()).isNaN();
        assertThat(estimate.sentence()).contains("no order", reason);
        assertThat(estimate.finestError()).isEqualTo(finest);
        assertThat(estimate.givenError()).isEqualTo(given);
    }

    @Test
    void anOrderBeyondTheSchemesIsNotTrusted() {
        ErrorEstimate estimate = of(List.of(0.0, 64.0, 65.0));
        assertThat(estimate.order()).isCloseTo(6, within(1e-14));
        assertThat(estimate.finestError()).isCloseTo(1, within(1e-14));
        assertThat(estimate.extrapolated()).isNaN();
        assertThat(estimate.remark()).contains("too high");
    }
}
