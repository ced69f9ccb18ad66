package org.miscible.casefile.slips;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.boundary.BoundarySides;
import org.miscible.fem.CellMap;
import org.miscible.mesh.Mesh;
import org.miscible.model.Model;
import org.miscible.model.exchange.Boundary;
import org.miscible.model.exchange.CellExchange;
import org.miscible.model.exchange.SourceZone;
import org.miscible.model.field.NodalField;
import org.miscible.model.field.PiecewiseLinear;
import org.miscible.model.field.PointFunction;
import org.miscible.model.field.Schedule;

/** Evaluates a model's formulas where its first step will, so that a bad value is found before anything is written. */
public final class EarlySampling {
    private EarlySampling() {}

    /** Returns the highest concentration that it has met: initial, on a boundary or in a well, and later in a schedule. */
    public static double check(Model model) {
        double time = model.timing() == null ? 0 : model.timing().after(0);
        DoubleSummaryStatistics concentrations = new DoubleSummaryStatistics();
        sampleInitial(model, concentrations);
        List<Boundary> boundaries = IntStream.range(0, model.mesh().wall())
                .mapToObj(model.exchanges()::on)
                .toList();
        List<List<PointFunction>> formulas = boundaries.stream()
                .map(boundary -> boundary.values().stream()
                        .filter(value -> !(value instanceof PointFunction.Constant))
                        .toList())
                .toList();
        double[] xyz = new double[3];
        BoundarySides.forEach(model.mesh(), part -> !formulas.get(part).isEmpty(), (part, map, side) -> {
            for (int k = 0; k < map.reference().sidePoints(); k++) {
                map.position(map.reference().sidePoint(side, k), xyz);
                for (PointFunction formula : formulas.get(part)) {
                    double value = formula.at(xyz, 0, time);
                    if (formula.equals(boundaries.get(part).enteringConcentration())) {
                        concentrations.accept(value);
                    }
                }
            }
        });
        boundaries.forEach(boundary -> addConstants(boundary.enteringConcentration(), concentrations));
        model.exchanges().of(CellExchange.class).forEach(water -> addConstants(water.concentration(), concentrations));
        for (SourceZone.Held zone : model.exchanges().of(SourceZone.Held.class)) {
            if (zone.isOpen(0)) {
                concentrations.accept(zone.concentration(0));
            }
            addConstants(zone.concentration(), concentrations);
        }
        return concentrations.getMax();
    }

    private static void sampleInitial(Model model, DoubleSummaryStatistics concentrations) {
        if (model.solute().initial() instanceof NodalField.Constant uniform) {
            concentrations.accept(uniform.value());
            return;
        }
        Mesh mesh = model.mesh();
        CellMap map = new CellMap(mesh);
        for (int cell = 0; cell < mesh.cellCount(); cell++) {
            if (mesh.isActive(cell)) {
                map.moveTo(cell);
                for (int i = 0; i < mesh.shape(cell).nodes(); i++) {
                    concentrations.accept(model.solute().initial().at(cell, i, map.corners()));
                }
            }
        }
    }

    private static void addConstants(@Nullable PointFunction function, DoubleSummaryStatistics concentrations) {
        if (function instanceof PointFunction.Constant constant) {
            concentrations.accept(constant.value());
        } else if (function instanceof Schedule schedule) {
            schedule.values().forEach(piece -> addConstants(piece, concentrations));
        } else if (function instanceof PiecewiseLinear line) {
            Arrays.stream(line.values()).forEach(concentrations);
        }
    }
}
