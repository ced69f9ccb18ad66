package org.miscible.transport.terms;

/** How solute enters or leaves within a cell. */
public enum Way {
    /** With water at the cell's own concentration. */
    LOCAL_FLUID,
    /** With water at any other. */
    INJECTION,
    DECAY,
    /** In place of that, where a solute has local terms: decay, ingrowth and reactions. They follow the repaired concentration. */
    REACTION,
    /** Without water, at a given rate. */
    SOURCE,
    /** Without water, as much as keeps a zone at its concentration. */
    HELD
}
