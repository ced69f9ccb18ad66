package org.miscible.formats.array;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.miscible.formats.field.Axis;
import org.miscible.formats.field.ColumnRole;
import org.miscible.formats.field.FieldData;
import org.miscible.formats.field.FieldRequest;
import org.miscible.formats.field.Listing;
import org.miscible.formats.field.Names;
import org.miscible.formats.hdf5.HdfDataset;
import org.miscible.formats.hdf5.HdfFault;
import org.miscible.formats.hdf5.HdfObject;
import org.miscible.formats.hdf5.HdfSource;
import org.miscible.formats.hdf5.NumberType;
import org.miscible.model.InputException;

/** A dataset of an HDF5, netCDF-4 or MATLAB 7.3 file. */
public final class HdfField {
    private static final int MOST_OBJECTS = 100_000;

    /** A dataset, by its path without the first slash, and the group that holds it. */
    record Entry(String path, HdfObject object, HdfObject group) {
        String name() {
            return path.substring(path.lastIndexOf('/') + 1);
        }
    }

    private final FieldRequest request;

    private String place;

    private HdfField(FieldRequest request) {
        this.request = request;
        place = request.file().toString();
    }

    public static Optional<Listing> read(FieldRequest request, String start) throws IOException {
        if (!start.startsWith("\u0089HDF") && !HdfSource.recognises(request.file())) {
            return Optional.empty();
        }
        HdfField field = new HdfField(request);
        try (HdfSource source = HdfSource.open(request.file())) {
            return Optional.of(field.read(datasets(source.root())));
        } catch (HdfFault e) {
            throw new InputException(field.place + " cannot be read: " + e.getMessage() + ". "
                    + (e.kind() == HdfFault.Kind.DAMAGED
                            ? "Write or copy the file again."
                            : "Save the values again as a plain dataset of floats, with gzip or no compression."));
        }
    }

    /** An object that cannot be read is listed as a dataset, so that its fault is told if it is chosen. */
    private static Map<String, Entry> datasets(HdfObject root) {
        Map<String, Entry> datasets = new TreeMap<>();
        Deque<Map.Entry<String, HdfObject>> groups = new ArrayDeque<>(List.of(Map.entry("", root)));
        Set<Long> seen = new HashSet<>(Set.of(root.address()));
        while (!groups.isEmpty() && datasets.size() + seen.size() < MOST_OBJECTS) {
            Map.Entry<String, HdfObject> group = groups.remove();
            group.getValue().members().forEach((name, member) -> {
                String path = group.getKey() + name;
                if (!isGroup(member)) {
                    datasets.put(path, new Entry(path, member, group.getValue()));
                } else if (seen.add(member.address())) {
                    groups.add(Map.entry(path + "/", member));
                }
            });
        }
        return datasets;
    }

    private static boolean isGroup(HdfObject object) {
        try {
            return !object.isDataset();
        } catch (HdfFault e) {
            return false;
        }
    }

    /** Coordinates, numbers of cells and single values only describe a field. */
    private boolean mayBeField(Entry entry) {
        try {
            return ColumnRole.of(entry.name())
                            .filter(role -> role.isCoordinate() || role == ColumnRole.CELL)
                            .isEmpty()
                    && !entry.object.text("CLASS").equals("DIMENSION_SCALE")
                    && (entry.object.dataset().count() > 1 || request.cells() == 1);
        } catch (HdfFault e) {
            return true;
        }
    }

    private Listing read(Map<String, Entry> datasets) {
        List<String> paths = List.copyOf(datasets.keySet());
        List<Entry> entries = List.copyOf(datasets.values());
        Entry field = entries.get(Names.choose(request, paths, "dataset", k -> mayBeField(entries.get(k))));
        HdfObject object = field.object;
        String within = ": /" + field.path;
        place = request.file() + within;
        HdfDataset dataset = object.dataset();
        NumberType type = dataset.type();
        ArrayShape shape = new ArrayShape(request, place, dataset.shape());
        HdfDataset.Content content = dataset.read();
        if (content.unwritten() > 0 && dataset.fillValue().isEmpty()) {
            request.warn(
                    within + ": " + content.unwritten() + " of its values were never written, and read as 0. If that is"
                            + " meant, write them, or give the dataset a fill value.");
        }
        CfPacking packing = new CfPacking(object);
        packing.unapplied()
                .forEach(other -> request.warn(within + ": its attribute " + other
                        + " is not applied. If the values are packed, say how with scale_factor and add_offset."));
        BitSet noData = packing.unpack(type, content.values(), packing.marks());
        String name = field.path.replaceFirst("/Data$", "").replaceFirst(".*/", "");
        String unit = Stream.of(object.text("units"), object.text("unit"), object.text("Units"), Names.unit(name))
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
        String where = place;
        FieldData.Label label = new FieldData.Label(name, unit, packing.describeNoData(), false);
        List<List<Axis>> positions = new HdfAxes(request, entries, field, shape).find();
        return new Listing(content.values(), n -> where, noData, label, shape.sequence(), positions);
    }
}
