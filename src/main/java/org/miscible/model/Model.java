package org.miscible.model;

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
 * @param timing absent for a steady problem
 *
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
        Map<String, Probe> probes) {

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
