package org.miscible.linalg.multigrid;

import java.util.Arrays;
import org.miscible.linalg.MultiplyAdd;

/**
 * One subdomain's two-point equations on one level of a {@link GridMultigrid}. Its cells are numbered along the axes. In the
 * arrays they have slots, within a frame that holds the neighbours' values, or zero at a wall. Rows are of odd length, so the
 * cells of one colour of the chessboard are every second slot, and a sweep is one loop without indices.
 */
public final class Brick {
    static final int RED = 0;
    static final int BLACK = 1;

    final Frame frame;

    /** By cell. */
    final int[] slot;

    /** By axis, the conductance from each slot to the next. */
    final double[][] coupling;

    /** The conductance from within each cell to a potential of zero. */
    final double[] sink;

    final double[] load;

    /** After the slots comes room for the ghosts of one colour, as they arrive. */
    final double[] value;

    /** Of the diagonal; zero in the frame. */
    private final double[] inverse;

    /** Where the cells of a brick lie in its arrays. */
    record Frame(int[] start, int[] length, int[] stride, int first, int size) {
        static Frame of(BrickGrid grid, int s) {
            int[] start = {grid.start(s, 0), grid.start(s, 1), grid.start(s, 2)};
            int[] length = {grid.length(s, 0), grid.length(s, 1), grid.length(s, 2)};
            int row = (length[0] + 2) | 1;
            int plane = row * ((length[1] + 2) | 1);
            boolean deep = grid.dimension == 3;
            int size = deep ? plane * (length[2] + 2) : plane;
            return new Frame(start, length, new int[] {1, row, plane}, 1 + row + (deep ? plane : 0), size);
        }

        /** By indices within the brick. */
        int slot(int i, int j, int k) {
            return first + i + j * stride[1] + k * stride[2];
        }

        /** One past the last cell. */
        int end() {
            return slot(length[0], length[1] - 1, length[2] - 1);
        }

        int first(int colour) {
            return first + ((start[0] + start[1] + start[2] + colour) & 1);
        }

        int cells() {
            return length[0] * length[1] * length[2];
        }

        /** The slots in this frame of the cells of a brick that lies within it. */
        int[] slotsOf(Frame part) {
            int[] slots = new int[part.cells()];
            int corner = slot(part.start[0] - start[0], part.start[1] - start[1], part.start[2] - start[2]);
            for (int row = 0, c = 0; c < slots.length; row++) {
                int from = corner + row % part.length[1] * stride[1] + row / part.length[1] * stride[2];
                for (int i = 0; i < part.length[0]; i++) {
                    slots[c++] = from + i;
                }
            }
            return slots;
        }
    }

    Brick(Frame frame, int dimension, int ghosts) {
        this.frame = frame;
        slot = frame.slotsOf(frame);
        coupling = new double[dimension][frame.size];
        sink = new double[frame.size];
        load = new double[frame.size];
        inverse = new double[frame.size];
        value = new double[frame.size + ghosts];
    }

    /**
     * Sets the conductances, and clears the sinks.
     *
     * @param face for each side of each cell, its place in {@code conductance}, or a negative number if it is closed
     */
    public void connect(int[] face, double[] conductance) {
        Arrays.fill(sink, 0);
        for (int a = 0; a < coupling.length; a++) {
            connect(a, face, conductance);
        }
    }

    private void connect(int axis, int[] face, double[] conductance) {
        double[] along = coupling[axis];
        int stride = frame.stride[axis];
        for (int c = 0, k = 2 * axis; c < slot.length; c++, k += 2 * coupling.length) {
            along[slot[c] - stride] = face[k] < 0 ? 0 : conductance[face[k]];
            along[slot[c]] = face[k + 1] < 0 ? 0 : conductance[face[k + 1]];
        }
    }

    public void addSink(int cell, double conductance) {
        sink[slot[cell]] += conductance;
    }

    /** Follows the conductances. */
    void invert() {
        double[] x = coupling[0];
        double[] y = coupling[1];
        double[] z = coupling[coupling.length - 1];
        int row = frame.stride[1];
        int plane = coupling.length == 3 ? frame.stride[2] : 0;
        for (int i : slot) {
            inverse[i] = 1 / (sink[i] + x[i - 1] + x[i] + y[i - row] + y[i] + (plane == 0 ? 0 : z[i - plane] + z[i]));
        }
    }

    /** Gauss-Seidel on the red cells, where all values are zero. */
    void start() {
        for (int i = frame.first(RED), end = frame.end(); i < end; i += 2) {
            value[i] = inverse[i] * load[i];
        }
    }

    /** Gauss-Seidel on the cells of one colour. */
    void relax(int colour) {
        int row = frame.stride[1];
        int plane = frame.stride[2];
        double[] x = coupling[0];
        double[] y = coupling[1];
        double[] z = coupling[coupling.length - 1];
        boolean deep = coupling.length == 3;
        for (int i = frame.first(colour), end = frame.end(); i < end; i += 2) {
            double sum = pull(y, i, row, pull(x, i, 1, load[i]));
            value[i] = inverse[i] * (deep ? pull(z, i, plane, sum) : sum);
        }
    }

    /** Adds what the two neighbours along an axis drive into a cell whose value is zero. */
    private double pull(double[] along, int i, int stride, double sum) {
        return MultiplyAdd.of(along[i], value[i + stride], MultiplyAdd.of(along[i - stride], value[i - stride], sum));
    }

    /**
     * Sums the residuals over each coarse cell, after {@link #start} and a black sweep. Only red cells have one, which is what
     * the black ones drive into them.
     *
     * @param parent the coarse slot of every second slot
     */
    void restrict(int[] parent, double[] coarse) {
        Arrays.fill(coarse, 0);
        int row = frame.stride[1];
        int plane = frame.stride[2];
        double[] x = coupling[0];
        double[] y = coupling[1];
        double[] z = coupling[coupling.length - 1];
        boolean deep = coupling.length == 3;
        for (int i = frame.first(RED), end = frame.end(); i < end; i += 2) {
            double sum = pull(y, i, row, pull(x, i, 1, 0));
            coarse[parent[i >> 1]] += deep ? pull(z, i, plane, sum) : sum;
        }
    }

    /** Adds the rest of those residuals, which is not zero after further sweeps. */
    void restrictRest(int[] parent, double[] coarse) {
        for (int i = frame.first(RED), end = frame.end(); i < end; i += 2) {
            if (inverse[i] != 0) {
                coarse[parent[i >> 1]] += load[i] - value[i] / inverse[i];
            }
        }
    }

    /** Corrects the red cells. The next sweep sets the black ones from them. */
    void prolong(int[] parent, double weight, double[] coarse) {
        for (int i = frame.first(RED), end = frame.end(); i < end; i += 2) {
            value[i] += weight * coarse[parent[i >> 1]];
        }
    }

    /** By cell. */
    void takeLoad(double[] b) {
        for (int c = 0, length = frame.length[0]; c < slot.length; c += length) {
            System.arraycopy(b, c, load, slot[c], length);
        }
    }

    /** By cell. */
    void giveValues(double[] x) {
        for (int c = 0, length = frame.length[0]; c < slot.length; c += length) {
            System.arraycopy(value, slot[c], x, c, length);
        }
    }

    /** Moves the ghosts that have arrived into their slots. */
    void place(int[] slots) {
        for (int k = 0; k < slots.length; k++) {
            value[slots[k]] = value[frame.size + k];
        }
    }
}
