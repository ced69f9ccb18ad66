package org.miscible.model;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.mesh.Mesh;

/**
 * A whole problem.
 *
 * @param boundaries one for each part of the mesh's boundary, and a closed one for its walls
 * @param timing absent for a steady problem
 */
public record Model(
        Mesh mesh,
        Medium medium,
        Fluid fluid,
        List<Boundary> boundaries,
        List<Well> wells,
        FlowSettings flow,
        TransportSettings transport,
        @Nullable Timing timing,
        Monitors monitors) {
    public boolean solvesFlow() {
        return transport.velocity().isEmpty();
    }

    /** Whether transport has just the terms that the fast assemblers of a grid know. */
    public boolean suitsGridAssembly() {
        Scheme scheme = transport.scheme();
        return mesh.isUniformGrid()
                && solvesFlow()
                && scheme.advection()
                && !scheme.fixedPenalty()
                && medium.diffusivity().isEmpty();
    }

    /** Of all wells together. */
    public int completionCount() {
        return wells.stream().mapToInt(well -> well.completions().size()).sum();
    }

    /** Whether solute is added or taken without fluid, within the rock or on a boundary. */
    public boolean hasSoluteSources() {
        return !transport.source().isZero() || boundaries.stream().anyMatch(boundary -> boundary.soluteFlux() != null);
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
        return activeCells()
                .mapToLong(cell -> 1
                        + IntStream.range(0, mesh.shape(cell).sides())
                                .filter(side -> mesh.neighbour(cell, side) < cell)
                                .count())
                .sum();
    }

    public long transportUnknowns() {
        if (transport.scheme().kind() == Scheme.Kind.DG) {
            return activeCells().mapToLong(cell -> mesh.shape(cell).nodes()).sum();
        }
        return mesh.activeCount() == mesh.cellCount()
                ? mesh.vertexCount()
                : IntStream.range(0, mesh.vertexCount())
                        .filter(v -> mesh.cellsAround(v).length > 0)
                        .count();
    }

    private IntStream activeCells() {
        return IntStream.range(0, mesh.cellCount()).filter(mesh::isActive);
    }
}
