package org.miscible.casefile.keys;

import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;

/** The sections and keys of species and reactions. */
public final class SpeciesKeys {
    public static final Section SPECIES = new Section(
            "species.NAME",
            "One of several [species](../how-to/species.md). Without such a section there is one solute. Elsewhere, a key that takes a concentration or a rate of solute takes one for each species, as in `concentration.tce`.");
    public static final Section REACTION =
            new Section("reaction.NAME", "A [reaction](../how-to/reactions.md) between species in the water.");

    static {
        like(Keys.INITIAL, "(0)").means("Its initial concentration.");
        like(Keys.UPPER, "(transport.upper)").means("Its highest concentration allowed.");
        Keys.OF_SOLUTE.forEach(key -> like(key, "(that of the medium)")
                .means("Its own `" + key.name() + "`, in every region that does not name this species."));
    }

    public static final Key PARENT = SPECIES.key("parent", Key.Kind.TEXT, Dimension.NUMBER, Range.FINITE, "none")
            .means("The species whose decay makes it, or a list of several.");
    public static final Key YIELD = SPECIES.key("yield", Key.Kind.LIST, Dimension.NUMBER, Range.NOT_NEGATIVE, "(1)")
            .means("The mass of it that is made for each mass that the parent loses. Give one for each parent.");
    public static final Key MOLAR_MASS = SPECIES.key(
                    "molar_mass", Key.Kind.NUMBER, Dimension.MOLAR_MASS, Range.POSITIVE, "")
            .means("Needed if it stands in an `equation` and concentrations are by mass.");
    public static final Key EQUATION = REACTION.key("equation", Key.Kind.TEXT, Dimension.NUMBER, Range.FINITE, "")
            .means("What reacts and what it becomes, in moles, as in `a + 2 b -> c`. Either side may be empty.");
    public static final Key RATE = REACTION.key(
                    "rate", Key.Kind.FORMULA, Dimension.SOLUTE_DENSITY_RATE, Range.NOT_NEGATIVE, "")
            .means(
                    "How fast the concentration of the equation's first species changes, for each unit of its coefficient: a formula in the species, x, y, z and t. Or `instant`, for two reactants that never meet without reacting.");

    private SpeciesKeys() {}

    private static Section.Draft like(Key key, String fallback) {
        return SPECIES.key(key.name(), key.kind(), key.dimension(), key.range(), fallback);
    }
}
