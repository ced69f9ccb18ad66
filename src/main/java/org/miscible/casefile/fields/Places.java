package org.miscible.casefile.fields;

import java.util.List;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;
import org.miscible.model.field.PointFunction;

/** Reads the keys that say where on the map something lies, or give a surface over it. */
public final class Places {
    private final Values values;
    private final Geometry geometry;

    public Places(Values values, Geometry geometry) {
        this.values = values;
        this.geometry = geometry;
    }

    /** Not zero at the points that a key selects. */
    public PointFunction selection(Key key) {
        return values.formula(key, geometry.axes(), Range.FINITE);
    }

    /** Lines, each as the x and y of its vertices in turn. Empty after an error. */
    public List<double[]> lines(Key key) {
        return values.read(key, List.of(), entry -> {
            values.note(entry, entry.text(), null);
            return List.of(Call.named("line", entry.text()).orElseThrow().items().stream()
                    .mapToDouble(item -> values.constant(item, Dimension.LENGTH, Range.FINITE))
                    .toArray());
        });
    }

    /** A formula, a schedule or a series, or a surface from {@code raster(...)} or {@code points(...)}. */
    public PointFunction surface(Key key, String variables, Range range) {
        return values.formula(key, variables, range);
    }
}
