package org.miscible;

/**
 * What has entered and left the flow system by one way: a row of {@code budget.csv}. Amounts count from the start of the run, and
 * in a steady case are those of one second. Release from storage is in.
 *
 * @param name such as {@code boundary.xmin}, {@code well.pump}, {@code storage} or {@code decay}
 * @param waterIn in m³
 * @param waterOut in m³
 * @param soluteIn as a concentration times m³
 * @param soluteOut as a concentration times m³
 */
public record BudgetTerm(String name, double waterIn, double waterOut, double soluteIn, double soluteOut) {}
