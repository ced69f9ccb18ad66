package org.miscible.casefile.exchanges;

import static org.miscible.casefile.keys.Key.Kind.FORMULA;
import static org.miscible.casefile.syntax.Range.FINITE;

import java.util.List;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.model.exchange.Exchange;
import org.miscible.model.field.PointFunction;

/** transport.source: solute that is added or taken without water. */
final class SoluteSource {
    static final ExchangeKind KIND = new ExchangeKind(Keys.TRANSPORT, SoluteSource::read);

    private static final Key SOURCE = Keys.TRANSPORT
            .key("source", FORMULA, Dimension.SOLUTE_DENSITY_RATE, FINITE, "0")
            .means(
                    "The rate at which solute is added without fluid, per unit volume of rock. A negative rate removes it. It is evaluated at the nodes.");

    private SoluteSource() {}

    private static List<Exchange> read(Site site) {
        PointFunction density = site.values().formula(SOURCE, site.variables(), FINITE);
        return density.isZero() ? List.of() : List.of(new Exchange.OfSolute("transport.source", density));
    }
}
