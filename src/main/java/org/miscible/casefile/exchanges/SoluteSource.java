package org.miscible.casefile.exchanges;

import java.util.List;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Key.Kind;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;
import org.miscible.model.exchange.Exchange;
import org.miscible.model.field.PointFunction;

/** transport.source: solute that is added or taken without water. */
final class SoluteSource {
    static final ExchangeKind KIND = new ExchangeKind(Keys.TRANSPORT, SoluteSource::read);

    private static final Key SOURCE = Keys.TRANSPORT.key(
            "source",
            Kind.FORMULA,
            Dimension.RATE,
            Range.FINITE,
            "0",
            "Solute added for each volume of rock; negative takes it away. Sampled at the nodes.");

    private SoluteSource() {}

    private static List<Exchange> read(Site site) {
        PointFunction density = site.values().formula(SOURCE, site.variables(), Range.FINITE);
        return density.isZero() ? List.of() : List.of(new Exchange.OfSolute("transport.source", density));
    }
}
