package org.miscible.transport;

/**
 * The fluid that enters each cell from within, in m³/s.
 *
 * @param local what carries the cell's own concentration: producing wells, and flow.source unless it has a concentration
 * @param injected all other fluid, which brings {@code injectedSolute} from outside the rock
 * @param completions the rate into the rock at each completion of each well in turn, on every rank
 */
public record Sources(double[][] local, double[][] injected, double[][] injectedSolute, double[] completions) {}
