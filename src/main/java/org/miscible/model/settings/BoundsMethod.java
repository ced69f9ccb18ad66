package org.miscible.model.settings;

/** How concentration is kept within its bounds. */
public enum BoundsMethod {
    /** The variational inequality, then correction fluxes that close every cell's balance. */
    VI_CONSERVATIVE,
    VI,
    CLIP,
    NONE;

    public boolean solvesInequality() {
        return this == VI_CONSERVATIVE || this == VI;
    }
}
