package org.miscible.linalg.multigrid;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.miscible.linalg.multigrid.Brick.Frame;
import org.miscible.parallel.Halo;
import org.miscible.parallel.Subdomains;

/** The {@link Brick}s of one grid, and the exchange of their frames. A sweep reads one colour only, so only that is sent. */
final class BrickLevel {
    final BrickGrid grid;
    final Subdomains subdomains;
    final Frame[] frames;
    final List<Brick> bricks;
    private final double[][] values;
    private final Halo[] halos = new Halo[2];

    /** By colour and subdomain, the slot in the frame of each ghost. */
    private final int[][][] places;

    BrickLevel(BrickGrid grid, Subdomains subdomains) {
        this.grid = grid;
        this.subdomains = subdomains;
        frames = new Frame[subdomains.count()];
        int[] sizes = new int[frames.length];
        for (int s = 0; s < frames.length; s++) {
            frames[s] = Frame.of(grid, s);
            sizes[s] = frames[s].size();
        }
        long[] first = Halo.longStarts(sizes);
        places = new int[2][frames.length][];
        Arrays.setAll(halos, colour -> new Halo(subdomains, sizes, s -> findGhosts(s, colour, first)));
        bricks = subdomains.map(
                s -> new Brick(frames[s], grid.dimension, Math.max(places[0][s].length, places[1][s].length)));
        values = subdomains.arrays(s -> bricks.get(s).value);
    }

    /** Sets their places, and returns their numbers in ascending order. */
    private long[] findGhosts(int s, int colour, long[] first) {
        Frame own = frames[s];
        long[] sides = new long[2 * grid.dimension];
        int room = 0;
        for (int side = 0; side < sides.length; side++) {
            sides[side] = 8L * grid.neighbour(s, side) + side;
            room += own.cells() / own.length()[side / 2];
        }
        Arrays.sort(sides);
        long[] numbers = new long[room];
        int[] slots = new int[room];
        int count = 0;
        for (long key : sides) {
            if (key >= 0) {
                int other = (int) (key / 8);
                int axis = (int) (key % 8 / 2);
                Frame theirs = frames[other];
                boolean high = key % 2 == 1;
                int here = own.first() + (high ? own.length()[axis] : -1) * own.stride()[axis];
                int there = theirs.first() + (high ? 0 : theirs.length()[axis] - 1) * theirs.stride()[axis];
                int u = axis == 0 ? 1 : 0;
                int v = axis == 2 ? 1 : 2;
                for (int j = 0; j < own.length()[v]; j++) {
                    int row = here + j * own.stride()[v];
                    for (int i = (row + own.first(colour)) & 1; i < own.length()[u]; i += 2) {
                        slots[count] = row + i * own.stride()[u];
                        numbers[count++] = first[other] + (there + j * theirs.stride()[v] + i * theirs.stride()[u]);
                    }
                }
            }
        }
        places[colour][s] = Arrays.copyOf(slots, count);
        return Arrays.copyOf(numbers, count);
    }

    /** Gauss-Seidel on the cells of one colour. */
    void relax(int colour) {
        forEachWith(1 - colour, s -> bricks.get(s).relax(colour));
    }

    /** Brings one colour of each frame up to date, and runs a task that leaves that colour alone. */
    void forEachWith(int colour, IntConsumer task) {
        halos[colour].forEachWithGhosts(values, 1, s -> {
            bricks.get(s).place(places[colour][s]);
            task.accept(s);
        });
    }
}
