package org.miscible.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ThreadPoolTest {
    @Test
    void sumsDoNotDependOnThreads() {
        double[] terms =
                new SplittableRandom(1).doubles(50).map(x -> Math.pow(1e8, x)).toArray();
        double inOrder = 0;
        for (double term : terms) {
            inOrder += term;
        }
        try (ThreadPool pool = new ThreadPool(3)) {
            Subdomains subdomains = new Subdomains(pool, terms.length);
            for (int repeat = 0; repeat < 2000; repeat++) {
                assertThat(subdomains.sum(s -> terms[s])).isEqualTo(inOrder);
            }
        }
    }

    @Test
    void theLowestFailureIsThrownAndTheTeamGoesOn() {
        try (ThreadPool pool = new ThreadPool(3)) {
            assertThatThrownBy(() -> pool.forEach(20, i -> {
                        if (i % 5 == 2) {
                            throw new IllegalStateException("task " + i);
                        }
                    }))
                    .hasMessage("task 2");
            assertThat(new Subdomains(pool, 4).max(s -> s)).isEqualTo(3);
        }
    }

    @Test
    void halosAreCopiedOutAndAddedBack() {
        try (ThreadPool pool = new ThreadPool(2)) {
            Layout layout = new Layout(new Subdomains(pool, 3), new int[] {2, 1, 2}, new int[][] {{2, 4}, {1, 4}, {}});
            double[][] x = layout.newVector(1);
            layout.scatter(new double[] {10, 11, 12, 13, 14}, x);
            layout.exchange(x, 1);
            assertThat(x).isDeepEqualTo(new double[][] {{10, 11, 12, 14}, {12, 11, 14}, {13, 14}});
            layout.accumulate(x);
            assertThat(x).isDeepEqualTo(new double[][] {{10, 22, 0, 0}, {24, 0, 0}, {13, 42}});
        }
    }
}
