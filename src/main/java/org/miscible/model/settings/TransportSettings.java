package org.miscible.model.settings;

/** How the equation of any solute is discretised and solved. */
public record TransportSettings(Scheme scheme, BoundsMethod bounds, SolverChoice solver, Tolerance tolerance) {}
