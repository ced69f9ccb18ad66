package org.miscible.formats.field;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.miscible.model.InputException;

/** How a binary array lies on the mesh: flat, as [z][y][x], as [x][y][z] if only that fits, or as cells × nodes. */
public final class ArrayShape {
    private final FieldRequest request;
    private final String place;
    private final long[] shape;
    private final boolean nodal;
    private final int count;

    /** Checks the count before anything is allocated for it. */
    public ArrayShape(FieldRequest request, String place, long[] shape) {
        this.request = request;
        this.place = place;
        this.shape = shape;
        double values = Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
        nodal = request.nodal()
                && Arrays.equals(
                        shape,
                        new long[] {request.cells(), request.mesh().shape().nodes()});
        if (values != request.cells() && !nodal) {
            throw request.wrongCount(place + ", of shape " + Arrays.toString(shape) + ",", (long) values);
        }
        count = (int) values;
    }

    public int count() {
        return count;
    }

    public boolean isNodal() {
        return nodal;
    }

    public int rank() {
        return shape.length;
    }

    public int length(int axis) {
        return (int) shape[axis];
    }

    /** The axes that are longer than 1. */
    public int[] longAxes() {
        return IntStream.range(0, shape.length).filter(a -> shape[a] > 1).toArray();
    }

    /** Whether it fits the mesh both with x first and with x last. */
    public boolean fitsBothWays() {
        return longAxes().length > 1 && Arrays.equals(xFirst(), xLast());
    }

    private long[] xFirst() {
        return FieldRequest.longAxes(
                Arrays.stream(request.grid()).asLongStream().toArray());
    }

    private long[] xLast() {
        long[] xFirst = xFirst();
        return IntStream.range(0, xFirst.length)
                .mapToLong(a -> xFirst[xFirst.length - 1 - a])
                .toArray();
    }

    public Listing.Sequence sequence() {
        long[] axes = FieldRequest.longAxes(shape);
        if (nodal || axes.length <= 1 || Arrays.equals(axes, xLast())) {
            return new Listing.Sequence(n -> n, count / request.cells(), false, "");
        }
        return new Listing.Sequence(
                Arrays.equals(axes, xFirst()) ? transposition(request.grid()) : null,
                1,
                false,
                place + " has the shape " + Arrays.toString(shape) + ", but the mesh needs " + Arrays.toString(xLast())
                        + ", with x last. Transpose or flatten it, or name its axes, as in axes = yxz, in file(...).");
    }

    /** From a value's place with the first of some axes fastest, to its place with the last fastest. */
    public static IntUnaryOperator transposition(int[] axes) {
        return k -> {
            int from = 0;
            for (int a = 0, rest = k; a < axes.length; rest /= axes[a++]) {
                from = from * axes[a] + rest % axes[a];
            }
            return from;
        };
    }

    /** Turns a function of the index along one axis into a function of the value's place. */
    public IntToDoubleFunction along(int axis, IntToDoubleFunction ofIndex) {
        int stride = (int) Arrays.stream(shape).skip(axis + 1L).reduce(1, (a, b) -> a * b);
        return n -> ofIndex.applyAsDouble(n / stride % length(axis));
    }

    public Axis index(int axis, int direction) {
        return new Axis(
                "xyz".substring(direction, direction + 1), direction, Axis.Kind.INDEX, false, along(axis, i -> i));
    }

    /** Those of the user's {@code axes}; none if that is not given. */
    public List<Axis> statedAxes() {
        String letters = request.options().axes();
        if (letters.isEmpty()) {
            return List.of();
        }
        int[] named = letters.length() == rank() ? IntStream.range(0, rank()).toArray() : longAxes();
        if (nodal || named.length != letters.length() || !request.mesh().isUniformGrid()) {
            throw new InputException(place + " has the shape " + Arrays.toString(shape) + ", which axes = " + letters
                    + " does not describe. On a box, give one letter for each axis.");
        }
        List<Axis> axes = new ArrayList<>();
        for (int k = 0; k < named.length; k++) {
            axes.add(index(named[k], letters.charAt(k) - 'x'));
        }
        return inOrder(axes);
    }

    public static List<Axis> inOrder(List<Axis> axes) {
        return axes.stream().sorted(Comparator.comparingInt(Axis::direction)).toList();
    }
}
