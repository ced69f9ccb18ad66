package org.miscible.casefile.sections;

import java.util.List;
import java.util.stream.Stream;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.formats.modflow.ModflowModel;
import org.miscible.mesh.GridBlocks;
import org.miscible.model.Fluid;
import org.miscible.model.Model;

/** What a case cannot have, or should know, when its flow comes from MODFLOW. */
final class ModflowLimits {
    private ModflowLimits() {}

    static void check(Values values, Geometry geometry, Model model) {
        for (Key key : List.of(Keys.VELOCITY, Keys.INITIAL_HEAD)) {
            if (values.has(key)) {
                values.error(
                        key, "cannot hold together with flow.modflow, which gives the flow. Remove one of the two.");
            }
        }
        Fluid fluid = model.fluid();
        String fixed = "cannot change a flow that MODFLOW has saved. Remove it, or let Miscible solve for the flow.";
        if (fluid.viscosity1() != fluid.viscosity0()) {
            values.error(Keys.VISCOSITY_1, fixed);
        }
        if (fluid.density1() != fluid.density0()) {
            values.error(Keys.DENSITY_1, fixed);
        }
        if (!model.transport().scheme().advection()) {
            values.error(Keys.ADVECTION, "must be true with flow.modflow, to carry what the packages add and take.");
        }
        if (!values.mentions(Keys.POROSITY)
                && !values.each(Keys.REGION, (name, region) -> region.mentions(Keys.POROSITY))
                        .contains(true)) {
            values.error(
                    Keys.POROSITY,
                    "is missing, and a flow model has none. Add it under [medium], as in porosity = 0.25.");
        }
        ModflowModel saved = geometry.modflow();
        if (saved != null) {
            warn(values, saved, geometry.mesh().blocks().orElseThrow());
        }
    }

    private static void warn(Values values, ModflowModel saved, GridBlocks blocks) {
        List<String> routing = Stream.concat(
                        saved.packages().stream()
                                .filter(ModflowModel.StressPackage::routes)
                                .map(ModflowModel.StressPackage::name),
                        saved.hasMover() ? Stream.of("MVR") : Stream.empty())
                .toList();
        if (!routing.isEmpty()) {
            values.warning(
                    Keys.MODFLOW,
                    "solute is not routed along streams, or through lakes, wells, the unsaturated zone or the mover (here: "
                            + String.join(", ", routing)
                            + "). What enters them leaves the model, and what they give has the package's concentration.");
        }
        if (saved.isCoupledToSolute()) {
            values.warning(
                    Keys.MODFLOW,
                    "the model has BUY or VSC, so its flows belong to MODFLOW's own concentrations. They do not follow this solute.");
        }
        if (!values.mentions(Keys.END)) {
            saved.betterDuration(blocks)
                    .ifPresent(
                            time -> values.warning(
                                    Keys.END,
                                    "is not given, so the run ends with the steady model's own "
                                            + values.timeline.show(saved.duration())
                                            + ", in which the water hardly moves. Add it under [time]: the flow holds for any time."));
        }
    }
}
