package org.miscible;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Values computed independently with NumPy and PETSc. */
class ReferenceValuesTest {
    @TempDir
    Path temp;

    @ParameterizedTest
    @CsvSource({
        "weighted, 2d, none, -0.024013433, 1.0425527, 29.410656, 0, 1.3769814e-6",
        "weighted, 2d, clip, 0, 1, 29.409869, 0.11985299, 1.3747991e-6",
        "weighted, 2d, vi, 0, 1, 29.393879, 0.10592276, 1.3743469e-6",
        "weighted, 3d, none, -0.066128346, 1.0250215, 0.11901519, 0, 1.4150654e-7",
        "weighted, 3d, clip, 0, 1, 0.12198619, 0.0029209043, 1.4153328e-7",
        "weighted, 3d, vi, 0, 1, 0.12117808, 0.0021199886, 1.4152154e-7",
        "plain, 2d, none, -0.024891577, 1.0417105, 29.410715, 0, 1.3768190e-6",
        "plain, 2d, clip, 0, 1, 29.410032, 0.11997824, 1.3746426e-6",
        "plain, 2d, vi, 0, 1, 29.393951, 0.10596014, 1.3742039e-6",
        "plain, 3d, none, -0.067648481, 1.0302498, 0.11901204, 0, 1.4149767e-7",
        "plain, 3d, clip, 0, 1, 0.12195434, 0.0028923642, 1.4152373e-7",
        "plain, 3d, vi, 0, 1, 0.12115839, 0.0021034643, 1.4151214e-7"
    })
    void displacements(
            String average,
            String size,
            String bounds,
            double min,
            double max,
            double mass,
            double defect,
            double inflow) {
        for (String solver : List.of("auto", "reduced-space")) {
            Cli.run(
                    Cli.CASES.resolve("reference-" + size + ".ini"),
                    temp,
                    Cli.TIGHT,
                    Cli.set(
                            "transport.bounds=" + bounds,
                            "transport.solver=" + solver,
                            "transport.face_average=" + (average.equals("plain") ? average : "")));
            Map.of("c_min", min, "c_max", max, "mass", mass, "mass_defect", defect, "inflow", inflow)
                    .forEach((name, expected) -> assertThat(Cli.last(temp, name))
                            .as("%s by %s", name, solver)
                            .isCloseTo(expected, within(1e-5 * Math.abs(expected))));
            assertThat(Cli.worstShare(temp, "budget_error")).isLessThan(1e-10);
        }
    }

    @Test
    void fingersIn2d() {
        Cli.run(
                Path.of("cases/fingers-2d.ini"),
                temp,
                Cli.set("transport.bounds=vi", "transport.face_average=plain"),
                "--stop-after",
                180);
        double[] mass = Cli.column(temp, "mass");
        assertThat(mass[60] / 1250).isCloseTo(0.94312, within(1e-3));
        assertThat(mass[120] / 1250).isCloseTo(0.87901, within(1e-3));
        assertThat(mass[180] / 1250).isCloseTo(0.80117, within(1e-3));
        assertThat(Cli.column(temp, "violations")).containsOnly(0);
        assertThat(Cli.worstShare(temp, "budget_error")).isLessThan(1e-6);
    }

    @Test
    void spe10Model1() {
        Path permeability = Outside.publicData("spe10-model1/PERM_SPE10MODEL1.INC");
        Cli.run(
                Cli.CASES.resolve("spe10-model1.ini"),
                temp,
                Cli.TIGHT,
                Cli.set("medium.permeability=file(" + permeability + ", name = PERMX)"),
                "--stop-after",
                40);
        assertThat(Cli.column(temp, "inflow")[1]).isCloseTo(1.857200e-5, within(1e-11));
        assertThat(Cli.column(temp, "violations")).containsOnly(0);
        assertThat(Cli.worstShare(temp, "budget_error")).isLessThan(1e-9);
        assertThat(Cli.column(temp, "mass_defect")).containsOnly(0);
    }

    @Test
    void spe10Model2() {
        Path folder = Outside.publicData("spe10-model2");
        Cli.run(
                Path.of("cases/spe10.ini"),
                temp,
                Cli.set(
                        "medium.permeability=file(" + folder + "/permx.geos, unit = mD)",
                        "medium.porosity=file(" + folder + "/poro.geos)"),
                "--stop-after",
                8);
        assertThat(Cli.column(temp, "violations")).containsOnly(0);
        assertThat(Cli.worstShare(temp, "budget_error")).isLessThan(1e-6);
    }
}
