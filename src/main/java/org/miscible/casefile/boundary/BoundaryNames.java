package org.miscible.casefile.boundary;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.miscible.casefile.fields.Geometry;
import org.miscible.formats.text.Numbers;

/** The names that a mesh's boundary answers to, in any letter case. */
public final class BoundaryNames {
    /** Of the whole boundary. */
    public static final String ALL = "all";

    /** What the history calls the faces that have no name. */
    public static final String UNNAMED = "unnamed";

    private final Geometry geometry;
    private final Set<String> known = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

    public BoundaryNames(Geometry geometry) {
        this.geometry = geometry;
        geometry.mesh().boundaryNames().forEach(known::addAll);
        known.add(ALL);
    }

    public static boolean isAmong(String name, List<String> names) {
        return names.stream().anyMatch(name::equalsIgnoreCase);
    }

    public boolean has(String name) {
        return known.contains(name);
    }

    /** What to say of a name that it lacks. */
    public String whyNot(String name) {
        String reason = Optional.ofNullable(geometry.names())
                .flatMap(names -> names.whyNoBoundary(name))
                .map(why -> ": " + why)
                .orElse(".");
        return "the mesh has no boundary " + Numbers.quote(name) + reason + " Choose from: " + String.join(", ", known)
                + ".";
    }
}
