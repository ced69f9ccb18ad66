package org.miscible.casefile.exchanges;

import java.util.List;
import java.util.Locale;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Section;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Range;
import org.miscible.formats.modflow.ModflowModel;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;
import org.miscible.model.exchange.SavedExchange;
import org.miscible.model.field.PointFunction;

/** [package.NAME]: the solute in the water of a MODFLOW package. Every package of the budget file is an exchange, with or without a section. */
public final class Packages {
    /** The auxiliary variable that MODFLOW's own transport models commonly take. */
    public static final String USUAL_AUXILIARY = "CONCENTRATION";

    static final Section SECTION = new Section(
            "package.NAME",
            "A package of the [MODFLOW 6 model](modflow.md#packages) in `flow.modflow`, by its name there.");
    private static final Key CONCENTRATION = SECTION.key(
                    "concentration", Key.Kind.SCHEDULE, Dimension.CONCENTRATION, Range.FINITE, Site.CLEAN)
            .means(
                    "The concentration of the water that the package brings in. `aux(NAME)` takes it from an auxiliary variable, in the unit of `transport.unit`.");
    private static final Key TAKES_SOLUTE = SECTION.choice("takes_solute", "true false")
            .means("Whether the water that leaves carries solute. For evapotranspiration, the default is `false`.");

    static final ExchangeKind KIND = new ExchangeKind(SECTION, Packages::read);

    private Packages() {}

    /** A package's name, as the header of a section can hold it. */
    public static String instanceOf(ModflowModel.StressPackage stress) {
        return stress.name().replaceAll("[\\p{Cntrl}\\[\\]#;\\\\\"]|^$", "_");
    }

    private static List<SavedExchange> read(Site site) {
        Values values = site.values();
        ModflowModel model = site.geometry().modflow();
        List<String> known = model == null
                ? List.of()
                : model.packages().stream().map(Packages::instanceOf).toList();
        values.instances(SECTION).forEach((name, origin) -> {
            if (!values.mentions(Keys.MODFLOW)) {
                values.problems.error(
                        origin,
                        "[package." + name + "] belongs to a MODFLOW model. Add flow.modflow, or remove the section.");
            } else if (model != null && known.stream().noneMatch(name::equalsIgnoreCase)) {
                values.problems.error(
                        origin,
                        model.source() + " has no package " + Numbers.quote(name) + ". It has: "
                                + String.join(", ", known) + ".");
            }
        });
        return model == null
                ? List.of()
                : model.packages().stream().map(stress -> read(site, stress)).toList();
    }

    private static SavedExchange read(Site site, ModflowModel.StressPackage stress) {
        String instance = site.values().imply(SECTION, instanceOf(stress));
        Values section = site.values().in(SECTION, instance);
        if (!section.mentions(CONCENTRATION) && stress.auxiliary().contains(USUAL_AUXILIARY)) {
            section.warning(
                    CONCENTRATION,
                    "is not given, so the water is clean, although the package has concentrations of its own. Write aux("
                            + USUAL_AUXILIARY + ") to use those, or 0.");
        }
        Call call = section.given(CONCENTRATION)
                .flatMap(entry -> Call.named("aux", entry.text()))
                .orElse(null);
        String auxiliary = call == null
                ? ""
                : section.read(CONCENTRATION, "", entry -> {
                    String name = auxiliary(call, stress);
                    section.note(entry, "the auxiliary variable " + name, null);
                    return name;
                });
        PointFunction concentration = call == null
                ? site.concentration(section, CONCENTRATION, site.variables())
                : PointFunction.Constant.ZERO;
        boolean takes = section.word(TAKES_SOLUTE, Boolean.toString(!stress.evaporates()))
                .equals("true");
        return new SavedExchange(
                SECTION.word + "." + instance,
                stress.name(),
                concentration,
                auxiliary,
                site.concentrations()::allows,
                takes);
    }

    private static String auxiliary(Call call, ModflowModel.StressPackage stress) {
        String name = Call.unquote(call.items().get(0)).toUpperCase(Locale.ROOT);
        if (call.items().size() > 1 || !stress.auxiliary().contains(name)) {
            throw new InputException(stress.name() + " has no auxiliary variable "
                    + Numbers.quote(String.join(", ", call.items())) + " in the budget file. "
                    + (stress.auxiliary().isEmpty()
                            ? "It has none, so give a value."
                            : "It has: " + String.join(", ", stress.auxiliary()) + "."));
        }
        return name;
    }
}
