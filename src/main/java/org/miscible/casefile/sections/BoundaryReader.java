package org.miscible.casefile.sections;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Section;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Range;
import org.miscible.formats.text.Numbers;
import org.miscible.model.Boundary;

/** Reads the [boundary.NAME] sections. */
public final class BoundaryReader {
    public static final String ALL = "all";

    private final Values values;
    private final Geometry geometry;
    private final Map<String, Boundary> given = new LinkedHashMap<>();

    /** The boundaries that say what entering fluid carries. */
    private final List<String> needOpening = new ArrayList<>();

    BoundaryReader(Values values, Geometry geometry, String variables, Range concentrations, boolean solvesFlow) {
        this.values = values;
        this.geometry = geometry;
        Set<String> known = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        geometry.mesh().boundaryNames().forEach(known::addAll);
        known.add(ALL);
        values.instances(Section.BOUNDARY).forEach((name, origin) -> {
            if (!known.contains(name) && geometry.known()) {
                String reason = Optional.ofNullable(geometry.names())
                        .flatMap(names -> names.whyNoBoundary(name))
                        .map(why -> ": " + why)
                        .orElse(".");
                values.problems.error(
                        origin,
                        "the mesh has no boundary " + Numbers.quote(name) + reason + " Choose from: "
                                + String.join(", ", known) + ".");
            }
            Values section = section(name);
            section.exclude(Keys.PRESSURE, Keys.INFLOW);
            section.exclude(Keys.DIRICHLET_VALUE, Keys.INFLOW_CONCENTRATION);
            section.exclude(Keys.DIRICHLET_VALUE, Keys.SOLUTE_FLUX);
            if (!solvesFlow) {
                ModelReader.refuseWithoutFlow(section, Keys.PRESSURE, Keys.INFLOW);
            }
            given.put(
                    name,
                    new Boundary(
                            section.optional(Keys.PRESSURE, variables, Range.FINITE),
                            section.optional(Keys.INFLOW, variables, Range.FINITE),
                            section.optional(Keys.DIRICHLET_VALUE, variables, concentrations),
                            section.optional(Keys.INFLOW_CONCENTRATION, variables, concentrations),
                            section.optional(Keys.SOLUTE_FLUX, variables, Range.FINITE)));
            if (solvesFlow && !name.equalsIgnoreCase(ALL) && section.has(Keys.INFLOW_CONCENTRATION)) {
                needOpening.add(name);
            }
        });
    }

    private Values section(String name) {
        return values.in(Section.BOUNDARY, name);
    }

    /** One for each part of the mesh's boundary, then a closed one for its walls. */
    List<Boundary> boundaries() {
        List<Boundary> boundaries = new ArrayList<>();
        for (List<String> names : geometry.mesh().boundaryNames()) {
            Boundary flow = choose(names, Boundary::isOpen, "flow");
            Boundary solute = choose(names, Boundary::hasSoluteCondition, "solute");
            boundaries.add(new Boundary(
                    flow.pressure(),
                    flow.inflow(),
                    solute.concentration(),
                    solute.inflowConcentration(),
                    solute.soluteFlux()));
        }
        for (String name : needOpening) {
            if (geometry.known()
                    && !parts(name).isEmpty()
                    && parts(name).stream()
                            .noneMatch(part -> boundaries.get(part).isOpen())) {
                section(name)
                        .error(
                                Keys.INFLOW_CONCENTRATION,
                                "no fluid can enter here. Give this boundary a pressure or an inflow.");
            }
        }
        boundaries.add(Boundary.CLOSED);
        return boundaries;
    }

    /** For flow and for the solute in turn, a section that names the part wins over [boundary.all]. */
    private Boundary choose(List<String> names, Predicate<Boundary> hasSay, String what) {
        List<Map.Entry<String, Boundary>> speaking = given.entrySet().stream()
                .filter(entry -> hasSay.test(entry.getValue()))
                .toList();
        List<Map.Entry<String, Boundary>> own = speaking.stream()
                .filter(entry -> names.stream().anyMatch(entry.getKey()::equalsIgnoreCase))
                .toList();
        if (own.size() > 1) {
            values.problems.error(
                    String.valueOf(
                            values.instances(Section.BOUNDARY).get(own.get(1).getKey())),
                    "the boundaries " + own.get(0).getKey() + " and "
                            + own.get(1).getKey() + " share faces, and both have a " + what + " condition. Keep one.");
        }
        return Stream.concat(
                        own.stream(),
                        speaking.stream().filter(entry -> entry.getKey().equalsIgnoreCase(ALL)))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(Boundary.CLOSED);
    }

    private Set<Integer> parts(String name) {
        List<List<String>> names = geometry.mesh().boundaryNames();
        return IntStream.range(0, names.size())
                .filter(part -> names.get(part).stream().anyMatch(name::equalsIgnoreCase))
                .boxed()
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** The boundaries that the history follows: those that are named, and with [boundary.all] the rest too. */
    Map<String, Set<Integer>> monitored() {
        Map<String, Set<Integer>> monitored = new LinkedHashMap<>();
        given.keySet().stream()
                .filter(name -> !name.equalsIgnoreCase(ALL))
                .forEach(name -> monitored.put(name, parts(name)));
        List<List<String>> names = geometry.mesh().boundaryNames();
        for (int part = 0; part < names.size() && hasAll(); part++) {
            int index = part;
            if (monitored.values().stream().noneMatch(parts -> parts.contains(index))) {
                String name =
                        names.get(part).isEmpty() ? "unnamed" : names.get(part).get(0);
                monitored.put(name, names.get(part).isEmpty() ? Set.of(part) : parts(name));
            }
        }
        return monitored;
    }

    private boolean hasAll() {
        return given.keySet().stream().anyMatch(ALL::equalsIgnoreCase);
    }
}
