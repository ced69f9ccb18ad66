package org.miscible.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.MshBox;
import org.miscible.casefile.syntax.Setting;
import org.miscible.model.Model;

class RefinedCaseTest {
    private static final String ROCK = """
            [medium]
            permeability = lognormal(mean = 1 D, sigma = 1, length = 0.5)
            porosity = file(porosity.txt)
            [boundary.xmin]
            inflow = 1e-2
            inflow_concentration = 1
            [boundary.xmax]
            pressure = 0
            [time]
            step = 1
            end = 3
            """;
    private static final String BOX = "[mesh]\nsize = 1, 1\ncells = 2, 2\nactive = file(active.txt)\n";

    @TempDir
    Path temp;

    private Path write(String mesh) {
        Cli.write(temp.resolve("porosity.txt"), "0.1\n0.2\n0.3\n0.4\n");
        Cli.write(temp.resolve("active.txt"), "1\n1\n0\n1\n");
        MshBox.write(temp.resolve("a.msh"), MshBox.Kind.QUADRILATERALS, 2, point -> point);
        return Cli.write(temp.resolve("a.ini"), mesh + ROCK);
    }

    @Test
    void filesAndRandomFieldsAreInheritedAndFormulasSampledAnew() {
        Path file = write(BOX);
        Case given = Case.read(file, List.of());
        assertThat(given.settings()).extracting(Setting::path).doesNotContain("mesh.refine");
        Model fine = Case.read(file, List.of("mesh.refine=2")).model();
        assertThat(fine.mesh().grid().orElseThrow().cells(0)).isEqualTo(8);
        assertThat(fine.mesh().activeCount()).isEqualTo(48);
        double[] own = new double[9];
        double[] parents = new double[9];
        IntStream.range(0, 64).filter(fine.mesh()::isActive).forEach(cell -> {
            int parent = cell % 8 / 4 + cell / 32 * 2;
            assertThat(fine.medium().porosity().at(cell)).isCloseTo(0.1 * (parent + 1), within(1e-15));
            fine.medium().permeability().at(cell, own);
            given.model().medium().permeability().at(parent, parents);
            assertThat(own).isEqualTo(parents);
        });
        Model formula =
                Case.read(file, List.of("mesh.refine=2", "medium.porosity=x")).model();
        assertThat(formula.medium().porosity().at(0)).isEqualTo(1 / 16.0);
    }

    @Test
    void physicalGroupsAreInherited() {
        String msh = MshBox.text(
                List.of("1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0"),
                List.of("1 2 7 1 4 1", "2 2 8 1 1 2 3", "2 2 9 2 1 3 4"));
        Cli.write(temp.resolve("b.msh"), msh);
        Path file = Cli.write(temp.resolve("b.ini"), """
                [mesh]
                file = b.msh
                refine = 2
                [medium]
                permeability = 1 D
                porosity = 0.1
                [region.9]
                porosity = 0.3
                [boundary.7]
                inflow = 1e-2
                inflow_concentration = 1
                [boundary.xmax]
                pressure = 0
                [transport]
                initial = 1
                [time]
                step = 1
                end = 1
                """);
        Path out = Cli.run(file, temp.resolve("out"));
        assertThat(Cli.field(out, "pressure")).hasSize(32);
        assertThat(Cli.column(out, "mass")[0]).isCloseTo(0.2, within(1e-14));
        assertThat(Cli.last(out, "boundary.7.rate")).isCloseTo(1e-2, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {BOX, "[mesh]\nfile = a.msh\n"})
    void aRefinedRunRestartsAndSeedsAFinerOne(String mesh) throws IOException {
        Path file = write(mesh);
        Path whole = Cli.run(file, temp.resolve("whole"), Cli.set("mesh.refine=1"));
        Path parts = Cli.run(file, temp.resolve("parts"), Cli.set("mesh.refine=1"), "--stop-after", 1);
        String initial = "transport.initial=file(" + whole.resolve("checkpoints/step-000003.h5") + ")";
        Path finer = Cli.run(file, temp.resolve("finer"), Cli.set("mesh.refine=2", initial), "--stop-after", 1);
        assertThat(Cli.column(finer, "mass")[0]).isCloseTo(Cli.last(whole, "mass"), within(1e-15));
        Files.delete(temp.resolve("porosity.txt"));
        Files.delete(temp.resolve("a.msh"));
        Cli.call("restart", parts).ok();
        assertThat(parts.resolve("history.csv")).hasSameBinaryContentAs(whole.resolve("history.csv"));
        Path again = Cli.run(finer.resolve("case.ini"), temp.resolve("again"), "--stop-after", 1);
        assertThat(again.resolve("history.csv")).hasSameBinaryContentAs(finer.resolve("history.csv"));
    }

    @Test
    void whatCannotBeRefinedIsRefused() {
        Path box = write(BOX);
        Cli.call("check", box, Cli.set("mesh.refine=1.5")).fails(2, "mesh.refine", "whole number");
        Cli.call("check", box, Cli.set("mesh.refine=10", "mesh.cells=100, 100")).fails(2, "mesh.refine = 10", "memory");
        Cli.write(temp.resolve("porosity.txt"), "0.1\n".repeat(16));
        Cli.call("check", box, Cli.set("mesh.refine=1")).fails(2, "16 values", "before mesh.refine");
        Cli.write(temp.resolve("porosity.txt"), "0.1\n0.2\n0.3\n4\n");
        Cli.call("check", box, Cli.set("mesh.refine=1")).fails(2, "porosity.txt:4");
        Path gmsh = write("[mesh]\nfile = a.msh\n");
        MshBox.write(temp.resolve("a.msh"), MshBox.Kind.HEXAHEDRA, 2, point -> point);
        Cli.call("check", gmsh, Cli.set("mesh.refine=10")).fails(2, "mesh.refine = 10", "memory");
    }
}
