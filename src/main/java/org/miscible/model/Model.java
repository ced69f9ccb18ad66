package org.miscible.model;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.mesh.GridBlocks;
import org.miscible.mesh.Mesh;
import org.miscible.model.exchange.Exchanges;
import org.miscible.model.exchange.SavedFlows;
import org.miscible.model.field.PointFunction;
import org.miscible.model.settings.FlowSettings;
import org.miscible.model.settings.Scheme;
import org.miscible.model.settings.TransportSettings;

/**
 * A whole problem.
 *
 * @param solute that of one species, as the exchanges are; in a case as it was read, the first
 * @param timing absent for a steady problem
 * @param speciesNumber which one that is
 */
public record Model(
        Mesh mesh,
        Medium medium,
        Fluid fluid,
        Solute solute,
        Exchanges exchanges,
        FlowSettings flow,
        TransportSettings transport,
        @Nullable Timing timing,
        Map<String, Probe> probes,
        Chemistry chemistry,
        int speciesNumber) {
    /** With one solute that has no name. */
    public Model(
            Mesh mesh,
            Medium medium,
            Fluid fluid,
            Solute solute,
            Exchanges exchanges,
            FlowSettings flow,
            TransportSettings transport,
            @Nullable Timing timing,
            Map<String, Probe> probes) {
        this(mesh, medium, fluid, solute, exchanges, flow, transport, timing, probes, Chemistry.NONE, 0);
    }

    /** The same problem as each of its species sees it. */
    public List<Model> bySpecies() {
        return IntStream.range(0, Math.max(1, chemistry.species().size()))
                .mapToObj(this::ofSpecies)
                .toList();
    }

    public Model ofSpecies(int number) {
        if (number == speciesNumber) {
            return this;
        }
        Species own = chemistry.species().get(number);
        return new Model(
                mesh, medium, fluid, own.solute(), own.exchanges(), flow, transport, timing, probes, chemistry, number);
    }

    /** As the flow sees it. */
    public Model ofFluid() {
        return ofSpecies(chemistry.ofFluid());
    }

    /** Empty if the case names none. */
    public String speciesName() {
        return chemistry.species().isEmpty()
                ? ""
                : chemistry.species().get(speciesNumber).name();
    }

    /** Whether the solute's equation is not linear, but for its bounds. */
    public boolean isNonlinear() {
        return solute.properties().sorption() != null || chemistry.reacts(speciesNumber);
    }

    /** Whether more happens to the solute within a cell than linear sorption, and decay into nothing. */
    public boolean hasLocalTerms() {
        return isNonlinear() || medium.immobile() != null || chemistry.isInChain(speciesNumber);
    }

    public boolean solvesFlow() {
        return !prescribesVelocity() && flow.saved() == null;
    }

    /** Otherwise the velocity is that of the flows through the faces. */
    public boolean prescribesVelocity() {
        return !flow.velocity().isEmpty();
    }

    /** Whether cells may be partly dry. */
    public boolean hasWaterTable() {
        SavedFlows saved = flow.saved();
        return saved != null && saved.hasWaterTable();
    }

    /** Whether the rock takes up water as the head rises. */
    public boolean storesWater() {
        return solvesFlow() && timing != null && medium.specificStorage() != null;
    }

    /** True if nothing advects, so that the transport matrix is symmetric. */
    public boolean isSymmetric() {
        return !transport.scheme().advection()
                || (prescribesVelocity() && flow.velocity().stream().allMatch(PointFunction::isZero));
    }

    /** φR: the solute that a volume of rock holds, dissolved and sorbed, for each unit of concentration. */
    public double capacity(int cell) {
        return medium.porosity().at(cell) * solute.properties().retardation().at(cell);
    }

    /** Whether transport has just the terms that the fast assemblers of a grid know. */
    public boolean suitsGridAssembly() {
        Scheme scheme = transport.scheme();
        return mesh.grid().isPresent()
                && solvesFlow()
                && scheme.advection()
                && !scheme.fixedPenalty()
                && medium.diffusivity().isEmpty();
    }

    /** Whether a step of the history may be made of several shorter ones. */
    public boolean takesSubsteps() {
        return timing != null && !timing.adapts() && solvesFlow() && fluid.isBuoyant();
    }

    /** Faces and cells. */
    public long flowUnknowns() {
        if (!solvesFlow() || mesh.activeCount() == mesh.cellCount()) {
            return solvesFlow() ? (long) mesh.faceCount() + mesh.cellCount() : 0;
        }
        IntFunction<IntStream> ownFaces = cell -> IntStream.range(0, mesh.connectionsOfCell())
                .filter(j -> mesh.face(cell, j) != Mesh.NO_FACE && mesh.neighbour(cell, j) < cell);
        return mesh.activeCount() + activeCells().flatMap(ownFaces).count();
    }

    public long transportUnknowns() {
        if (transport.scheme().kind() == Scheme.Kind.DG) {
            return activeCells().mapToLong(cell -> mesh.shape(cell).nodes()).sum();
        }
        IntStream used = IntStream.range(0, mesh.vertexCount()).filter(v -> mesh.cellsAround(v).length > 0);
        return mesh.activeCount() == mesh.cellCount() ? mesh.vertexCount() : used.count();
    }

    /** As the user counts them: blocks, if the cells are pieces of such. */
    public int userCells() {
        return mesh.blocks().map(GridBlocks::count).orElseGet(mesh::cellCount);
    }

    public int activeUserCells() {
        return mesh.blocks()
                .map(blocks -> (int) activeCells().map(blocks::of).distinct().count())
                .orElseGet(mesh::activeCount);
    }

    private IntStream activeCells() {
        return IntStream.range(0, mesh.cellCount()).filter(mesh::isActive);
    }
}
