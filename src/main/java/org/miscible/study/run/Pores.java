package org.miscible.study.run;

import java.util.stream.IntStream;
import org.miscible.fem.CellMap;
import org.miscible.mesh.Mesh;
import org.miscible.model.Model;
import org.miscible.model.exchange.SavedFlows;
import org.miscible.model.field.CellField;

/** The pore space of a model. */
public final class Pores {
    private Pores() {}

    /** Σ φV over the active cells, in m³, with the stagnant pores. Under a water table, it is that of the wet rock at the start. */
    public static double volume(Model model) {
        Mesh mesh = model.mesh();
        CellMap map = new CellMap(mesh);
        SavedFlows saved = model.flow().saved();
        CellField wet = saved == null
                ? cell -> 1
                : cell -> saved.initialSaturation()[mesh.blocks().orElseThrow().of(cell)];
        return IntStream.range(0, mesh.cellCount())
                .filter(mesh::isActive)
                .mapToDouble(cell -> {
                    map.moveTo(cell);
                    return model.medium().totalPorosity(cell) * map.volume() * wet.at(cell);
                })
                .sum();
    }
}
