package org.miscible.model.settings;

/** When a solver is done, and when it has failed. */
public record Tolerance(double relative, int maxIterations) {}
