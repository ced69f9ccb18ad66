package org.miscible.formats.array;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.array.HdfField.Entry;
import org.miscible.formats.field.Axis;
import org.miscible.formats.field.ColumnRole;
import org.miscible.formats.field.FieldRequest;
import org.miscible.formats.hdf5.HdfAttribute;
import org.miscible.formats.hdf5.HdfDataset;
import org.miscible.formats.hdf5.HdfFault;
import org.miscible.formats.hdf5.HdfObject;
import org.miscible.formats.text.Numbers;

/** What an HDF5 file says about the place of a dataset's values, in the ways of PFLOTRAN, netCDF and h5py. */
final class HdfAxes {
    private static final String CELL_IDS = "Cell Ids";

    private final FieldRequest request;
    private final List<Entry> datasets;
    private final Entry field;
    private final ArrayShape shape;

    /** The other datasets of its group, by name. */
    private final Map<String, HdfObject> siblings = new TreeMap<>();

    HdfAxes(FieldRequest request, List<Entry> datasets, Entry field, ArrayShape shape) {
        this.request = request;
        this.datasets = datasets;
        this.field = field;
        this.shape = shape;
        datasets.stream()
                .filter(other ->
                        other.group().equals(field.group()) && !other.path().equals(field.path()))
                .forEach(other -> siblings.put(other.name(), other.object()));
    }

    List<List<Axis>> find() {
        List<Axis> stated = shape.statedAxes();
        if (!stated.isEmpty() || shape.nodal || request.options().ignoresCoordinates()) {
            return List.of(stated);
        }
        HdfObject ids = siblings.get(CELL_IDS);
        if (ids != null) {
            return List.of(List.of(cellIds(ids)));
        }
        String letters = field.group().text("Dimension").toLowerCase(Locale.ROOT);
        if (letters.matches("(?=.)x?y?z?")) {
            return List.of(gridded(letters));
        }
        List<Axis> axes = dimensions();
        if (!axes.isEmpty()) {
            return List.of(axes);
        }
        List<String> names = List.copyOf(siblings.keySet());
        List<List<Axis>> columns = ColumnRole.positions(names, k -> column(names.get(k)));
        if (columns.stream().allMatch(List::isEmpty)
                && shape.fitsBothWays()
                && !field.object().text("MATLAB_class").isEmpty()) {
            request.warn(": /" + field.path()
                    + " is from MATLAB, and fits the mesh either way. Its first index in MATLAB is taken as x."
                    + " Say which with axes in file(...): MATLAB's A(x, y) is axes = yx, and A(y, x) is axes = xy.");
        }
        return columns;
    }

    private Axis cellIds(HdfObject object) {
        HdfDataset dataset = object.dataset();
        double[] ids = dataset.count() == request.cells() ? dataset.read().values() : new double[0];
        double[] sorted = Arrays.stream(ids).sorted().toArray();
        if (ids.length == 0 || IntStream.range(0, ids.length).anyMatch(k -> sorted[k] != k + 1)) {
            throw request.error(": " + CELL_IDS + " must hold each of 1 to " + request.cells()
                    + " once. Correct it, or add coordinates = ignore to file(...).");
        }
        return ColumnRole.CELL.axis(CELL_IDS, n -> ids[n]);
    }

    /** PFLOTRAN's gridded dataset has x first. Its values lie at the nodes of its grid unless "Cell Centered" is there. */
    private List<Axis> gridded(String letters) {
        HdfObject group = field.group();
        double[] spacing = group.numbers("Discretization");
        double[] origin = Arrays.copyOf(group.numbers("Origin"), letters.length());
        double shift = group.attributes().containsKey("Cell Centered") ? 0.5 : 0;
        if (shape.lengths.length < letters.length()
                || IntStream.of(shape.longAxes()).anyMatch(a -> a >= letters.length())) {
            throw request.error(": /" + field.path() + " has " + shape.lengths.length + " axes, but its Dimension is "
                    + letters.toUpperCase(Locale.ROOT) + ". Correct that, or add coordinates = ignore to file(...).");
        }
        return IntStream.range(0, letters.length())
                .mapToObj(a -> spacing.length < letters.length()
                        ? shape.index(a, letters.charAt(a) - 'x')
                        : Axis.coordinate(
                                letters.charAt(a) - 'x', shape.along(a, i -> origin[a] + (i + shift) * spacing[a])))
                .toList();
    }

    /** An axis of the array: the name that it has, and the dataset of its coordinates. */
    private record Dimension(String name, @Nullable HdfObject scale) {
        String attribute(String key) {
            return scale == null ? "" : scale.text(key);
        }

        @Nullable
        ColumnRole role() {
            ColumnRole role = ColumnRole.of(attribute("axis").matches("[XYZ]") ? attribute("axis") : name)
                    .orElse(null);
            return role == ColumnRole.ID || role == ColumnRole.CELL ? null : role;
        }
    }

    /** None if the file says nothing of them. An axis with no telling name is where [z][y][x] puts it. */
    private List<Axis> dimensions() {
        int[] axes = shape.longAxes();
        List<Dimension> dimensions = attached(axes);
        if (dimensions.stream().allMatch(each -> each.name.isEmpty())) {
            dimensions = beside(axes);
        }
        List<Axis> found = new ArrayList<>();
        boolean telling = false;
        for (int k = 0; k < dimensions.size() && axes.length <= 3; k++) {
            telling |= dimensions.get(k).role() != null;
            found.add(axis(dimensions.get(k), axes[k], axes.length - 1 - k));
        }
        found.sort(Comparator.comparingInt(Axis::direction));
        boolean distinct = found.stream().map(Axis::direction).distinct().count() == found.size();
        return telling && distinct ? found : List.of();
    }

    private Axis axis(Dimension dimension, int axis, int usualDirection) {
        ColumnRole role = dimension.role();
        int direction = role == null ? usualDirection : role.direction();
        double[] centres = role != null && role.isCoordinate() ? centres(dimension.scale, axis) : null;
        boolean down = dimension.attribute("positive").equalsIgnoreCase("down") || role == ColumnRole.DEPTH;
        if (centres != null) {
            return new Axis(dimension.name, direction, Axis.Kind.COORDINATE, down, shape.along(axis, i -> centres[i]));
        }
        if (role != ColumnRole.LAYER && role != ColumnRole.ROW && role != ColumnRole.DEPTH) {
            return shape.index(axis, direction);
        }
        int[] all = IntStream.range(0, shape.lengths.length).toArray();
        boolean layered = attached(all).stream().anyMatch(other -> other.role() == ColumnRole.LAYER);
        boolean fromTop = layered || direction == 2;
        return new Axis(dimension.name, direction, Axis.Kind.DOUBTFUL_INDEX, fromTop, shape.along(axis, i -> i));
    }

    /** Dimension scales and labels. */
    private List<Dimension> attached(int[] axes) {
        HdfAttribute list = field.object().attributes().get("DIMENSION_LIST");
        HdfAttribute labels = field.object().attributes().get("DIMENSION_LABELS");
        long[] addresses = list == null ? new long[0] : list.firstReferences();
        List<String> texts = labels == null ? List.of() : labels.texts();
        List<Dimension> dimensions = new ArrayList<>();
        for (int axis : axes) {
            String label = axis < texts.size() ? texts.get(axis) : "";
            dimensions.add(datasets.stream()
                    .filter(scale -> axis < addresses.length && scale.object().address() == addresses[axis])
                    .findFirst()
                    .map(scale -> new Dimension(label.isEmpty() ? scale.name() : label, scale.object()))
                    .orElse(new Dimension(label, siblings.get(label))));
        }
        return dimensions;
    }

    /** Lists of coordinates in the same group, or as PFLOTRAN's results have them, whose arrays have x first. */
    private List<Dimension> beside(int[] axes) {
        Map<String, HdfObject> lists = new TreeMap<>();
        datasets.stream()
                .filter(list -> list.path().matches("Coordinates/[XYZ] \\[m]"))
                .forEach(list -> lists.put(list.name(), list.object()));
        boolean pflotran = !lists.isEmpty();
        List<Dimension> xFirst = new ArrayList<>();
        (pflotran ? lists : siblings).forEach((name, list) -> {
            if (isCoordinate(name) && list.dataset().count() > (pflotran ? 2 : 1)) {
                xFirst.add(new Dimension(name, list));
            }
        });
        xFirst.sort(Comparator.comparing(each -> ColumnRole.of(each.name).orElseThrow()));
        List<Dimension> xLast = new ArrayList<>(xFirst);
        Collections.reverse(xLast);
        Predicate<List<Dimension>> fits = order -> order.size() == axes.length
                && IntStream.range(0, axes.length).allMatch(k -> centres(order.get(k).scale, axes[k]) != null);
        return !pflotran && fits.test(xLast) ? xLast : fits.test(xFirst) ? xFirst : List.of();
    }

    private static boolean isCoordinate(String name) {
        return ColumnRole.of(name).filter(ColumnRole::isCoordinate).isPresent();
    }

    /** From the centres or the faces of the cells along an axis. Null if a dataset holds neither. */
    private double @Nullable [] centres(@Nullable HdfObject scale, int axis) {
        int length = (int) shape.lengths[axis];
        // netCDF gives a dimension that has no coordinates a dataset that is never written.
        if (scale == null || scale.text("NAME").startsWith("This is a netCDF dimension but not")) {
            return null;
        }
        double count = scale.dataset().count();
        if (count != length && count != length + 1.0) {
            return null;
        }
        double[] values = unpacked(scale);
        return count == length
                ? values
                : IntStream.range(0, length)
                        .mapToDouble(i -> (values[i] + values[i + 1]) / 2)
                        .toArray();
    }

    /** A dataset of the field's own shape; null for any other, and for one that cannot be read. */
    private double @Nullable [] column(String name) {
        HdfObject object = Objects.requireNonNull(siblings.get(name));
        try {
            return Arrays.equals(object.dataset().shape(), shape.lengths) ? unpacked(object) : null;
        } catch (HdfFault e) {
            if (isCoordinate(name)) {
                request.warn(": /" + field.path() + " is not placed by " + Numbers.quote(name) + ", since "
                        + e.getMessage() + ". Confirm that with coordinates = ignore in file(...).");
            }
            return null;
        }
    }

    private static double[] unpacked(HdfObject object) {
        HdfDataset dataset = object.dataset();
        double[] values = dataset.read().values();
        new CfPacking(object).unpack(dataset.type(), values, new double[0]);
        return values;
    }
}
