package org.miscible.store.checkpoint;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.miscible.mesh.Mesh;
import org.miscible.model.Model;
import org.miscible.model.Probe;
import org.miscible.model.field.CellField;
import org.miscible.parallel.Slab;
import org.miscible.parallel.SlabExchange;
import org.miscible.parallel.Subdomains;
import org.miscible.state.Budget;
import org.miscible.state.State;
import org.miscible.state.StepRecord;

/**
 * One rank's part of a checkpoint file.
 *
 * @param mesh {@link Mesh#signature} of the mesh that the state belongs to
 * @param kept whether it stays when newer ones have been written
 */
public record Checkpoint(StepRecord record, Map<String, Slab> slabs, String mesh, boolean kept) {
    /** Of one that a single process holds. */
    public State state() {
        Map<String, double[]> arrays = new LinkedHashMap<>();
        slabs.forEach((name, slab) -> arrays.put(name, slab.values()));
        Slab nodal = slabs.get(State.CONCENTRATION);
        return new State(record, nodal == null ? 0 : (int) nodal.shape()[1], arrays);
    }

    /** The names of its species; none if its solute has no name. */
    public List<String> species() {
        return List.copyOf(record.species().keySet());
    }

    /** As if one species were the only solute, as far as its arrays have been read. */
    public Checkpoint ofSpecies(int number) {
        String group = State.groupOf(species(), number);
        Map<String, Slab> own = new LinkedHashMap<>();
        slabs.forEach((name, slab) -> {
            if (name.equals(State.nameIn(group, State.baseName(name)))) {
                own.put(State.baseName(name), slab);
            }
        });
        return new Checkpoint(record.bySpecies().get(number), own, mesh, kept);
    }

    /** Tells the datasets that hold some arrays, for every species. */
    public static Predicate<String> ofAllSpecies(String... arrays) {
        return name -> List.of(arrays).contains(State.baseName(name))
                && (!name.contains("/") || name.startsWith(State.SPECIES + "/"));
    }

    /** Of one that a single process holds. It has no terms if the checkpoint has none. */
    public Budget budget() {
        Slab stored = slabs.get(Budget.TERMS);
        return stored == null ? Budget.NONE : Budget.of(stored.values());
    }

    /** Collective. The history's columns for the probes, on the root: the first subdomain fetches what they need. */
    public Map<String, Double> probes(Model model, Subdomains subdomains) {
        Map<String, Double> probes = ownProbes(model, subdomains);
        for (String name : species()) {
            ofSpecies(species().indexOf(name))
                    .ownProbes(model, subdomains)
                    .forEach((column, value) -> probes.put(column + "." + name, value));
        }
        return probes;
    }

    private Map<String, Double> ownProbes(Model model, Subdomains subdomains) {
        Map<String, Double> probes = new LinkedHashMap<>();
        SlabExchange nodal = new SlabExchange(subdomains, Objects.requireNonNull(slabs.get(State.CONCENTRATION)));
        Slab stored = slabs.get(State.SATURATION);
        CellField saturation = stored == null
                ? null
                : new State(record, 0, Map.of(State.SATURATION, stored.whole(subdomains.ranks())))
                        .saturation(model.mesh());
        nodal.read(s -> {
            if (s == 0) {
                model.probes()
                        .forEach((name, probe) -> probes.put(
                                "probe." + name,
                                at(
                                        saturation == null ? probe : probe.belowWaterTable(model.mesh(), saturation),
                                        model.mesh(),
                                        nodal)));
            }
        });
        return probes;
    }

    private static double at(Probe probe, Mesh mesh, SlabExchange nodal) {
        double sum = 0;
        for (Probe.Point point : probe.points()) {
            int cell = point.hit().cell();
            for (int i = 0; i < mesh.shape(cell).nodes(); i++) {
                sum += point.weight()
                        * point.hit().basis()[i]
                        * nodal.get(cell * mesh.shape().nodes() + mesh.userNode(cell, i));
            }
        }
        return sum / probe.weight();
    }
}
