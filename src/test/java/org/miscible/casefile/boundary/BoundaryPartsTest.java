package org.miscible.casefile.boundary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.MshBox;
import org.miscible.casefile.Lines;

class BoundaryPartsTest {
    private static final String SQUARE = """
            mesh.size=1, 1; mesh.cells=4, 4; medium.conductivity=0.01 m/s; medium.porosity=0.5; time.end=0.2; time.step=0.1
            flow.tolerance=1e-12; transport.tolerance=1e-12; boundary.xmin.head=1; boundary.xmax.head=0
            boundary.top.on=xmin; boundary.top.where=y > 0.75; boundary.top.inflow_concentration=1""";

    @TempDir
    Path temp;

    private Path run(String name, String change) {
        Path file = Cli.write(temp.resolve("a.ini"), "");
        return Cli.run(
                file, temp.resolve(name), Cli.set(Lines.of(SQUARE, change).toArray(String[]::new)));
    }

    private static void takesAQuarter(Path out) {
        assertThat(Cli.last(out, "boundary.top.rate")).isCloseTo(0.0025, within(1e-11));
        assertThat(Cli.last(out, "boundary.xmin.rate")).isCloseTo(0.0075, within(1e-11));
        assertThat(Cli.last(out, "boundary.top.concentration")).isCloseTo(1, within(1e-12));
        assertThat(Cli.last(out, "boundary.xmin.concentration")).isZero();
        assertThat(Cli.last(out, "mass_in")).isCloseTo(0.0005, within(1e-11));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "mesh.refine=1; mesh.subdomain_cells=16",
                "transport.scheme=supg",
                "mesh.size=1, 1, 1; mesh.cells=4, 4, 2",
                "boundary.top.on=all; boundary.top.where=y > 0.75 && x == 0",
                "boundary.top.on=XMIN, ymin",
                "mesh.size=1, 1.25; mesh.cells=4, 5; mesh.active=y < 1"
            })
    void aPartHasItsOwnColumnsAndItsSidesFlow(String change) {
        takesAQuarter(run("out", change));
    }

    @ParameterizedTest
    @EnumSource
    void soItHasOnAGmshMesh(MshBox.Kind kind) {
        Path mesh = MshBox.write(temp.resolve("a.msh"), kind, 4, point -> point);
        takesAQuarter(run("out", "mesh.size=; mesh.cells=; mesh.file=" + mesh));
    }

    @ParameterizedTest
    @ValueSource(strings = {"dg", "galerkin"})
    void aPartEqualsTheFormulaThatSaysTheSame(String scheme) {
        String common = "medium.longitudinal_dispersivity=0.1; boundary.xmin.head=; transport.scheme=" + scheme;
        Path parts = run("parts", common + """
                ; boundary.top.inflow=2; boundary.xmin.inflow=1; boundary.all.inflow_concentration=0.5""");
        Path formula = run("formula", common + """
                ; boundary.top.on=; boundary.top.where=; boundary.top.inflow_concentration=
                boundary.xmin.inflow=1 + (y > 0.75); boundary.all.inflow_concentration=0.5 + 0.5 * (y > 0.75 && x == 0)""");
        assertThat(Cli.distance(Cli.field(parts, "concentration"), Cli.field(formula, "concentration")))
                .isLessThan(1e-10);
        assertThat(Cli.last(parts, "mass")).isPositive();
    }

    /** The side's head is left on no face, so the pressure needs a gauge. */
    @Test
    void aSideMayLoseAllItsFaces() {
        String covered = """
                boundary.top.where=; boundary.top.inflow=0.01; boundary.xmax.head=; boundary.xmax.inflow=-0.01""";
        Lines.warns(SQUARE, covered, "boundary.xmin.head: has no effect, since named parts");
        Path out = run("out", covered);
        assertThat(Cli.last(out, "boundary.xmin.rate")).isZero();
        assertThat(Cli.last(out, "boundary.top.rate")).isCloseTo(0.01, within(1e-12));
        double[] pressure = Cli.field(out, "pressure");
        assertThat(pressure[0] + pressure[3]).isCloseTo(0, within(1e-6));
        assertThat(pressure[0] - pressure[3]).isCloseTo(0.75 * 9806.65, within(1e-6));
    }

    @Test
    void aPartSharesItsSidesTotalRate() {
        takesAQuarter(run("out", "boundary.xmin.head=; boundary.xmin.rate=0.01"));
    }

    /** The bed resists as much as the rock does. */
    @Test
    void aPartInheritsItsSidesBed() {
        takesAQuarter(run("out", "boundary.xmin.head=2; boundary.xmin.leakance=0.01"));
    }

    @Test
    void aPolygonSelectsFaces() {
        takesAQuarter(run("out", "boundary.top.where=polygon(-1, 0.75, 0.5, 0.75, 0.5, 2, -1, 2)"));
    }

    @Test
    void inactiveCellsUnderAPartAreNoticed() {
        Lines.warns(
                SQUARE,
                "mesh.active=x > 0.25 || y < 0.75; boundary.top.where=y > 0.5; boundary.top.inflow=1",
                "boundary.top.inflow: enters through only 1 of 2 faces");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            boundary.b.on=all; boundary.b.where=y > 0.5 | overlaps [boundary.top], as in the face at (0, 0.875)
            boundary.top.where=y > 0.9 | which on xmin lie at x = 0, y = 0.125 to 0.875 m
            mesh.active=y < 0.75 | selects no face of an active cell
            mesh.active=x > 0.25 | every cell on this boundary is inactive
            boundary.top.on= | needs the side that it selects from
            boundary.top.on=west | the mesh has no boundary 'west'
            boundary.b.on=top | 'top' is itself a part
            boundary.xmax.where=y > 0.5 | as in [boundary.inlet] with on = xmax
            boundary.all.on=ymax | already names a boundary
            boundary.top.where=t > 1 | boundary.top.where:
            boundary.top.where=sqrt(y - 0.5) | boundary.top.where: must be finite
            boundary.top.where=; boundary.top.were=y > 1 | Did you mean where?
            boundary.top.on=ymax; boundary.top.where=x > 0.5 | no fluid can enter here
            boundary.east.head=1 | To name a part of one of them, add on and where
            """)
    void refuses(String change, String error) {
        Lines.refuses(SQUARE, change, error);
    }
}
