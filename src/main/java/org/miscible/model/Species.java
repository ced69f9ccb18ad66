package org.miscible.model;

import java.util.List;
import org.miscible.model.chemistry.Parent;
import org.miscible.model.exchange.Exchanges;

/** A named solute, with the concentrations that the exchanges give it. */
public record Species(String name, Solute solute, Exchanges exchanges, List<Parent> parents) {}
