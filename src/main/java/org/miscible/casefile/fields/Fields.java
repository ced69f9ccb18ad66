package org.miscible.casefile.fields;

import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.miscible.casefile.keys.Entry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Formula;
import org.miscible.casefile.syntax.FormulaParser;
import org.miscible.casefile.syntax.Guarded;
import org.miscible.casefile.syntax.Range;
import org.miscible.casefile.syntax.Setting;
import org.miscible.formats.array.NpyFile;
import org.miscible.formats.gis.Mean;
import org.miscible.formats.text.Numbers;
import org.miscible.mesh.Mesh;
import org.miscible.model.field.CellField;
import org.miscible.model.field.NodalField;
import org.miscible.model.field.PointFunction;
import org.miscible.store.folder.StoredInput;

/** Reads the keys that take a field: a formula, {@code file(...)}, {@code lognormal(...)} or map data. */
public final class Fields {
    private static final CellField STAND_IN = cell -> 1;

    private final Values values;
    private final Geometry geometry;
    private final Mesh mesh;

    public Fields(Values values, Geometry geometry) {
        this.values = values;
        this.geometry = geometry;
        mesh = geometry.mesh();
    }

    /** One value for each cell, which must be in range in the cells where it is used. */
    public CellField cells(Key key, String eclipseKeyword, BitSet used) {
        return cells(key, use(key, eclipseKeyword, used, FieldUse.Kind.CELL_VALUES));
    }

    private FieldUse use(Key key, String eclipseKeyword, BitSet cells, FieldUse.Kind kind) {
        return new FieldUse(key.dimension(), values.parameters.units(), eclipseKeyword, cells, kind, values.species());
    }

    private CellField cells(Key key, FieldUse use) {
        BitSet used = use.cells();
        return values.read(key, STAND_IN, entry -> {
            if (isTabulated(entry)) {
                double[] field = tabulated(key, entry, key.range(), use);
                return cell -> field[cell];
            }
            Formula formula = formula(key, entry.text());
            if (formula.isConstant()) {
                double value = values.constant(entry.text(), key.dimension(), key.range());
                values.note(entry, key.dimension().show(value), null);
                return cell -> value;
            }
            if (!geometry.known()) {
                return STAND_IN;
            }
            double[] sampled = new double[mesh.cellCount()];
            double[] xyz = new double[3 * mesh.shape().nodes()];
            used.stream().forEach(cell -> {
                mesh.centre(cell, xyz);
                sampled[cell] = formula.at(xyz, 0, 0);
            });
            values.note(entry, check(key, key.range(), sampled, used, cell -> ""), null);
            return cell -> sampled[cell];
        });
    }

    /** The active cells in which a field is not zero. */
    public BitSet where(Key key, String eclipseKeyword) {
        BitSet cells = geometry.activeCells();
        CellField field = cells(key, use(key, eclipseKeyword, cells, FieldUse.Kind.MASK));
        IntStream.range(0, mesh.cellCount()).filter(cell -> field.at(cell) == 0).forEach(cells::clear);
        return cells;
    }

    /** Like {@link #cells}, but a formula is sampled at the nodes, and a file may have a value for each. */
    public NodalField nodes(Key key, Range range) {
        return values.read(key, (cell, node, corners) -> 0, entry -> {
            if (isTabulated(entry)) {
                FieldUse use = use(key, "", geometry.activeCells(), FieldUse.Kind.NODAL_VALUES);
                double[] field = tabulated(key, entry, range, use);
                int stride = field.length / mesh.cellCount();
                return (cell, node, corners) ->
                        stride == 1 ? field[cell] : field[cell * stride + mesh.userNode(cell, node)];
            }
            Formula formula = formula(key, entry.text());
            PointFunction function = Guarded.of(formula, entry.place(), key.dimension(), range);
            values.note(entry, formula.isConstant() ? key.dimension().show(formula.value()) : entry.text(), null);
            return formula.isConstant()
                    ? new NodalField.Constant(formula.value())
                    : (cell, node, corners) -> function.at(corners, 3 * node, 0);
        });
    }

    private Formula formula(Key key, String text) {
        return FormulaParser.quantity(text, key.dimension(), values.parameters.with(geometry.axes()));
    }

    private static boolean isTabulated(Entry entry) {
        return Call.named("file", entry.text()).isPresent()
                || Call.named("lognormal", entry.text()).isPresent()
                || Places.call(entry).isPresent();
    }

    private double[] tabulated(Key key, Entry entry, Range range, FieldUse use) {
        BitSet used = use.cells();
        if (!geometry.known()) {
            return new double[] {1};
        }
        Optional<Call> onMap = Places.call(entry);
        if (onMap.isPresent()) {
            return mapped(key, entry, onMap.get(), range, use);
        }
        Optional<Call> call = Call.named("file", entry.text());
        if (call.isEmpty()) {
            Call lognormal = Call.named("lognormal", entry.text()).orElseThrow();
            double[] unrefined = new LognormalField(
                            values, lognormal, note -> values.problems.warning(entry.place(), note))
                    .sample(key.dimension(), geometry.level(0));
            double[] field = geometry.inherit(unrefined, 0);
            values.note(entry, check(key, range, field, used, cell -> ""), null);
            return field;
        }
        FileOptions options = new FileOptions(call.get());
        boolean gravity = values.in(Keys.GRAVITY.section(), "")
                .given(Keys.GRAVITY)
                .filter(given -> !given.text().matches("0*\\.?0*( .*)?"))
                .isPresent();
        FileField file = FileField.read(entry.file(call.get().items().get(0)), options, use, geometry, gravity);
        file.notes().forEach(note -> values.problems.warning(entry.place(), note));
        // A run's folder keeps the values as the file has them, since its case refines them again.
        double[] given = file.values();
        double[] field = geometry.inherit(given, file.level());
        int perCell = file.perCell();
        IntFunction<String> source = cell -> ", from " + file.place().apply(geometry.ancestor(cell, file.level()));
        StoredInput stored = new StoredInput("field", "npy", out -> NpyFile.write(given, perCell, out));
        String form = options.deniesNoData() ? "file(%s, nodata = none)" : "file(%s)";
        values.note(entry, check(key, range, field, used, source), new Setting.Input(stored, form));
        return field;
    }

    /** Map data are laid on the refined mesh, as a formula is. */
    private double[] mapped(Key key, Entry entry, Call call, Range range, FieldUse use) {
        Places.check(call, geometry);
        if (!Places.isOutline(call)) {
            // In two dimensions, a patchwork of conductivities acts much as its geometric mean does.
            boolean conducts = key.dimension() == Dimension.PERMEABILITY || key.dimension() == Dimension.VELOCITY;
            MapData data = new MapData(
                    values,
                    entry,
                    call,
                    mesh,
                    use,
                    range,
                    conducts && !range.allows(0) ? Mean.GEOMETRIC : Mean.ARITHMETIC);
            double[] field = data.field();
            String meaning = check(key, range, field, use.cells(), cell -> data.origin());
            long selected =
                    use.cells().stream().filter(cell -> field[cell] != 0).count();
            data.note(
                    use.kind() == FieldUse.Kind.MASK
                            ? selected + " of " + use.cells().cardinality() + " cells"
                            : meaning);
            return field;
        }
        // Of values, only a concentration may well be 1 within an outline and 0 around it.
        if (use.kind() != FieldUse.Kind.MASK
                && !(key.dimension() == Dimension.CONCENTRATION && range.allows(0) && range.allows(1))) {
            throw Places.noValue(call);
        }
        return new Outline(values, entry, call, mesh).cover(use.cells());
    }

    /** Checks the values that are used, and sums them up in words. */
    private String check(Key key, Range range, double[] field, BitSet used, IntFunction<String> source) {
        int stride = field.length / mesh.cellCount();
        DoubleSummaryStatistics statistics = new DoubleSummaryStatistics();
        for (int cell = used.nextSetBit(0); cell >= 0; cell = used.nextSetBit(cell + 1)) {
            for (int i = 0; i < Math.min(stride, mesh.shape(cell).nodes()); i++) {
                double value = field[cell * stride + i];
                if (!range.allows(value)) {
                    boolean maskable = value == 0 && !key.range().equals(Range.FINITE);
                    String remedy = maskable ? ". Leave such cells out with mesh.active" : "";
                    String where = geometry.describe(cell) + source.apply(cell);
                    throw range.violation(value, key.dimension(), where + remedy);
                }
                statistics.accept(value);
            }
        }
        return used.isEmpty()
                ? "used in no cell"
                : Numbers.brief(statistics.getMin()) + " to " + key.dimension().show(statistics.getMax()) + ", mean "
                        + Numbers.brief(statistics.getAverage());
    }
}
