package org.miscible.model.settings;

/** Which algorithm solves a transport step. */
public enum SolverChoice {
    /** Projected block SOR for DG time steps; otherwise, or when that is slow, smoothed reduced-space iterations. */
    AUTO,
    REDUCED_SPACE,
    SEMISMOOTH,
    TRUST_REGION
}
