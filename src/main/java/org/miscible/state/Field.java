package org.miscible.state;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.miscible.parallel.Layout;

/** One array of the state, as the part that keeps it declares it. Its name is that of its dataset in a checkpoint. */
public sealed interface Field {
    String BUDGET = "restart_budget";

    String name();

    default Use use() {
        return Use.RESTART;
    }

    enum Use {
        /** A restart needs it, and users do not see it. Its name starts with {@code restart_}. */
        RESTART,
        /** Users see it, and the next step makes it anew. */
        OUTPUT,
        BOTH
    }

    enum Place {
        /** Some values for each cell. Where blocks are cut, what users see is stored as the mean of each block. */
        CELL,
        /** One for each node of each cell. They are stored in the user's order of nodes. */
        NODE,
        /** What leaves a cell through each of its connections. It is stored once for each face, along its normal. */
        FACE
    }

    /** Entry k of subdomain s. */
    interface Values {
        double at(int s, int k);
    }

    /** Values that stand in arrays. Only these can be restored, and then their ghosts are too.
     *
     * @param version by subdomain, a number that stays the same only while the values do, or {@link #UNKNOWN}
     */
    record Vector(double[][] arrays, IntToLongFunction version) implements Values {
        public static final long UNKNOWN = -1;

        public Vector(double[][] arrays) {
            this(arrays, s -> UNKNOWN);
        }

        @Override
        public double at(int s, int k) {
            return arrays[s][k];
        }
    }

    /**
     * Values on the mesh, stored in the user's order of cells or faces.
     *
     * @param width the count of values for each cell; 1 on faces
     * @param filler stored for inactive cells and padding nodes
     */
    record OnMesh(String name, Use use, Place place, int width, double filler, Values values) implements Field {}

    /** A solver's vector, stored in the order of its layout. */
    record Unknowns(String name, Layout layout, double[][] vector) implements Field {}

    /** A few numbers that all ranks have alike. */
    record Scalars(String name, Supplier<double[]> get, Consumer<double[]> set) implements Field {}

    /** One that only a restart needs. */
    static Field ofCells(String name, int width, double[][] vector) {
        return ofCells(name, width, new Vector(vector));
    }

    static Field ofCells(String name, int width, Vector vector) {
        return new OnMesh(name, Use.RESTART, Place.CELL, width, 0, vector);
    }

    static Field ofFaces(String name, Use use, Values values) {
        return new OnMesh(name, use, Place.FACE, 1, 0, values);
    }

    /** One number of the dataset that three parts share: the initial mass, the last defect, and the flow guess's signature. */
    static Field inBudget(DoubleSupplier get, DoubleConsumer set) {
        return new Scalars(BUDGET, () -> new double[] {get.getAsDouble()}, stored -> set.accept(stored[0]));
    }

    /** The same fields in a group, whose name ends in a slash. None is a solver's vector. */
    static List<Field> within(String group, List<Field> fields) {
        return fields.stream()
                .<Field>map(field -> field instanceof OnMesh on
                        ? new OnMesh(group + on.name, on.use, on.place, on.width, on.filler, on.values)
                        : new Scalars(group + field.name(), ((Scalars) field).get, ((Scalars) field).set))
                .toList();
    }

    /** The same fields, with those numbers joined in their order and put last. */
    static List<Field> joined(List<Field> fields) {
        List<Scalars> parts = fields.stream()
                .filter(field -> field.name().equals(BUDGET))
                .map(Scalars.class::cast)
                .toList();
        Field budget = new Scalars(
                BUDGET,
                () -> parts.stream().mapToDouble(part -> part.get().get()[0]).toArray(),
                stored -> IntStream.range(0, parts.size())
                        .forEach(k -> parts.get(k).set().accept(new double[] {stored[k]})));
        return Stream.concat(fields.stream().filter(field -> !field.name().equals(BUDGET)), Stream.of(budget))
                .toList();
    }
}
