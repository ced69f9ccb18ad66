package org.miscible.formats.array;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.miscible.formats.field.ArrayShape;
import org.miscible.formats.field.FieldData;
import org.miscible.formats.field.FieldRequest;
import org.miscible.formats.field.Listing;
import org.miscible.formats.field.Names;
import org.miscible.formats.field.Role;
import org.miscible.formats.hdf5.HdfDataset;
import org.miscible.formats.hdf5.HdfFault;
import org.miscible.formats.hdf5.HdfObject;
import org.miscible.formats.hdf5.HdfSource;
import org.miscible.formats.hdf5.NumberType;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** A dataset of an HDF5, netCDF-4 or MATLAB 7.3 file, unpacked and masked by its attributes, as the CF conventions have them. */
public final class HdfField {
    private static final int MOST_OBJECTS = 100_000;
    private static final Pattern NO_DATA = Pattern.compile("(?i)_?fill_?value|missing_?value|no_?data(_?value)?");
    private static final Pattern VALID = Pattern.compile("valid_(range|min|max)");

    /** Other conventions pack by other formulas. */
    private static final Pattern OTHER_PACKING = Pattern.compile(
            "(?!scale_factor$|add_offset$)(?i:scale|scal(e|ing).?factor|(add.?)?offset|gain|slope|intercept)");

    /** {@code group} is the one that holds it. */
    record Entry(HdfObject object, HdfObject group) {}

    private final FieldRequest request;

    /** By path, without the first slash. */
    private final Map<String, Entry> datasets = new TreeMap<>();

    private String place;

    private HdfField(FieldRequest request) {
        this.request = request;
        place = request.file().toString();
    }

    public static Listing read(FieldRequest request) throws IOException {
        HdfField field = new HdfField(request);
        try (HdfSource source = HdfSource.open(request.file())) {
            field.collect(source.root());
            return field.read();
        } catch (HdfFault e) {
            throw new InputException(field.place + " cannot be read: " + e.getMessage() + ". "
                    + (e.kind() == HdfFault.Kind.DAMAGED
                            ? "Write or copy the file again."
                            : "Save the values again as a plain dataset of floats, with gzip or no compression."));
        }
    }

    /** An object that cannot be read is listed as a dataset, so that its fault is told if it is chosen. */
    private void collect(HdfObject root) {
        Deque<Map.Entry<String, HdfObject>> groups = new ArrayDeque<>(List.of(Map.entry("", root)));
        Set<Long> seen = new HashSet<>(Set.of(root.address()));
        while (!groups.isEmpty() && datasets.size() + seen.size() < MOST_OBJECTS) {
            Map.Entry<String, HdfObject> group = groups.remove();
            group.getValue().members().forEach((name, member) -> {
                if (!isGroup(member)) {
                    datasets.put(group.getKey() + name, new Entry(member, group.getValue()));
                } else if (seen.add(member.address())) {
                    groups.add(Map.entry(group.getKey() + name + "/", member));
                }
            });
        }
    }

    private static boolean isGroup(HdfObject object) {
        try {
            return !object.isDataset();
        } catch (HdfFault e) {
            return false;
        }
    }

    /** Coordinates, numbers of cells and single values only describe a field. */
    private boolean mayBeField(String path, HdfObject object) {
        try {
            return Role.of(path.substring(path.lastIndexOf('/') + 1)).stream()
                            .noneMatch(role -> role.isCoordinate() || role == Role.CELL)
                    && !object.text("CLASS").equals("DIMENSION_SCALE")
                    && (object.dataset().count() > 1 || request.cells() == 1);
        } catch (HdfFault e) {
            return true;
        }
    }

    private Listing read() {
        List<String> paths = List.copyOf(datasets.keySet());
        List<Entry> entries = List.copyOf(datasets.values());
        int chosen = Names.choose(request, paths, "dataset", k -> mayBeField(paths.get(k), entries.get(k).object));
        String path = paths.get(chosen);
        HdfObject object = entries.get(chosen).object;
        place = request.file() + ": /" + path;
        HdfDataset dataset = object.dataset();
        NumberType type = dataset.type();
        ArrayShape shape = new ArrayShape(request, place, dataset.shape());
        HdfDataset.Content content = dataset.read();
        if (content.unwritten() > 0 && dataset.fillValue().isEmpty()) {
            request.warn(
                    place + ": " + content.unwritten() + " of its values were never written, and read as 0. If that is"
                            + " meant, write them, or give the dataset a fill value.");
        }
        attributes(object, OTHER_PACKING)
                .forEach(other -> request.warn(place + ": its attribute " + other + " is not applied. If the values are"
                        + " packed, say how with scale_factor and add_offset."));
        double[] values = content.values();
        double[] marks = attributes(object, NO_DATA)
                .flatMapToDouble(name -> Arrays.stream(object.numbers(name)))
                .toArray();
        BitSet noData = unpack(object, type, values, marks);
        String name = path.replaceFirst("/Data$", "").replaceFirst(".*/", "");
        String unit = Stream.of(object.text("units"), object.text("unit"), object.text("Units"), Names.unit(name))
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
        String where = place;
        return Listing.plain(values, n -> where)
                .with(new FieldData.Label(name, unit, describeNoData(object), false), noData)
                .with(shape.sequence())
                .placedBy(new HdfAxes(request, datasets, path, shape).find());
    }

    private static Stream<String> attributes(HdfObject object, Pattern names) {
        return object.attributes().keySet().stream().filter(names.asMatchPredicate());
    }

    private static String describeNoData(HdfObject object) {
        return Stream.concat(attributes(object, NO_DATA), attributes(object, VALID))
                .filter(name -> object.numbers(name).length > 0)
                .map(name -> name + " "
                        + Arrays.stream(object.numbers(name))
                                .mapToObj(Numbers::brief)
                                .collect(Collectors.joining(", ")))
                .collect(Collectors.joining("; "));
    }

    /** value = stored · scale_factor + add_offset, in place. Returns the values that are missing, as told before unpacking. */
    static BitSet unpack(HdfObject object, NumberType type, double[] values, double[] marks) {
        boolean unsigned = type.kind() == NumberType.Kind.SIGNED
                && object.text("_Unsigned").equalsIgnoreCase("true");
        double[] range = object.numbers("valid_range");
        double[] limits = range.length == 2
                ? range
                : new double[] {
                    number(object, "valid_min", Double.NEGATIVE_INFINITY),
                    number(object, "valid_max", Double.POSITIVE_INFINITY)
                };
        for (double[] stored : List.of(values, marks, limits)) {
            Arrays.setAll(stored, k -> unsigned && Double.isFinite(stored[k]) ? type.unsigned(stored[k]) : stored[k]);
        }
        // An attribute may be more precise than the values that it speaks of.
        for (double[] stated : List.of(marks, limits)) {
            boolean single = type.kind() == NumberType.Kind.FLOAT && type.bytes() == Float.BYTES;
            Arrays.setAll(stated, k -> single ? (float) stated[k] : stated[k]);
        }
        double scale = number(object, "scale_factor", 1);
        double offset = number(object, "add_offset", 0);
        BitSet noData = new BitSet();
        for (int k = 0; k < values.length; k++) {
            boolean missing = values[k] < limits[0] || values[k] > limits[1];
            for (double mark : marks) {
                missing |= values[k] == mark || (Double.isNaN(mark) && Double.isNaN(values[k]));
            }
            if (missing) {
                noData.set(k);
            }
            if (scale != 1 || offset != 0) {
                values[k] = values[k] * scale + offset;
            }
        }
        return noData;
    }

    private static double number(HdfObject object, String attribute, double fallback) {
        double[] numbers = object.numbers(attribute);
        if (object.attributes().containsKey(attribute) && numbers.length != 1) {
            throw new InputException("the attribute " + attribute + " must be one number. Correct it in the file.");
        }
        return numbers.length == 0 ? fallback : numbers[0];
    }
}
