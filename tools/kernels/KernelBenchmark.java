package org.miscible.bounds.sweeps;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.miscible.linalg.block.CubeRows;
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
    private static final int CUBES = 1 << 17;
    private static final int PRESSURES = 1 << 20;
    private static final int RECORD = 8 + 3 * CubeRows.FOLDED;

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

        final float[] running = new float[CubeStep.RUNNING * CUBES];
        final float[] records = new float[RECORD * CUBES];
        final float[] tableaux = new float[64 * CUBES];
        CubeStep step;

        @Setup
        public void setUp() {
            step = CubeStep.choose(kind.equals("vector") ? CUBES : 1);
            if (kind.equals("vector") && !(step instanceof VectorCubeStep)) {
                throw new IllegalStateException("This machine does not use the vector kernels.");
            }
            // The residuals stay zero, so that no number of sweeps makes them overflow or denormal.
            Arrays.fill(records, 0.01f);
            Arrays.fill(tableaux, 0.01f);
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

    /** A row has its record and its tableau, and its running residual is read and written. */
    @Benchmark
    @OperationsPerInvocation(4 * (RECORD + 64 + 2 * CubeStep.RUNNING) * CUBES)
    public boolean cubeVisit(Cubes data) {
        CubeStep step = data.step;
        boolean solved = true;
        for (int row = 0; row < CUBES; row++) {
            int at = CubeStep.RUNNING * row;
            step.gather(data.running, at);
            solved &= step.isSolved(data.running, at, data.records, RECORD * row, 0xff, 1);
            step.solve(data.running, at, data.tableaux, 64 * row, 0xff, 1.3f);
            step.commit(data.running, at);
            for (int axis = 0; axis < 3; axis++) {
                int below = CubeStep.RUNNING * ((row - (1 << 4 * axis)) & (CUBES - 1)) + 8;
                int above = CubeStep.RUNNING * ((row + (1 << 4 * axis)) & (CUBES - 1)) + 8;
                step.spread(axis, data.records, RECORD * row + 8 + axis * CubeRows.FOLDED, data.running, below, above);
            }
        }
        return solved;
    }

    /** A row has 6 entries of 8 bytes, its number and 2 factors; b is read, and x and its copy are read and written. */
    @Benchmark
    @OperationsPerInvocation((48 + 4 + 16 + 40) * PRESSURES)
    public void multigridSweep(Pressures data) {
        data.smoother.backward(data.b, data.x, data.work);
    }
}
