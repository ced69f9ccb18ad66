package org.miscible.mesh.domain;

/**
 * One subdomain's view of the mesh: the cells that it owns, then as ghosts the cells that share a face with them.
 *
 * @param cell the user's number of the cell in each slot
 */
public record Patch(int owned, int[] cell, Connections connections) {}
