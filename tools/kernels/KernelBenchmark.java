package org.miscible.bounds.sweeps;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.miscible.linalg.block.BlockKernels;
import org.miscible.linalg.block.CubeRows;
import org.miscible.linalg.block.VectorKernels;
import org.miscible.linalg.sparse.Csr;
import org.miscible.linalg.sparse.GaussSeidel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The hottest kernels of a 3D run, on data too large for a cache. An operation is one byte read or written. */
@Fork(1)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class KernelBenchmark {
    private static final int LONG = 6_000_000;
    private static final int CUBES = 65_536;
    private static final int PRESSURES = 1 << 20;
    private static final int[] OFFSETS = {-1, 1, -16, 16, -256, 256};

    private static double[] filled(int length, double value) {
        double[] values = new double[length];
        Arrays.fill(values, value);
        return values;
    }

    /** STREAM's three arrays. */
    @State(Scope.Thread)
    public static class Streams {
        final double[] a = filled(LONG, 0);
        final double[] b = filled(LONG, 1);
        final double[] c = filled(LONG, 2);
    }

    /** Transport rows, with the neighbours of a subdomain of 16 × 16 cells across. */
    @State(Scope.Thread)
    public static class Cubes {
        @Param({"vector", "scalar"})
        public String kind = "vector";

        final double[] x = filled(8 * CUBES, 0.5);
        final double[] r = filled(8 * CUBES, 1e-12);
        BlockStep step;
        CubeRows rows;
        double[] tableaux;

        @Setup
        public void setUp() {
            BlockKernels kernels = BlockKernels.choose(8, kind.equals("vector") ? CUBES : 1);
            if (kind.equals("vector") && !(kernels instanceof VectorKernels)) {
                throw new IllegalStateException("This machine does not use the vector kernels.");
            }
            step = BlockStep.of(kernels);
            int[] neighbours = new int[6 * CUBES];
            Arrays.setAll(neighbours, k -> Math.floorMod(k / 6 + OFFSETS[k % 6], CUBES));
            rows = new CubeRows(kernels, neighbours);
            Arrays.fill(rows.values(), 0.01);
            tableaux = filled(64 * CUBES, 0.01);
            step.upper = 1;
        }
    }

    /** The finest level of the pressure's multigrid. Odd offsets give it two colours, as a grid has. */
    @State(Scope.Thread)
    public static class Pressures {
        final double[] x = filled(PRESSURES, 1);
        final double[] b = filled(PRESSURES, 1);
        final double[] work = filled(PRESSURES, 0);
        GaussSeidel smoother;

        @Setup
        public void setUp() {
            Csr.Builder pattern = new Csr.Builder(PRESSURES);
            for (int row = 0; row < PRESSURES; row++) {
                pattern.add(row);
                for (int offset : new int[] {-1, 1, -17, 17, -289, 289}) {
                    pattern.add(Math.floorMod(row + offset, PRESSURES));
                }
                pattern.endRow();
            }
            Csr matrix = pattern.build();
            Arrays.fill(matrix.value(), -1);
            Arrays.stream(matrix.diagonalPositions()).forEach(k -> matrix.value()[k] = 7);
            smoother = new GaussSeidel(matrix, false);
            smoother.refresh(b);
        }
    }

    @Benchmark
    @OperationsPerInvocation(24 * LONG)
    public void triad(Streams data) {
        double[] a = data.a;
        double[] b = data.b;
        double[] c = data.c;
        for (int i = 0; i < LONG; i++) {
            a[i] = b[i] + 3 * c[i];
        }
    }

    /** A row has 208 values, 7 columns, and 8 values each of x and r. */
    @Benchmark
    @OperationsPerInvocation((8 * 224 + 28) * CUBES)
    public void rowProduct(Cubes data) {
        for (int row = 0; row < CUBES; row++) {
            data.rows.product(row, data.x, data.r, 8 * row);
        }
    }

    /** A tableau has 64 values; r is read, and x is read and written. */
    @Benchmark
    @OperationsPerInvocation(8 * 88 * CUBES)
    public void boundedStep(Cubes data) {
        for (int row = 0; row < CUBES; row++) {
            data.step.relax(data.tableaux, 0xff, 1.3, data.x, data.r, 8 * row);
        }
    }

    /** A row has 6 entries of 8 bytes, its number and 2 factors; b is read, and x and its copy are read and written. */
    @Benchmark
    @OperationsPerInvocation((48 + 4 + 16 + 40) * PRESSURES)
    public void multigridSweep(Pressures data) {
        data.smoother.backward(data.b, data.x, data.work);
    }
}
