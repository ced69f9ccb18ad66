package org.miscible.casefile.exchanges;

import java.util.ArrayList;
import java.util.List;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Section;
import org.miscible.casefile.keys.Values;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.Exchange;
import org.miscible.model.exchange.Exchanges;
import org.miscible.model.settings.Scheme;

/** The list of the kinds of exchange. */
public final class ExchangeKinds {
    static final String NO_FLOW = "has no effect when transport.velocity is prescribed. Remove one of the two.";

    private static final String NO_ADVECTION = "needs transport.advection, to carry what it adds or takes.";

    private static final List<ExchangeKind> ALL = List.of(
            Boundaries.KIND,
            FluidSource.KIND,
            SoluteSource.KIND,
            Wells.KIND,
            Recharge.KIND,
            River.KIND,
            Drain.KIND,
            SourceZones.KIND,
            Packages.KIND);

    /** Those that need no flow of our own. */
    private static final List<ExchangeKind> BESIDE_MODFLOW =
            List.of(SoluteSource.KIND, SourceZones.KIND, Packages.KIND);

    private ExchangeKinds() {}

    /** Those that are the kinds' own. */
    public static List<Section> sections() {
        return ALL.stream()
                .map(ExchangeKind::section)
                .filter(section -> section.named)
                .toList();
    }

    public static Exchanges read(Site site, Scheme scheme) {
        Values values = site.values();
        List<Exchange> all = new ArrayList<>();
        for (ExchangeKind kind : ALL) {
            if (values.mentions(Keys.MODFLOW) && !BESIDE_MODFLOW.contains(kind)) {
                refuseBesideModflow(values, kind.section());
                continue;
            }
            List<? extends Exchange> found = kind.reader().apply(site);
            all.addAll(found);
            for (Exchange exchange : kind.equals(Packages.KIND) ? List.<Exchange>of() : found) {
                if (exchange instanceof CellExchange && values.has(Keys.VELOCITY)) {
                    refuse(values, kind.section(), exchange, NO_FLOW);
                } else if (exchange instanceof CellExchange && !scheme.advection()) {
                    refuse(values, kind.section(), exchange, NO_ADVECTION);
                }
            }
        }
        Exchanges exchanges = new Exchanges(all, site.geometry().mesh());
        SourceZones.checkBoundaries(site, exchanges);
        return exchanges;
    }

    private static void refuseBesideModflow(Values values, Section section) {
        String reason =
                " cannot be added to a flow that MODFLOW has saved. Put the water into that model, and give its solute in [package.NAME], or use [source.NAME].";
        if (section.named) {
            values.instances(section)
                    .forEach((name, origin) ->
                            values.problems.error(origin, "[" + section.word + "." + name + "]" + reason));
        } else {
            FluidSource.KEYS.stream().filter(values::has).forEach(key -> values.error(key, reason.strip()));
        }
    }

    /** An exchange is named as its section is, or as its key. */
    private static void refuse(Values values, Section section, Exchange exchange, String message) {
        String name = exchange.name().substring(section.word.length() + 1);
        if (section.named) {
            values.problems.error(
                    String.valueOf(values.instances(section).get(name)), "a " + section.word + " " + message);
        } else {
            section.keys().stream().filter(key -> key.name().equals(name)).forEach(key -> values.error(key, message));
        }
    }
}
