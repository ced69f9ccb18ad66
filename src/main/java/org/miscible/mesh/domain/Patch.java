package org.miscible.mesh.domain;

import org.miscible.mesh.Mesh;

/**
 * One subdomain's view of the mesh: the cells that it owns, then as ghosts the cells that share a face with them.
 *
 * @param cell the user's number of the cell in each slot
 * @param neighbour for each side of each owned cell, the slot across it, or the complement (~) of its boundary
 * @param across for each side of each owned cell, the neighbour's side that faces it
 * @param face for each side of each owned cell, {@link Mesh#face}
 */
public record Patch(int owned, int[] cell, int[] neighbour, byte[] across, int[] face) {}
