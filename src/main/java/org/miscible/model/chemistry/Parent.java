package org.miscible.model.chemistry;

/**
 * A species whose decay makes another.
 *
 * @param species its number
 * @param yield the mass made for each mass lost
 */
public record Parent(int species, double yield) {}
