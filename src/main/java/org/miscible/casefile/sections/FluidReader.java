package org.miscible.casefile.sections;

import java.util.Optional;
import java.util.Set;
import org.miscible.casefile.exchanges.Wells;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Entry;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.model.Fluid;

/** Reads [fluid]. */
final class FluidReader {
    /** The keys, of any section, that give a height of water. */
    private static final Set<String> HEADS = Set.of("head", "initial_head", "stage", "level");

    private FluidReader() {}

    static Fluid read(Values values, Geometry geometry) {
        int errors = values.problems.count();
        double viscosity = values.number(Keys.VISCOSITY_0);
        double density = values.number(Keys.DENSITY_0);
        Fluid fluid = new Fluid(
                values.number(Keys.CONCENTRATION_0),
                values.number(Keys.CONCENTRATION_1),
                viscosity,
                values.number(Keys.VISCOSITY_1, viscosity),
                Values.constantOf(Fluid.Mixing.class, values.word(Keys.MIXING)),
                density,
                values.number(Keys.DENSITY_1, density),
                gravity(values, geometry));
        if (errors == values.problems.count() && fluid.concentration0() == fluid.concentration1()) {
            values.error(Keys.CONCENTRATION_1, "must differ from fluid.concentration_0.");
        }
        if (errors == values.problems.count() && fluid.density0() != fluid.density1() && fluid.gravity() == 0) {
            values.warning(Keys.DENSITY_1, "has no effect without gravity. Add gravity = 9.81 m/s2.");
        }
        return fluid;
    }

    /** A measured head counts here, but must not change the results by turning gravity on. */
    static boolean speaksOfHeads(Values values) {
        return firstHead(values).isPresent()
                || values.entries().stream()
                        .anyMatch(entry -> entry.name().equals("observed_head") && entry.section().named);
    }

    private static Optional<Entry> firstHead(Values values) {
        return values.entries().stream()
                .filter(entry -> entry.section() != Keys.PARAMETERS)
                .filter(entry -> HEADS.contains(entry.name()) || Wells.isLimitOfHead(entry))
                .findFirst();
    }

    /** In 3D a head means nothing without it. */
    private static double gravity(Values values, Geometry geometry) {
        Optional<Entry> head = firstHead(values)
                .filter(entry -> geometry.known() && geometry.mesh().axes() == 3);
        double gravity = values.number(Keys.GRAVITY, head.isPresent() ? Fluid.STANDARD_GRAVITY : 0);
        if (gravity == 0 && head.isPresent()) {
            values.error(
                    Keys.GRAVITY,
                    "is 0, but in 3D a head needs gravity (" + head.get().place()
                            + "). Remove gravity, or give pressures.");
        }
        return gravity;
    }
}
