package org.miscible.formats.array;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.field.ArrayShape;
import org.miscible.formats.field.Axis;
import org.miscible.formats.field.FieldOptions;
import org.miscible.formats.field.FieldRequest;
import org.miscible.formats.field.Role;
import org.miscible.formats.hdf5.HdfAttribute;
import org.miscible.formats.hdf5.HdfDataset;
import org.miscible.formats.hdf5.HdfFault;
import org.miscible.formats.hdf5.HdfObject;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** What an HDF5 file says about the place of a dataset's values, in the ways of PFLOTRAN, netCDF and h5py. */
final class HdfAxes {
    private static final String CELL_IDS = "Cell Ids";

    private final FieldRequest request;
    private final Map<String, HdfField.Entry> datasets;
    private final HdfField.Entry field;
    private final String place;
    private final ArrayShape shape;

    /** The other datasets of its group, by name. */
    private final Map<String, HdfObject> siblings = new TreeMap<>();

    HdfAxes(FieldRequest request, Map<String, HdfField.Entry> datasets, String path, ArrayShape shape) {
        this.request = request;
        this.datasets = datasets;
        this.shape = shape;
        field = Objects.requireNonNull(datasets.get(path));
        place = request.file() + ": /" + path;
        datasets.forEach((other, entry) -> {
            if (entry.group().equals(field.group()) && !other.equals(path)) {
                siblings.put(other.substring(other.lastIndexOf('/') + 1), entry.object());
            }
        });
    }

    List<List<Axis>> find() {
        List<Axis> stated = shape.statedAxes();
        if (!stated.isEmpty()
                || shape.isNodal()
                || request.options().coordinates() == FieldOptions.Coordinates.IGNORE) {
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
        List<List<Axis>> columns = Role.positions(names, k -> column(names.get(k)));
        if (columns.stream().allMatch(List::isEmpty)
                && shape.fitsBothWays()
                && !field.object().text("MATLAB_class").isEmpty()) {
            request.warn(
                    place + " is from MATLAB, and fits the mesh either way. Its first index in MATLAB is taken as x."
                            + " Say which with axes in file(...): MATLAB's A(x, y) is axes = yx, and A(y, x) is axes = xy.");
        }
        return columns;
    }

    private Axis cellIds(HdfObject object) {
        HdfDataset dataset = object.dataset();
        double[] ids = dataset.count() == request.cells() ? dataset.read().values() : new double[0];
        double[] sorted = Arrays.stream(ids).sorted().toArray();
        if (ids.length == 0 || IntStream.range(0, ids.length).anyMatch(k -> sorted[k] != k + 1)) {
            throw new InputException(request.file() + ": " + CELL_IDS + " must hold each of 1 to " + request.cells()
                    + " once. Correct it, or add coordinates = ignore to file(...).");
        }
        return Role.CELL.axis(CELL_IDS, n -> ids[n]);
    }

    /** PFLOTRAN's gridded dataset has x first. Its values lie at the nodes of its grid unless "Cell Centered" is there. */
    private List<Axis> gridded(String letters) {
        HdfObject group = field.group();
        double[] spacing = group.numbers("Discretization");
        double[] origin = Arrays.copyOf(group.numbers("Origin"), letters.length());
        double shift = group.attributes().containsKey("Cell Centered") ? 0.5 : 0;
        if (shape.rank() < letters.length() || IntStream.of(shape.longAxes()).anyMatch(a -> a >= letters.length())) {
            throw new InputException(place + " has " + shape.rank() + " axes, but its Dimension is "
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
    private record Dimension(String name, @Nullable HdfObject scale) {}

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
            Dimension dimension = dimensions.get(k);
            Optional<Role> role = role(dimension);
            int direction = role.map(Role::direction).orElse(axes.length - 1 - k);
            double[] centres = role.filter(Role::isCoordinate).isEmpty() ? null : centres(dimension.scale, axes[k]);
            boolean down =
                    dimension.scale != null && dimension.scale.text("positive").equalsIgnoreCase("down");
            telling |= role.isPresent();
            if (centres != null) {
                found.add(new Axis(
                        dimension.name,
                        direction,
                        Axis.Kind.COORDINATE,
                        down || role.equals(Optional.of(Role.DEPTH)),
                        shape.along(axes[k], i -> centres[i])));
            } else if (role.filter(each -> each == Role.LAYER || each == Role.ROW || each == Role.DEPTH)
                    .isPresent()) {
                boolean layered = attached(IntStream.range(0, shape.rank()).toArray()).stream()
                        .anyMatch(other -> role(other).equals(Optional.of(Role.LAYER)));
                found.add(new Axis(
                        dimension.name,
                        direction,
                        Axis.Kind.DOUBTFUL_INDEX,
                        layered || direction == 2,
                        shape.along(axes[k], i -> i)));
            } else {
                found.add(shape.index(axes[k], direction));
            }
        }
        boolean distinct = found.stream().map(Axis::direction).distinct().count() == found.size();
        return telling && distinct ? ArrayShape.inOrder(found) : List.of();
    }

    private static Optional<Role> role(Dimension dimension) {
        String axis = dimension.scale == null ? "" : dimension.scale.text("axis");
        return Role.of(axis.matches("[XYZ]") ? axis : dimension.name)
                .filter(role -> role != Role.ID && role != Role.CELL);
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
            dimensions.add(datasets.entrySet().stream()
                    .filter(entry ->
                            axis < addresses.length && entry.getValue().object().address() == addresses[axis])
                    .findFirst()
                    .map(entry -> new Dimension(
                            label.isEmpty() ? entry.getKey().replaceFirst(".*/", "") : label,
                            entry.getValue().object()))
                    .orElse(new Dimension(label, siblings.get(label))));
        }
        return dimensions;
    }

    /** Lists of coordinates in the same group, or as PFLOTRAN's results have them, whose arrays have x first. */
    private List<Dimension> beside(int[] axes) {
        Map<String, HdfObject> lists = new TreeMap<>();
        datasets.forEach((path, entry) -> {
            if (path.matches("Coordinates/[XYZ] \\[m]")) {
                lists.put(path.replaceFirst(".*/", ""), entry.object());
            }
        });
        boolean pflotran = !lists.isEmpty();
        List<Dimension> along = (pflotran ? lists : siblings)
                .entrySet().stream()
                        .map(entry -> new Dimension(entry.getKey(), entry.getValue()))
                        .filter(each ->
                                Role.of(each.name).filter(Role::isCoordinate).isPresent())
                        .filter(each ->
                                each.scale != null && each.scale.dataset().count() > (pflotran ? 2 : 1))
                        .sorted(Comparator.comparing(each -> Role.of(each.name).orElseThrow()))
                        .toList();
        List<Dimension> xLast = new ArrayList<>(along);
        Collections.reverse(xLast);
        return (pflotran ? List.of(along) : List.of(xLast, along))
                .stream()
                        .filter(order -> order.size() == axes.length
                                && IntStream.range(0, axes.length)
                                        .allMatch(k -> centres(order.get(k).scale, axes[k]) != null))
                        .findFirst()
                        .orElse(List.of());
    }

    /** From the centres or the faces of the cells along an axis. Null if a dataset holds neither. */
    private double @Nullable [] centres(@Nullable HdfObject scale, int axis) {
        int length = shape.length(axis);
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
            return Arrays.equals(
                            object.dataset().shape(), field.object().dataset().shape())
                    ? unpacked(object)
                    : null;
        } catch (HdfFault e) {
            if (Role.of(name).filter(Role::isCoordinate).isPresent()) {
                request.warn(place + " is not placed by " + Numbers.quote(name) + ", since " + e.getMessage()
                        + ". Confirm that with coordinates = ignore in file(...).");
            }
            return null;
        }
    }

    private static double[] unpacked(HdfObject object) {
        HdfDataset dataset = object.dataset();
        double[] values = dataset.read().values();
        HdfField.unpack(object, dataset.type(), values, new double[0]);
        return values;
    }
}
