package org.miscible.linalg.multigrid;

import static org.miscible.linalg.multigrid.Brick.BLACK;
import static org.miscible.linalg.multigrid.Brick.RED;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.miscible.parallel.Layout;
import org.miscible.parallel.Subdomains;

/**
 * One V-cycle of cell-centred multigrid for two-point fluxes on a box, with red-black Gauss-Seidel. Cells join in pairs along
 * the axes that conduct best, so flat cells first become cubes. It costs far less than {@link Amg} to set up, to refresh and
 * to apply, but its coarse cells do not follow channels or barriers.
 */
public final class GridMultigrid {
    /** Cells join along the axes that conduct at least this share of the best. */
    private static final double STRONG = 0.3;

    /** A grid of no more cells than this, or than so many for each subdomain, is gathered into one brick. */
    private static final int FEW_CELLS = 3000;

    private static final int FEW_CELLS_TO_SHARE = 30;

    /** On the coarser grids. The second sweep costs little there, and saves a quarter of the iterations. */
    private static final int COARSE_SWEEPS = 2;

    /** Multiplies their corrections from below, which a single cycle leaves a little short. */
    private static final double COARSE_WEIGHT = 1.08;

    private final BrickLevel finest;
    private final Cycle cycle;

    private interface Cycle {
        /** Follows the conductances, which are new in some subdomains. */
        void refresh(IntPredicate changed);

        /** Sets the bricks' values from their loads, after {@link Brick#start}. */
        void run();
    }

    /**
     * @param conductance a typical one along each axis, which chooses the coarse grids
     * @param weight multiplies the correction from below the finest grid
     */
    public GridMultigrid(BrickGrid grid, Subdomains subdomains, double[] conductance, double weight) {
        finest = new BrickLevel(grid, subdomains);
        cycle = cycle(finest, conductance, weight, 1);
    }

    /** For setting the conductances. */
    public Brick brick(int s) {
        return finest.bricks.get(s);
    }

    /** Follows the conductances, which are new in some subdomains. */
    public void refresh(IntPredicate changed) {
        finest.subdomains.forEach(s -> {
            if (changed.test(s)) {
                brick(s).invert();
            }
        });
        cycle.refresh(changed);
    }

    /** Takes a subdomain's load, by cell. */
    public void load(int s, double[] b) {
        brick(s).takeLoad(b);
        brick(s).start();
    }

    /** Writes the result for those loads, by cell. */
    public void solve(double[][] x) {
        cycle.run();
        finest.subdomains.forEach(s -> brick(s).giveValues(x[s]));
    }

    private static Cycle cycle(BrickLevel level, double[] conductance, double weight, int sweeps) {
        BrickGrid grid = level.grid;
        double best = 0;
        for (int a = 0; a < grid.dimension; a++) {
            best = grid.cells(a) > 1 ? Math.max(best, conductance[a]) : best;
        }
        boolean[] along = new boolean[3];
        boolean stuck = false;
        for (int a = 0; a < grid.dimension; a++) {
            along[a] = grid.cells(a) > 1 && !(conductance[a] < STRONG * best);
            stuck |= along[a] && !grid.canPair(a);
        }
        long bricks = level.subdomains.count();
        if (bricks > 1 && (stuck || grid.cells() <= Math.max(FEW_CELLS, FEW_CELLS_TO_SHARE * bricks))) {
            return new Gathered(level, conductance, weight, sweeps);
        }
        return grid.cells() == 1 ? new Solved() : new Smoothed(level, along, conductance, weight, sweeps);
    }

    /** A single cell, which is red. */
    private static final class Solved implements Cycle {
        @Override
        public void refresh(IntPredicate changed) {}

        @Override
        public void run() {}
    }

    /** A grid with sweeps before and after the correction from the next. */
    private static final class Smoothed implements Cycle {
        private final BrickLevel fine;
        private final BrickLevel coarse;
        private final List<Pairing> pairings;
        private final int sweeps;
        private final double weight;
        private final Cycle next;

        Smoothed(BrickLevel fine, boolean[] along, double[] conductance, double weight, int sweeps) {
            this.sweeps = sweeps;
            this.fine = fine;
            this.weight = weight;
            coarse = new BrickLevel(fine.grid.paired(along), fine.subdomains);
            pairings = fine.subdomains.map(s -> new Pairing(fine, coarse, s, along));
            // Relative to the other axes, twice the length and half the area.
            double[] coarser = new double[conductance.length];
            Arrays.setAll(coarser, a -> along[a] ? conductance[a] / 4 : conductance[a]);
            next = cycle(coarse, coarser, COARSE_WEIGHT, COARSE_SWEEPS);
        }

        @Override
        public void refresh(IntPredicate changed) {
            fine.subdomains.forEach(s -> {
                if (changed.test(s)) {
                    pairings.get(s).coarsen();
                }
            });
            next.refresh(changed);
        }

        @Override
        public void run() {
            fine.relax(BLACK);
            for (int sweep = 1; sweep < sweeps; sweep++) {
                fine.relax(RED);
                fine.relax(BLACK);
            }
            fine.forEachWith(BLACK, this::restrict);
            next.run();
            fine.subdomains.forEach(
                    s -> fine.bricks.get(s).prolong(pairings.get(s).parent, weight, coarse.bricks.get(s).value));
            for (int sweep = 0; sweep < sweeps; sweep++) {
                fine.relax(BLACK);
                fine.relax(RED);
            }
        }

        private void restrict(int s) {
            Brick below = coarse.bricks.get(s);
            fine.bricks.get(s).restrict(pairings.get(s).parent, below.load);
            if (sweeps > 1) {
                fine.bricks.get(s).restrictRest(pairings.get(s).parent, below.load);
            }
            below.start();
        }
    }

    /** A small grid, of which every rank solves a copy. */
    private static final class Gathered implements Cycle {
        private final BrickLevel spread;
        private final Brick whole;
        private final Cycle next;

        /** The cells of all bricks in a row: where each brick starts, each cell's slot in the whole, and a value for each. */
        private final int[] first;

        private final int[] slots;
        private final double[] row;

        Gathered(BrickLevel spread, double[] conductance, double weight, int sweeps) {
            this.spread = spread;
            BrickLevel single = new BrickLevel(spread.grid.whole(), spread.subdomains.single());
            whole = single.bricks.get(0);
            next = cycle(single, conductance, weight, sweeps);
            first = Layout.starts(
                    Arrays.stream(spread.frames).mapToInt(Brick.Frame::cells).toArray());
            slots = new int[spread.grid.cells()];
            for (int s = 0; s < spread.frames.length; s++) {
                System.arraycopy(whole.frame.slotsOf(spread.frames[s]), 0, slots, first[s], first[s + 1] - first[s]);
            }
            row = new double[slots.length];
        }

        @Override
        public void refresh(IntPredicate changed) {
            collect(brick -> brick.sink, -1);
            for (int a = 0; a < whole.coupling.length; a++) {
                int axis = a;
                collect(brick -> brick.coupling[axis], axis);
                collect(brick -> brick.coupling[axis], -1);
            }
            whole.invert();
            next.refresh(s -> true);
        }

        /** Copies one of each brick's arrays into the whole: at the cells, or at the slots before them along an axis. */
        private void collect(Function<Brick, double[]> array, int axis) {
            spread.subdomains.forEach(s -> {
                Brick brick = spread.bricks.get(s);
                double[] values = array.apply(brick);
                int back = axis < 0 ? 0 : brick.frame.stride()[axis];
                for (int c = 0; c < brick.slot.length; c++) {
                    row[first[s] + c] = values[brick.slot[c] - back];
                }
            });
            spread.subdomains.share(row, s -> first[s]);
            double[] values = array.apply(whole);
            int back = axis < 0 ? 0 : whole.frame.stride()[axis];
            for (int k = 0; k < slots.length; k++) {
                values[slots[k] - back] = row[k];
            }
        }

        @Override
        public void run() {
            collect(brick -> brick.load, -1);
            whole.start();
            next.run();
            spread.subdomains.forEach(s -> {
                Brick brick = spread.bricks.get(s);
                for (int c = 0; c < brick.slot.length; c++) {
                    brick.value[brick.slot[c]] = whole.value[slots[first[s] + c]];
                }
            });
        }
    }
}
