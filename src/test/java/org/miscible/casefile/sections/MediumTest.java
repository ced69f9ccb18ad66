package org.miscible.casefile.sections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.casefile.Case;
import org.miscible.casefile.Lines;
import org.miscible.model.Model;
import org.miscible.model.field.CellField;

class MediumTest {
    private static final String ROW = "mesh.size=4, 1, 1; mesh.cells=4, 1, 1; medium.porosity=0.25";
    private static final String SAND = ROW + "; medium.conductivity=10 m/d";

    @TempDir
    Path temp;

    private static double[] cells(CellField field) {
        return new double[] {field.at(0), field.at(1), field.at(2), field.at(3)};
    }

    @Test
    void conductivitiesAndPermeabilitiesMix() {
        Case read = Lines.read(ROW, """
                fluid.viscosity_0=2e-3; fluid.density_0=800; fluid.gravity=10; fluid.viscosity_1=1
                medium.conductivity=4e-6; medium.permeability_z=5e-12
                region.a.where=x > 1; region.a.conductivity_z=8e-6
                region.b.where=x > 2; region.b.permeability=3e-12; region.b.conductivity_x=16e-6
                region.c.where=x > 3; region.c.conductivity=24e-6""");
        List<CellField> k = read.model().medium().permeability().diagonal();
        assertThat(cells(k.get(0))).containsExactly(new double[] {1e-12, 1e-12, 4e-12, 6e-12}, within(1e-26));
        assertThat(cells(k.get(1))).containsExactly(new double[] {1e-12, 1e-12, 3e-12, 6e-12}, within(1e-26));
        assertThat(cells(k.get(2))).containsExactly(new double[] {5e-12, 2e-12, 3e-12, 6e-12}, within(1e-26));
        assertThat(read.warnings()).isEmpty();
    }

    @Test
    void retardationTakesEachOfItsTermsFromItsOwnRegion() {
        Model model = Lines.read(SAND, """
                medium.bulk_density=1.5 g/cm3; medium.distribution_coefficient=0.5 L/kg
                region.a.where=x > 1; region.a.porosity=0.5
                region.b.where=x > 2; region.b.retardation=7; region.b.bulk_density=2 g/cm3
                region.c.where=x > 3; region.c.distribution_coefficient=1 mL/g""").model();
        assertThat(cells(model.solute().properties().retardation()))
                .containsExactly(new double[] {4, 2.5, 7, 5}, within(1e-14));
    }

    @Test
    void storageIsAbsentUnlessACellHasSome() {
        assertThat(Lines.read(SAND, "medium.specific_storage=0")
                        .model()
                        .medium()
                        .specificStorage())
                .isNull();
        Model model = Lines.read(SAND, "region.a.where=x > 3; region.a.specific_storage=1e-4; time.end=1")
                .model();
        assertThat(model.medium().specificStorage())
                .satisfies(field -> assertThat(cells(field)).containsExactly(0, 0, 0, 1e-4));
    }

    @Test
    void aRunRestartsWithAllItsKeys() {
        Path file = Cli.write(temp.resolve("a.ini"), "");
        List<String> keys = Cli.set(Lines.of(SAND, """
                mesh.cells=4, 2, 2; medium.conductivity_z=x m/d; medium.bulk_density=1.6 g/cm3
                region.a.where=x > 2; region.a.distribution_coefficient=1 L/kg; region.a.vertical_dispersivity=0.1
                boundary.in.on=xmin; boundary.in.where=z > 0.5; boundary.in.head=3; boundary.in.concentration=1
                boundary.xmax.head=2; probe.p.from=3, 0.2, 0; probe.p.to=3, 0.2, 1
                time.end=1 d; time.step=0.25 d""").toArray(String[]::new));
        Path whole = Cli.run(file, temp.resolve("whole"), keys);
        Path halves = Cli.run(file, temp.resolve("halves"), keys, "--stop-after", 2);
        Cli.call("restart", halves, "--quiet").ok();
        assertThat(Cli.last(whole, "probe.p")).isPositive();
        assertThat(Cli.column(halves, "probe.p")).containsExactly(Cli.column(whole, "probe.p"));
        assertThat(Cli.field(halves, "concentration")).containsExactly(Cli.field(whole, "concentration"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            medium.permeability=1 D | medium.conductivity: cannot hold together with permeability
            medium.permeability_y=1 D; medium.conductivity_y=1 m/d | medium.conductivity_y: cannot hold together
            medium.conductivity=0 | medium.conductivity: must be above 0
            medium.conductivity= | medium.permeability: is missing. Add it under [medium]. Or give the hydraulic
            medium.conductivity=; medium.conductivity_x=1 m/d; medium.conductivity_z=1 m/d | Or give conductivity_y.
            medium.conductivity=; region.a.where=x > 1; region.a.conductivity=1 m/d | medium.conductivity: is missing
            medium.conductivity=; medium.conductivty=1 m/d | Did you mean conductivity?
            mesh.size=4, 1; mesh.cells=4, 1; medium.conductivity_z=1 m/d | medium.conductivity_z: a 2D mesh has only
            mesh.size=4; mesh.cells=4; medium.conductivity_y=1 m/d | medium.conductivity_y: a column has only x
            medium.distribution_coefficient=1 L/kg | needs a bulk_density. Add
            medium.distribution_coefficient=1 L/kg; medium.rhob=1600 | Use bulk_density in [medium]
            medium.distribution_coefficient=1 L/kg; region.a.where=x < 3; region.a.bulk_density=1600 | needs a bulk_density in cell 4
            medium.distribution_coefficient=1 L/kg; medium.bulk_density=1600; medium.retardation=2 | cannot hold together
            """)
    void refuses(String change, String error) {
        Lines.refuses(SAND, change, error);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            medium.conductivity=10 | medium.conductivity: reaches 10 m/s
            medium.conductivity=0.5 | medium.conductivity: reaches 0.5 m/s
            region.a.where=x > 3; region.a.permeability_z=1e-4 | region.a.permeability_z: reaches
            medium.bulk_density=1600 | has no effect without distribution_coefficient
            medium.bulk_density=1.6; medium.distribution_coefficient=1 L/kg | is only 1.6 kg/m3
            medium.bulk_density=1600; medium.distribution_coefficient=0.5 | has no unit, so it is in m3/kg
            mesh.size=4; mesh.cells=4; medium.vertical_dispersivity=1 | has no effect in a column
            mesh.size=4, 1; mesh.cells=4, 1; medium.vertical_dispersivity=1 | without gravity is a plan
            """)
    void warns(String change, String warning) {
        Lines.warns(SAND, change, warning);
    }
}
