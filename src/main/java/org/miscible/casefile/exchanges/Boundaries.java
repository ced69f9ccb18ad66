package org.miscible.casefile.exchanges;

import static org.miscible.casefile.keys.Key.Kind.SCHEDULE;
import static org.miscible.casefile.syntax.Range.FINITE;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Section;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.formats.text.Numbers;
import org.miscible.model.exchange.Boundary;
import org.miscible.model.exchange.Exchange;

/** [boundary.NAME]: conditions on the faces of the mesh. */
public final class Boundaries {
    public static final String ALL = "all";
    private static final String LOCAL = "(the initial concentration there)";
    public static final Section SECTION = new Section(
            "boundary.NAME",
            "The [conditions](case-files.md#boundary-conditions) on one boundary. `[boundary.all]` gives them to every boundary that does not say otherwise."
                    + " With neither `pressure` nor `inflow`, a boundary is closed to flow.");

    public static final Key PRESSURE =
            SECTION.key("pressure", SCHEDULE, Dimension.PRESSURE, FINITE, "").means("The pressure on the boundary.");
    public static final Key INFLOW = SECTION.key("inflow", SCHEDULE, Dimension.VELOCITY, FINITE, "")
            .means("The Darcy velocity into the domain, in place of `pressure`.");
    public static final Key CONCENTRATION = SECTION.key("concentration", SCHEDULE, Dimension.CONCENTRATION, FINITE, "")
            .means(
                    "A fixed concentration on the boundary. Solute then crosses it both with the fluid and by dispersion.");
    public static final Key INFLOW_CONCENTRATION = SECTION.key(
                    "inflow_concentration", SCHEDULE, Dimension.CONCENTRATION, FINITE, LOCAL)
            .means(
                    "The concentration of entering fluid, in place of `concentration`. No solute crosses by dispersion.");
    public static final Key SOLUTE_FLUX = SECTION.key("solute_flux", SCHEDULE, Dimension.SOLUTE_FLUX, FINITE, "")
            .means(
                    "The rate at which solute enters through a unit area, besides what the fluid carries, as a concentration times m/s.");

    static final ExchangeKind KIND = new ExchangeKind(SECTION, site -> new Boundaries(site).exchanges());

    private final Values values;
    private final Geometry geometry;
    private final Map<String, Boundary> given = new LinkedHashMap<>();

    /** The boundaries that say what entering fluid carries. */
    private final List<String> needOpening = new ArrayList<>();

    private Boundaries(Site site) {
        values = site.values();
        geometry = site.geometry();
        String variables = site.variables();
        boolean solvesFlow = !values.mentions(Keys.VELOCITY);
        Set<String> known = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        geometry.mesh().boundaryNames().forEach(known::addAll);
        known.add(ALL);
        values.instances(SECTION).forEach((name, origin) -> {
            if (!known.contains(name) && geometry.known()) {
                String reason = Optional.ofNullable(geometry.names())
                        .flatMap(names -> names.whyNoBoundary(name))
                        .map(why -> ": " + why)
                        .orElse(".");
                String remedy = " Choose from: " + String.join(", ", known) + ".";
                values.problems.error(origin, "the mesh has no boundary " + Numbers.quote(name) + reason + remedy);
            }
            Values section = section(name);
            section.exclude(PRESSURE, INFLOW);
            section.exclude(CONCENTRATION, INFLOW_CONCENTRATION);
            section.exclude(CONCENTRATION, SOLUTE_FLUX);
            Stream.of(PRESSURE, INFLOW)
                    .filter(key -> !solvesFlow && section.has(key))
                    .forEach(key -> section.error(key, ExchangeKinds.NO_FLOW));
            Boundary boundary = new Boundary(
                    section.optional(PRESSURE, variables, FINITE),
                    section.optional(INFLOW, variables, FINITE),
                    null,
                    null,
                    section.optional(CONCENTRATION, variables, site.concentrations()),
                    section.optional(INFLOW_CONCENTRATION, variables, site.concentrations()),
                    section.optional(SOLUTE_FLUX, variables, FINITE));
            given.put(name, boundary);
            if (solvesFlow && !name.equalsIgnoreCase(ALL) && section.has(INFLOW_CONCENTRATION)) {
                needOpening.add(name);
            }
        });
    }

    /** With the faces of each named part of a side set apart. */
    public static Geometry withParts(Values values, Geometry geometry) {
        return geometry;
    }

    private Values section(String name) {
        return values.in(SECTION, name);
    }

    /** One for each part of the mesh's boundary. */
    private List<Boundary> conditions() {
        List<Boundary> boundaries = new ArrayList<>();
        for (List<String> names : geometry.mesh().boundaryNames()) {
            Boundary flow = choose(names, Boundary::isOpen, "flow");
            boundaries.add(flow.withSoluteOf(choose(names, Boundary::hasSoluteCondition, "solute")));
        }
        for (String name : needOpening) {
            boolean open = parts(name).stream().map(boundaries::get).anyMatch(Boundary::isOpen);
            if (geometry.known() && !parts(name).isEmpty() && !open) {
                String remedy = "Give this boundary a pressure or an inflow.";
                section(name).error(INFLOW_CONCENTRATION, "no fluid can enter here. " + remedy);
            }
        }
        return boundaries;
    }

    /** For flow and for the solute in turn, a section that names the part wins over [boundary.all]. */
    private Boundary choose(List<String> names, Predicate<Boundary> hasSay, String what) {
        List<String> speaking = given.keySet().stream()
                .filter(name -> hasSay.test(given.get(name)))
                .toList();
        List<String> own = speaking.stream()
                .filter(name -> names.stream().anyMatch(name::equalsIgnoreCase))
                .toList();
        if (own.size() > 1) {
            values.problems.error(
                    String.valueOf(values.instances(SECTION).get(own.get(1))),
                    "the boundaries " + own.get(0) + " and " + own.get(1) + " share faces, and both have a " + what
                            + " condition. Keep one.");
        }
        Stream<String> ranked = Stream.concat(own.stream(), speaking.stream().filter(ALL::equalsIgnoreCase));
        return ranked.findFirst().map(given::get).orElse(Boundary.CLOSED);
    }

    private Set<Integer> parts(String name) {
        List<List<String>> names = geometry.mesh().boundaryNames();
        return IntStream.range(0, names.size())
                .filter(part -> names.get(part).stream().anyMatch(name::equalsIgnoreCase))
                .boxed()
                .collect(Collectors.toSet());
    }

    /** The boundaries that are named, and with [boundary.all] the rest too. */
    private List<Exchange.OnFaces> exchanges() {
        List<Boundary> conditions = conditions();
        List<Exchange.OnFaces> exchanges = new ArrayList<>();
        BiConsumer<String, Set<Integer>> add = (name, parts) -> exchanges.add(new Exchange.OnFaces(
                "boundary." + name, parts.stream().collect(Collectors.toMap(part -> part, conditions::get))));
        given.keySet().stream()
                .filter(name -> !name.equalsIgnoreCase(ALL))
                .forEach(name -> add.accept(name, parts(name)));
        boolean hasAll = given.keySet().stream().anyMatch(ALL::equalsIgnoreCase);
        for (int part = 0; part < conditions.size() && hasAll; part++) {
            int index = part;
            if (exchanges.stream().noneMatch(exchange -> exchange.conditions().containsKey(index))) {
                List<String> names = geometry.mesh().boundaryNames().get(part);
                String name = names.isEmpty() ? "unnamed" : names.get(0);
                add.accept(name, names.isEmpty() ? Set.of(part) : parts(name));
            }
        }
        return exchanges;
    }
}
