package org.miscible.state;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.domain.Domain;
import org.miscible.mesh.domain.Patch;
import org.miscible.parallel.Layout;
import org.miscible.parallel.Ranks;
import org.miscible.parallel.Slab;
import org.miscible.parallel.SlabExchange;

/** Puts declared fields into the order in which they are stored, each rank holding a slab of each; and takes them back. */
public final class FieldSlabs {
    private final Domain domain;
    private final Mesh mesh;
    private final Ranks ranks;
    private Map<String, Slab> slabs = Map.of();

    public FieldSlabs(Domain domain) {
        this.domain = domain;
        mesh = domain.mesh();
        ranks = domain.subdomains().ranks();
    }

    /** Collective. The slabs by name. The next call fills the same arrays again. */
    public Map<String, Slab> store(List<Field> fields) {
        Map<String, Slab> filled = new LinkedHashMap<>();
        fields.forEach(field -> filled.put(field.name(), store(field)));
        slabs = filled;
        return filled;
    }

    private Slab store(Field field) {
        if (field instanceof Field.Scalars scalars) {
            double[] all = scalars.get().get();
            Slab slab = Slab.filled(ranks, new long[] {all.length}, 0);
            System.arraycopy(all, slab.first(), slab.values(), 0, slab.values().length);
            return slab;
        }
        Slab slab = slabs.get(field.name());
        if (slab == null || !Arrays.equals(slab.shape(), shape(field))) {
            slab = Slab.filled(ranks, shape(field), field instanceof Field.OnMesh on ? on.filler() : 0);
        }
        SlabExchange to = new SlabExchange(domain.subdomains(), slab);
        to.write(s -> {
            if (field instanceof Field.Unknowns unknowns) {
                Layout layout = unknowns.layout();
                to.put(layout.first(s), unknowns.vector()[s], 0, layout.owned(s));
            } else if (field instanceof Field.OnMesh on && on.place() == Field.Place.FACE) {
                putFaces(on.values(), s, to);
            } else {
                putCells((Field.OnMesh) field, s, to);
            }
        });
        return slab;
    }

    /** The axes of what users see are cells, nodes and components. The shape so tells a reader where the values lie. */
    private long[] shape(Field field) {
        if (!(field instanceof Field.OnMesh on)) {
            return new long[] {((Field.Unknowns) field).layout().total()};
        }
        return switch (on.place()) {
            case FACE -> new long[] {mesh.faceCount()};
            case NODE -> new long[] {mesh.cellCount(), on.width()};
            case CELL ->
                on.width() == 1 || on.use() == Field.Use.RESTART
                        ? new long[] {(long) mesh.cellCount() * on.width()}
                        : new long[] {mesh.cellCount(), 1, on.width()};
        };
    }

    /** Of the two cells of a face, the one that its normal leaves stores it. */
    private void putFaces(Field.Values outward, int s, SlabExchange to) {
        int[] face = domain.connections(s).face();
        int[] neighbour = domain.connections(s).neighbour();
        for (int k = 0; k < face.length; k++) {
            if (face[k] >= 0) {
                to.put(face[k], outward.at(s, k));
            } else if (neighbour[k] < 0 && face[k] != Mesh.NO_FACE) {
                to.put(~face[k], 0 - outward.at(s, k));
            }
        }
    }

    private void putCells(Field.OnMesh field, int s, SlabExchange to) {
        Patch patch = domain.patch(s);
        int[] cell = patch.cell();
        int width = field.width();
        if (field.values() instanceof Field.Vector vector && !isReordered(field)) {
            for (int from = 0, end = 1; from < patch.owned(); from = end++) {
                while (end < patch.owned() && cell[end] == cell[end - 1] + 1) {
                    end++;
                }
                to.put(cell[from] * width, vector.arrays()[s], from * width, (end - from) * width);
            }
            return;
        }
        double[] own = field.values() instanceof Field.Vector vector ? vector.arrays()[s] : null;
        for (int c = 0; c < patch.owned(); c++) {
            for (int i = 0, count = count(field, cell[c]); i < count; i++) {
                int k = c * width + i;
                to.put(
                        index(field, cell[c], i),
                        own != null ? own[k] : field.values().at(s, k));
            }
        }
    }

    private boolean isReordered(Field.OnMesh field) {
        return field.place() == Field.Place.NODE && !mesh.isUniformGrid();
    }

    /** Of a cell's values that are no padding. */
    private int count(Field.OnMesh field, int cell) {
        return isReordered(field) ? mesh.shape(cell).nodes() : field.width();
    }

    private int index(Field.OnMesh field, int cell, int i) {
        return cell * field.width() + (isReordered(field) ? mesh.userNode(cell, i) : i);
    }

    /** The state that this rank has the slabs of. */
    public StoredState stored(StepRecord record, Map<String, Slab> stored) {
        return new StoredState(record, field -> restore(field, stored.get(field.name())));
    }

    private boolean restore(Field field, @Nullable Slab slab) {
        if (slab == null) {
            return false;
        }
        if (field instanceof Field.Scalars scalars) {
            scalars.set().accept(slab.whole(ranks));
            return true;
        }
        if (Slab.length(slab.shape()) != Slab.length(shape(field))) {
            return false;
        }
        SlabExchange from = new SlabExchange(domain.subdomains(), slab);
        if (field instanceof Field.Unknowns unknowns) {
            from.read(s -> {
                for (int k = 0; k < unknowns.layout().owned(s); k++) {
                    unknowns.vector()[s][k] = from.get(unknowns.layout().first(s) + k);
                }
            });
        } else if (field instanceof Field.OnMesh on && on.values() instanceof Field.Vector vector) {
            from.read(s -> take(on, domain.patch(s), from, vector.arrays()[s]));
        } else {
            return false;
        }
        return true;
    }

    private void take(Field.OnMesh field, Patch patch, SlabExchange from, double[] values) {
        if (field.place() == Field.Place.FACE) {
            int[] face = patch.connections().face();
            Arrays.setAll(
                    values, k -> face[k] >= 0 ? from.get(face[k]) : face[k] == Mesh.NO_FACE ? 0 : -from.get(~face[k]));
            return;
        }
        for (int c = 0, width = field.width(); c * width < values.length; c++) {
            int cell = patch.cell()[c];
            for (int i = 0, count = count(field, cell); i < width; i++) {
                values[c * width + i] = i < count ? from.get(index(field, cell, i)) : 0;
            }
        }
    }
}
