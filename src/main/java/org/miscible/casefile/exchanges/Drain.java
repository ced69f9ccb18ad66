package org.miscible.casefile.exchanges;

import static org.miscible.casefile.keys.Key.Kind.SCHEDULE;
import static org.miscible.casefile.syntax.Range.FINITE;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Section;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Law;
import org.miscible.model.field.PointFunction;

/** [drain.NAME]: it takes conductance · (head − level) while that is positive. */
record Drain(String name, Bed bed) implements CellExchange {
    private static final Section SECTION = new Section(
            "drain.NAME",
            "A [drain](../how-to/water.md#drains), ditch or spring, which takes water only while the head is above its level.");
    private static final Bed.Keys BED = Bed.Keys.in(SECTION);
    private static final Key LEVEL =
            SECTION.key("level", SCHEDULE, Dimension.LENGTH, FINITE, "").means("The level above which it takes water.");

    static final ExchangeKind KIND = new ExchangeKind(
            SECTION,
            site -> site.values()
                    .each(SECTION, (name, section) -> new Drain(name, Bed.read(site, section, BED, LEVEL))));

    @Override
    public IntStream cells() {
        return bed.cells();
    }

    @Override
    public Law law() {
        return bed.law(bed.height(), PointFunction.Constant.ZERO);
    }

    @Override
    public @Nullable PointFunction concentration() {
        return null;
    }

    @Override
    public boolean variesInTime() {
        return bed.height().variesInTime();
    }
}
