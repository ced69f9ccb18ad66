package org.miscible.casefile.exchanges;

import java.util.List;
import java.util.function.Function;
import org.miscible.casefile.keys.Section;
import org.miscible.model.exchange.Exchange;

/**
 * A kind of exchange, as a case file gives it.
 *
 * @param section its own, or the one that it adds keys to
 */
record ExchangeKind(Section section, Function<Site, List<? extends Exchange>> reader) {}
