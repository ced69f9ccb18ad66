package org.miscible.casefile.fields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GaussianFieldTest {
    private static final int PINNED = -1438743722;

    @Test
    void meanVarianceAndCorrelationAreThoseAskedFor() {
        int n = 384;
        double[] field = GaussianField.sample(new int[] {n, n, 1}, new double[] {4, 2, 1}, 7);
        assertThat(Arrays.stream(field).average().orElseThrow()).isCloseTo(0, within(0.06));
        assertThat(covariance(field, 0)).isCloseTo(1, within(0.05));
        assertThat(covariance(field, 4)).isCloseTo(Math.exp(-1), within(0.04));
        assertThat(covariance(field, 4 * n)).isCloseTo(Math.exp(-2), within(0.04));
        assertThat(covariance(field, 2 * n + 4)).isCloseTo(Math.exp(-Math.sqrt(2)), within(0.04));
    }

    private static double covariance(double[] field, int lag) {
        return IntStream.range(lag, field.length)
                .mapToDouble(i -> field[i] * field[i - lag])
                .average()
                .orElseThrow();
    }

    /** Stored runs regenerate their fields from the seed, so these bits must never change. */
    @Test
    void aSeedAlwaysGivesTheSameBits() {
        int[] cells = {7, 5, 3};
        double[] lengths = {2, 2, 1};
        assertThat(Arrays.hashCode(GaussianField.sample(cells, lengths, 1))).isEqualTo(PINNED);
        assertThat(Arrays.hashCode(GaussianField.sample(cells, lengths, 2))).isNotEqualTo(PINNED);
    }
}
