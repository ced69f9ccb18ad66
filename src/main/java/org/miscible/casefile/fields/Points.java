package org.miscible.casefile.fields;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Values;
import org.miscible.fem.Locator;
import org.miscible.formats.text.Numbers;
import org.miscible.mesh.Mesh;

/** Reads the keys that give a point in the mesh. */
public final class Points {
    public final Locator locator;
    private final Geometry geometry;
    private final Mesh mesh;

    public Points(Geometry geometry) {
        this.geometry = geometry;
        mesh = geometry.mesh();
        locator = new Locator(mesh);
    }

    /** Whether a key's list is a point of this mesh's space. If it has another length, that is reported. */
    public boolean isPoint(Values section, Key key, double[] point) {
        if (point.length != mesh.axes() && point.length > 0 && geometry.known()) {
            section.error(
                    key,
                    "needs " + (mesh.isColumn() ? "1 coordinate" : mesh.axes() + " coordinates") + ", not "
                            + point.length + ".");
        }
        return point.length == mesh.axes() && geometry.known();
    }

    /** What to say of a point that no cell holds. */
    public String outside() {
        return "lies in no active cell. The mesh spans "
                + IntStream.range(0, mesh.axes())
                        .mapToObj(a -> Numbers.brief(mesh.extent(a, 0)) + " to " + Numbers.brief(mesh.extent(a, 1)))
                        .collect(Collectors.joining(", "))
                + " m.";
    }
}
