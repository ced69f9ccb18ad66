package org.miscible.casefile.sections;

import java.util.List;
import org.miscible.casefile.exchanges.Site;
import org.miscible.casefile.fields.Fields;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.mesh.Mesh;
import org.miscible.model.field.CellField;
import org.miscible.model.field.PointFunction;
import org.miscible.model.settings.FlowSettings;
import org.miscible.model.settings.Tolerance;

/** Reads [flow], and a prescribed velocity. */
final class FlowReader {
    private FlowReader() {}

    static FlowSettings read(Site site) {
        Values values = site.values();
        Geometry geometry = site.geometry();
        Tolerance tolerance =
                new Tolerance(values.number(Keys.FLOW_TOLERANCE), (int) values.number(Keys.FLOW_MAX_ITERATIONS));
        boolean prescribed = values.has(Keys.VELOCITY) && geometry.known() && geometry.modflow() == null;
        List<PointFunction> velocity = prescribed ? velocity(site) : List.of();
        CellField initialHead = values.has(Keys.INITIAL_HEAD)
                ? new Fields(values, geometry).cells(Keys.INITIAL_HEAD, "", geometry.activeCells())
                : null;
        boolean stores = site.medium().specificStorage() != null;
        if (stores && site.steady()) {
            values.warning(Keys.SPECIFIC_STORAGE, "has no effect on a steady state. Add a [time] section.");
        } else if (!stores && initialHead != null && !values.mentions(Keys.MODFLOW)) {
            values.warning(
                    Keys.INITIAL_HEAD,
                    "has no effect without medium.specific_storage, since heads then follow at once.");
        }
        return new FlowSettings(
                tolerance, velocity, initialHead, FluidReader.speaksOfHeads(values), geometry.modflow());
    }

    private static List<PointFunction> velocity(Site site) {
        Mesh mesh = site.geometry().mesh();
        List<PointFunction> given = site.values().formulas(Keys.VELOCITY, site.variables(), mesh.axes());
        return mesh.isColumn() ? List.of(given.get(0), PointFunction.Constant.ZERO) : given;
    }
}
