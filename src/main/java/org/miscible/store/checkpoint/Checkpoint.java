package org.miscible.store.checkpoint;

import org.miscible.state.State;

/**
 * The content of a checkpoint file.
 *
 * @param mesh {@link Mesh#signature} of the mesh that the state belongs to
 * @param kept whether it stays when newer ones have been written
 */
public record Checkpoint(State state, String mesh, boolean kept) {}
