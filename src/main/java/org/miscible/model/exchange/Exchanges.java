package org.miscible.model.exchange;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.miscible.mesh.Mesh;
import org.miscible.parallel.Layout;

/** A model's exchanges, sorted by their shapes. */
public final class Exchanges {
    public static final int NO_WELL = -1;

    private final List<Exchange> all;
    private final List<Well> wells;
    private final Map<String, Integer> wellNumbers = new HashMap<>();
    private final Map<String, CellExchange> inCells = new HashMap<>();
    private final int[] firstCompletion;
    private final Boundary[] boundaries;

    public Exchanges(List<? extends Exchange> exchanges, Mesh mesh) {
        all = List.copyOf(exchanges);
        wells = of(Well.class);
        wells.forEach(well -> wellNumbers.put(well.name(), wellNumbers.size()));
        of(CellExchange.class).forEach(exchange -> inCells.put(exchange.name(), exchange));
        firstCompletion = Layout.starts(
                wells.stream().mapToInt(well -> well.completions().size()).toArray());
        boundaries = new Boundary[mesh.wall() + 1];
        Arrays.fill(boundaries, Boundary.CLOSED);
        of(Exchange.OnFaces.class)
                .forEach(faces -> faces.conditions().forEach((part, given) -> boundaries[part] = given));
    }

    public <T extends Exchange> List<T> of(Class<T> shape) {
        return all.stream().filter(shape::isInstance).map(shape::cast).toList();
    }

    /** An exchange of the flow, with the concentration that it has here. */
    public CellExchange own(CellExchange ofFlow) {
        return inCells.getOrDefault(ofFlow.name(), ofFlow);
    }

    /** Whether none brings or takes anything. */
    public boolean isClosed() {
        return all.stream().allMatch(Exchange.OnFaces.class::isInstance)
                && !anyBoundary(boundary -> !boundary.isClosed());
    }

    /** Whether the same boundaries and zones are held at a concentration. */
    public boolean holdsAsDoes(Exchanges other) {
        return IntStream.range(0, boundaries.length)
                        .allMatch(part -> (on(part).concentration() == null)
                                == (other.on(part).concentration() == null))
                && heldZones().equals(other.heldZones());
    }

    private List<String> heldZones() {
        return of(SourceZone.Held.class).stream().map(Exchange::name).toList();
    }

    public List<Well> wells() {
        return wells;
    }

    /** Where an exchange stands among the wells, or {@link #NO_WELL}. */
    public int wellNumber(Exchange exchange) {
        return wellNumbers.getOrDefault(exchange.name(), NO_WELL);
    }

    /** Completions are numbered through all wells in turn. */
    public int firstCompletion(int well) {
        return firstCompletion[well];
    }

    public int completionCount() {
        return firstCompletion[wells.size()];
    }

    /** What holds on a part of the mesh's boundary, or on its walls. */
    public Boundary on(int part) {
        return boundaries[part];
    }

    public boolean anyBoundary(Predicate<Boundary> test) {
        return Arrays.stream(boundaries).anyMatch(test);
    }

    /** Those that add or take solute within the rock at given rates, without water. */
    public List<Exchange> loads() {
        return all.stream()
                .filter(exchange -> exchange instanceof Exchange.OfSolute || exchange instanceof SourceZone.Loaded)
                .toList();
    }

    /** Whether solute is added or taken at a given rate without fluid, within the rock or on a boundary. */
    public boolean hasSoluteSources() {
        return !loads().isEmpty() || anyBoundary(boundary -> boundary.soluteFlux() != null);
    }
}
