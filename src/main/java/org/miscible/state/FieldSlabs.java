package org.miscible.state;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.miscible.mesh.GridBlocks;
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

    /** Of what each slab holds, by subdomain. */
    private final Map<String, long[]> versions = new HashMap<>();

    /** By subdomain; empty until something is stored. */
    private List<Runs> cellRuns = List.of();

    private List<Runs> faceRuns = List.of();

    public FieldSlabs(Domain domain) {
        this.domain = domain;
        mesh = domain.mesh();
        ranks = domain.subdomains().ranks();
    }

    /** Collective. The slabs by name. The next call fills the same arrays again. */
    public Map<String, Slab> store(List<Field> fields) {
        if (cellRuns.isEmpty()) {
            cellRuns = domain.subdomains().map(s -> Runs.ofCells(domain.patch(s)));
            faceRuns = domain.subdomains().map(s -> Runs.ofFaces(domain.connections(s)));
        }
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
        Slab last = slabs.get(field.name());
        Slab slab;
        if (last != null && Arrays.equals(last.shape(), shape(field))) {
            slab = last;
        } else {
            slab = Slab.filled(ranks, shape(field), field instanceof Field.OnMesh on ? on.filler() : 0);
            long[] unknown = new long[domain.subdomains().count()];
            Arrays.fill(unknown, Field.Vector.UNKNOWN);
            versions.put(field.name(), unknown);
        }
        SlabExchange to = new SlabExchange(domain.subdomains(), slab);
        to.write(s -> {
            if (field instanceof Field.Unknowns unknowns) {
                Layout layout = unknowns.layout();
                to.put(layout.first(s), unknowns.vector()[s], 0, layout.owned(s));
            } else if (field instanceof Field.OnMesh on && isByBlock(on)) {
                putBlocks(on, s, to);
            } else if (field instanceof Field.OnMesh on && isReordered(on)) {
                putReordered(on, s, to);
            } else {
                putRuns((Field.OnMesh) field, s, slab, to);
            }
        });
        return slab;
    }

    /** The axes of what users see are cells, nodes and components. The shape so tells a reader where the values lie. */
    private long[] shape(Field field) {
        if (!(field instanceof Field.OnMesh on)) {
            return new long[] {((Field.Unknowns) field).layout().total()};
        }
        if (isByBlock(on)) {
            long count = mesh.blocks().orElseThrow().count();
            return State.baseName(on.name()).equals(State.BLOCK_CONCENTRATION)
                    ? new long[] {count, 1}
                    : new long[] {count};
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

    private void putRuns(Field.OnMesh field, int s, Slab slab, SlabExchange to) {
        boolean faces = field.place() == Field.Place.FACE;
        boolean unchanged = isUnchanged(field, s);
        Runs runs = (faces ? faceRuns : cellRuns).get(s);
        double[] own = field.values() instanceof Field.Vector vector ? vector.arrays()[s] : null;
        int width = field.width();
        for (int run = 0; run < runs.first().length; run++) {
            int first = runs.first()[run];
            int index = (first < 0 ? ~first : first) * width;
            int from = runs.start()[run] * width;
            int length = runs.start()[run + 1] * width - from;
            boolean local = index >= slab.first() && index - slab.first() <= slab.values().length - length;
            if (local && unchanged) {
                continue;
            }
            double[] target = local ? slab.values() : new double[length];
            int at = local ? index - slab.first() : 0;
            if (own != null && faces) {
                gather(own, runs.connection(), from, target, at, length);
            } else if (own != null) {
                System.arraycopy(own, from, target, at, length);
            } else if (faces) {
                gather(field.values(), s, runs.connection(), from, target, at, length);
            } else {
                evaluate(field.values(), s, from, target, at, length);
            }
            for (int i = at; first < 0 && i < at + length; i++) {
                target[i] = 0 - target[i];
            }
            if (!local) {
                to.put(index, target, 0, length);
            }
        }
    }

    /** Whether a subdomain's values are those that were stored last, which they count as from now on. */
    private boolean isUnchanged(Field.OnMesh field, int s) {
        long[] stored = Objects.requireNonNull(versions.get(field.name()));
        long last = stored[s];
        stored[s] =
                field.values() instanceof Field.Vector vector ? vector.version().applyAsLong(s) : Field.Vector.UNKNOWN;
        return last != Field.Vector.UNKNOWN && last == stored[s];
    }

    private static void gather(double[] own, int[] entry, int from, double[] target, int at, int length) {
        for (int i = 0; i < length; i++) {
            target[at + i] = own[entry[from + i]];
        }
    }

    private static void gather(Field.Values own, int s, int[] entry, int from, double[] target, int at, int length) {
        for (int i = 0; i < length; i++) {
            target[at + i] = own.at(s, entry[from + i]);
        }
    }

    private static void evaluate(Field.Values own, int s, int from, double[] target, int at, int length) {
        for (int i = 0; i < length; i++) {
            target[at + i] = own.at(s, from + i);
        }
    }

    private void putReordered(Field.OnMesh field, int s, SlabExchange to) {
        Patch patch = domain.patch(s);
        int[] cell = patch.cell();
        int width = field.width();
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

    private boolean isByBlock(Field.OnMesh field) {
        return field.place() == Field.Place.CELL
                && field.use() == Field.Use.OUTPUT
                && mesh.blocks().filter(GridBlocks::areCut).isPresent();
    }

    /** All pieces of a block lie in one subdomain. */
    private void putBlocks(Field.OnMesh field, int s, SlabExchange to) {
        GridBlocks blocks = mesh.blocks().orElseThrow();
        Patch patch = domain.patch(s);
        Map<Integer, double[]> sums = new HashMap<>();
        for (int c = 0; c < patch.owned(); c++) {
            double[] sum = sums.computeIfAbsent(blocks.of(patch.cell()[c]), block -> new double[2]);
            sum[0] += blocks.share(patch.cell()[c]) * field.values().at(s, c);
            sum[1] += blocks.share(patch.cell()[c]);
        }
        sums.forEach((block, sum) -> to.put(block, sum[0] / sum[1]));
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
