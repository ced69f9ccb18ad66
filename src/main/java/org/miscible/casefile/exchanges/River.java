package org.miscible.casefile.exchanges;

import static org.miscible.casefile.keys.Key.Kind.SCHEDULE;
import static org.miscible.casefile.syntax.Range.FINITE;

import java.util.stream.IntStream;
import org.miscible.casefile.fields.Places;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Section;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Law;
import org.miscible.model.field.PointFunction;

/** [river.NAME]: as MODFLOW's river. It gives conductance · (stage − head), and no more once the head is below its bottom. */
record River(String name, Bed bed, PointFunction stage, PointFunction concentration) implements CellExchange {
    private static final Section SECTION = new Section(
            "river.NAME", "A [river](../how-to/water.md#rivers) or lake, which gains or loses water through its bed.");
    private static final Bed.Keys BED = Bed.Keys.in(SECTION);
    private static final Key STAGE =
            SECTION.key("stage", SCHEDULE, Dimension.LENGTH, FINITE, "").means("The level of its water.");
    private static final Key BOTTOM = SECTION.key("bottom", SCHEDULE, Dimension.LENGTH, FINITE, "")
            .means("The level of the bottom of its bed. A head below this draws no more water than one at it.");
    private static final Key CONCENTRATION = SECTION.key(
                    "concentration", SCHEDULE, Dimension.CONCENTRATION, FINITE, Site.CLEAN)
            .means("The concentration of its water.");

    static final ExchangeKind KIND = new ExchangeKind(
            SECTION, site -> site.values().each(SECTION, (name, section) -> read(site, name, section)));

    private static River read(Site site, String name, Values section) {
        int errors = section.problems.count();
        PointFunction stage = new Places(section, site.geometry()).surface(STAGE, site.variables(), FINITE);
        Bed bed = Bed.read(site, section, BED, BOTTOM);
        boolean fixed = !stage.variesInTime() && !bed.height().variesInTime() && errors == section.problems.count();
        bed.pieces().stream()
                .filter(piece ->
                        fixed && stage.at(piece.centre(), 0, 0) < bed.height().at(piece.centre(), 0, 0))
                .findFirst()
                .ifPresent(piece -> section.error(
                        STAGE,
                        "lies below the river's bottom" + site.geometry().describe(piece.cell())
                                + ". Both are levels above the datum, not depths. For a dry bed, use a drain."));
        return new River(name, bed, stage, site.concentration(section, CONCENTRATION, site.variables()));
    }

    @Override
    public IntStream cells() {
        return bed.cells();
    }

    @Override
    public Law law() {
        return bed.law(stage, concentration);
    }

    @Override
    public boolean variesInTime() {
        return flowVariesInTime() || concentration.variesInTime();
    }

    @Override
    public boolean flowVariesInTime() {
        return stage.variesInTime()
                || bed.height().variesInTime()
                || (bed.fluid().isBuoyant() && concentration.variesInTime());
    }
}
