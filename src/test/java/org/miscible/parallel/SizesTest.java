package org.miscible.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** None of these allocates what it counts. */
class SizesTest {
    private static final int HUGE = 2_000_000_000;

    private static void assertTooLarge(ThrowingCallable call, String count) {
        assertThatThrownBy(call).isInstanceOf(Sizes.TooLargeException.class).hasMessageContaining(count);
    }

    @Test
    void arraysGrowUpToTheLongestAndNoFurther() {
        assertThat(Sizes.grown(100)).isEqualTo(150);
        assertThat(Sizes.grown(HUGE)).isEqualTo(Sizes.LONGEST);
        assertTooLarge(() -> Sizes.grown(Sizes.LONGEST + 1L), "2147483640");
        assertTooLarge(() -> Layout.starts(new int[] {HUGE, HUGE}), "4000000000");
    }

    @Test
    void aProductThatWouldWrapToASmallLengthIsRefused() {
        try (ThreadPool pool = new ThreadPool(1)) {
            Layout layout = new Layout(new Subdomains(pool, 1), new int[] {(1 << 26) + 1});
            assertTooLarge(() -> layout.newVector(64), "4294967360");
            assertTooLarge(() -> layout.newOwnedVector(64), "4294967360");
        }
    }

    @Test
    void messagesTooLongForTheirBufferAreRefused() {
        assertTooLarge(() -> new NativeBuffer().reserve(300_000_000), "300000000");
        assertTooLarge(() -> new NativeBuffer().reserve(2L * HUGE), "4000000000");
    }

    @Test
    void aHaloCountsBeyondAnInt() {
        try (ThreadPool pool = new ThreadPool(1)) {
            long[][] ghosts = {{}, {}, {}, {1, HUGE + 2L, 2L * HUGE, 2L * HUGE + 1}};
            Halo halo = new Halo(new Subdomains(pool, 4), new int[] {HUGE, HUGE, HUGE, 1}, s -> ghosts[s]);
            double[][] x = {{10, 11}, {20, 21, 22}, {30, 31}, new double[halo.size(3)]};
            halo.exchange(x, 1);
            assertThat(x[3]).containsExactly(0, 11, 22, 30, 31);
        }
    }

    @Test
    void subdomainsSumRowsThatNoOneTableHolds() {
        try (ThreadPool pool = new ThreadPool(1)) {
            int count = 3000;
            double[] row = IntStream.range(0, 1000).asDoubleStream().toArray();
            double[] totals = new double[row.length];
            Subdomains subdomains = new Subdomains(pool, count);
            subdomains.sum(subdomains.arrays(s -> row), row.length, totals);
            assertThat(totals)
                    .isEqualTo(IntStream.range(0, row.length)
                            .mapToDouble(k -> k * count)
                            .toArray());
        }
    }
}
