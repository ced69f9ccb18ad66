package org.miscible.casefile.exchanges;

import static org.miscible.casefile.keys.Key.Kind.FIELD;
import static org.miscible.casefile.keys.Key.Kind.SCHEDULE;
import static org.miscible.casefile.syntax.Range.FINITE;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.miscible.casefile.fields.Fields;
import org.miscible.casefile.fields.Places;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Section;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.fem.CellMap;
import org.miscible.fem.TopView;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Law;
import org.miscible.model.field.PointFunction;

/** [recharge.NAME]: water that falls on the map, and enters the highest active cell of each column. */
record Recharge(String name, List<TopView.Tile> tiles, PointFunction flux, PointFunction concentration)
        implements CellExchange, Law.Rate {
    private static final Section SECTION = new Section(
            "recharge.NAME",
            "[Recharge](../how-to/water.md#recharge) from above. It enters the highest active cell of each column, and on a 2D plan each cell.");
    private static final Key RATE = SECTION.key("rate", SCHEDULE, Dimension.VELOCITY, FINITE, "")
            .means(
                    "The depth of water in a unit of time, such as 200 mm/yr. A negative rate takes water, with its solute.");
    private static final Key WHERE = SECTION.key("where", FIELD, Dimension.NUMBER, FINITE, "(everywhere)")
            .means("It falls on the cells where this is not 0.");
    private static final Key CONCENTRATION = SECTION.key(
                    "concentration", SCHEDULE, Dimension.CONCENTRATION, FINITE, Site.CLEAN)
            .means("The concentration of that water.");

    static final ExchangeKind KIND = new ExchangeKind(
            SECTION, site -> site.values().each(SECTION, (name, section) -> read(site, name, section)));

    private static Recharge read(Site site, String name, Values section) {
        int errors = section.problems.count();
        BitSet cells = section.has(WHERE)
                ? new Fields(section, site.geometry()).where(WHERE, "")
                : site.geometry().activeCells();
        List<TopView.Tile> tiles = site.topView(section, RATE).tiles().stream()
                .filter(tile -> cells.get(tile.cell()))
                .toList();
        if (tiles.isEmpty() && site.geometry().known() && errors == section.problems.count()) {
            section.error(
                    WHERE,
                    "holds the centre of no cell at the top of the model. Check the coordinates, or use smaller cells.");
        }
        PointFunction flux = new Places(section, site.geometry()).surface(RATE, site.variables(), FINITE);
        return new Recharge(name, tiles, flux, site.concentration(section, CONCENTRATION, site.variables()));
    }

    @Override
    public IntStream cells() {
        return tiles.stream().mapToInt(TopView.Tile::cell);
    }

    @Override
    public Law law() {
        return this;
    }

    @Override
    public double at(int place, CellMap map, double time) {
        TopView.Tile tile = tiles.get(place);
        return tile.area() * flux.at(tile.centre(), 0, time);
    }

    @Override
    public boolean variesInTime() {
        return flux.variesInTime() || concentration.variesInTime();
    }

    @Override
    public boolean flowVariesInTime() {
        return flux.variesInTime();
    }
}
