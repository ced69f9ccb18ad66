package org.miscible.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlabExchangeTest {
    private static final int RUN = 37;

    /** A thread that stands for a rank. */
    private record Stand(int rank, int size, double[][][] posted, Phaser all) implements Ranks {
        @Override
        public double[][] allToAll(double[][] parts) {
            posted[rank] = parts;
            all.arriveAndAwaitAdvance();
            double[][] received =
                    Arrays.stream(posted).map(sent -> sent[rank].clone()).toArray(double[][]::new);
            all.arriveAndAwaitAdvance();
            return received;
        }
    }

    /** The longest takes several rounds. In the others, ranks lack a subdomain or a slab. */
    @ParameterizedTest
    @CsvSource({"3, 11, 25000", "4, 2, 100", "4, 9, 3"})
    void everyValueReachesItsPlaceAndComesBack(int ranks, int subdomains, int runs) throws Exception {
        double[][][] posted = new double[ranks][][];
        Phaser all = new Phaser(ranks);
        List<Callable<Slab>> tasks = new ArrayList<>();
        IntStream.range(0, ranks)
                .forEach(r -> tasks.add(() -> exchange(new Stand(r, ranks, posted, all), subdomains, runs)));
        ExecutorService threads = Executors.newCachedThreadPool();
        int next = 0;
        for (Future<Slab> result : threads.invokeAll(tasks, 1, TimeUnit.MINUTES)) {
            Slab slab = result.get();
            assertThat(slab.first()).isEqualTo(next).matches(first -> first % Slab.PAGE == 0 || first == runs * RUN);
            next += slab.values().length;
            assertThat(slab.values())
                    .isEqualTo(
                            IntStream.range(slab.first(), next).asDoubleStream().toArray());
        }
        threads.shutdown();
        assertThat(next).isEqualTo(runs * RUN);
    }

    /** The runs are dealt out to the subdomains in turn, and each value is its index. */
    private static Slab exchange(Ranks ranks, int count, int runs) {
        double[] whole = IntStream.range(0, runs * RUN).asDoubleStream().toArray();
        double[] back = new double[whole.length];
        Slab slab = Slab.filled(ranks, new long[] {runs, RUN}, Double.NaN);
        try (ThreadPool pool = new ThreadPool(1, ranks)) {
            Subdomains subdomains = new Subdomains(pool, count);
            SlabExchange exchange = new SlabExchange(subdomains, slab);
            exchange.write(s -> {
                for (int at = s * RUN; at < whole.length; at += count * RUN) {
                    exchange.put(at, whole[at]);
                    exchange.put(at + 1, whole, at + 1, RUN - 1);
                }
            });
            exchange.read(s -> IntStream.range(0, back.length)
                    .filter(k -> k / RUN % count == s)
                    .forEach(k -> back[k] = exchange.get(k)));
            assertThat(IntStream.range(0, back.length).filter(k -> subdomains.isLocal(k / RUN % count) && back[k] != k))
                    .isEmpty();
        }
        return slab;
    }
}
