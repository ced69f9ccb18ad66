package org.miscible.formats.gmsh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.MshBox;
import org.miscible.Outside;

class PhysicalGroupsTest {
    private static final Path FAULTS = Path.of("src/test/resources/faults");
    private static final String ROCK = "[medium]\npermeability = 1e-12\n";

    @TempDir
    Path temp;

    private Cli.Result check(Path mesh, String... overrides) {
        return Cli.call(
                "check", Cli.write(temp.resolve("a.ini"), ROCK), Cli.set("mesh.file=" + mesh), Cli.set(overrides));
    }

    @Test
    void aConditionOnAnInnerCurveIsRefusedWithTheReason() {
        Path folder = FAULTS.resolve("gmsh-inner-curve");
        Cli.call("run", folder.resolve("case.ini"), "--out", temp.resolve("out"))
                .fails(2, "case.ini:9", "curve 'river'", "inside the domain", "Use wells");
        Path mesh = folder.resolve("mesh.msh");
        check(mesh, "boundary.2.inflow=1", "mesh.refine=1", "mesh.active=x < 1").fails(2, "'2'", "inside the domain");
        assertThat(check(mesh, "boundary.all.pressure=x").ok().err()).isEmpty();
    }

    @Test
    void aPartlyInnerCurveGetsAWarningAndRunsAsBefore() {
        Path folder = FAULTS.resolve("gmsh-partly-inner-curve");
        Path out = temp.resolve("out");
        assertThat(Cli.call("run", folder.resolve("case.ini"), "--out", out)
                        .ok()
                        .err())
                .contains("case.ini:9", "curve 'river'", "partly inside the domain, with 1 of its 2 edges");
        assertThat(Cli.last(out, "boundary.xmax.rate")).isCloseTo(-6.15e-5, withinPercentage(0.1));
        assertThat(Cli.call("restart", out, Cli.set("time.end=2")).ok().err()).contains("partly inside");
        Path mesh = folder.resolve("mesh.msh");
        assertThat(check(mesh, "boundary.2.pressure=0", "mesh.refine=2", "mesh.active=x > 0.6")
                        .ok()
                        .err())
                .contains("partly inside");
        assertThat(check(mesh, "boundary.xmin.pressure=0").ok().err()).isEmpty();
    }

    /** Three squares in a row; nodes 1 to 4 run along the bottom, and 5 to 8 along the top. */
    private Path squares(String names, String lines) {
        List<String> nodes = List.of(
                "1 0 0 0", "2 1 0 0", "3 2 0 0", "4 3 0 0", "5 0 1 0", "6 1 1 0", "7 2 1 0", "8 3 1 0", "9 5 5 0");
        List<String> elements = Cli.words("3 1 11 1 2 6 5", "3 1 12 2 3 7 6", "3 1 13 3 4 8 7", lines.split("; ", -1));
        List<String> groups = List.of(names.split("; ", -1));
        return Cli.write(
                temp.resolve("a.msh"),
                MshBox.text(nodes, elements) + "$PhysicalNames\n" + groups.size() + "\n"
                        + groups.stream().map(group -> group + "\n").collect(Collectors.joining())
                        + "$EndPhysicalNames\n");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 1 \"a\" | 1 1 1 1 6 | boundary.a.pressure=0 | 2 | 'a' of, lies on no cell's edge",
                "1 1 \"a\" | 1 1 1 8 9 | boundary.1.pressure=0 | 2 | lies on no cell's edge",
                "1 1 \"a\" | 1 1 1 1 5; 1 1 1 8 77 | boundary.a.pressure=0 | 0 | partly off the cells, 1 of its 2",
                "1 1 \"xmin\" | 1 1 1 2 6 | boundary.xmin.pressure=0 | 2 | inside the domain",
                "1 1 \"XMIN\" | 1 1 1 4 8 | boundary.xmin.pressure=0 | 0 | does not lie on that side",
                "1 1 \"all\" | 1 1 1 4 8 | boundary.all.pressure=0 | 0 | means every boundary, use its number",
                "2 11 \"a\" | 1 1 1 1 5 | boundary.a.pressure=0 | 2 | that is a physical surface",
                "0 1 \"a\" | 15 1 1 1 | boundary.a.pressure=0 | 2 | that is a physical point",
                "1 1 \"a\" | 1 1 0 1 5 | boundary.a.pressure=0 | 2 | gives it no elements",
                "1 1 \"a\"; 1 2 \"A\" | 1 1 1 1 5; 1 1 2 4 8 | boundary.a.pressure=0 | 0 | curves 1 ('a') and 2 ('A')",
                "1 1 \"2\" | 1 1 1 1 5; 1 1 2 4 8 | boundary.2.pressure=0 | 0 | curves 1 ('2') and 2 of",
                "2 11 \"k\"; 2 12 \"K\" | 1 1 1 1 5 | region.k.porosity=0.5 | 0 | surfaces 11 ('k') and 12 ('K')",
                "2 11 \"13\" | 1 1 1 1 5 | region.13.porosity=0.5 | 0 | surfaces 11 ('13') and 13 of"
            })
    void aNameThatMayMisleadIsExplained(String names, String lines, String setting, int code, String words) {
        Path mesh = squares(names, lines);
        check(mesh, setting).fails(code, words.split(", ", -1));
        assertThat(check(mesh, "boundary.ymin.pressure=0").ok().err()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 1 \"a\"; 1 2 \"a\" | 1 1 1 1 5; 1 1 2 4 8 | boundary.a.pressure=0",
                "1 1 \"a\"; 1 1 \"b\" | 1 1 1 1 5 | boundary.a.pressure=0; boundary.b.concentration=1",
                "1 \"a\" | 1 1 -1 1 5 | boundary.a.pressure=0",
                "1 1 \"xmin\" | 1 1 1 1 5 | boundary.xmin.pressure=0",
                "1 1 \"a\" | 1 1 1 1 5; 1 1 1 3 7 | boundary.a.pressure=0; mesh.active=x < 1"
            })
    void aPlainNameNeedsNoWord(String names, String lines, String settings) {
        assertThat(check(squares(names, lines), settings.split("; ", -1)).ok().err())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"msh22", "msh41 -bin"})
    void innerSurfacesOfGmshsOwnVolumes(String format) throws IOException, InterruptedException {
        Outside.require("gmsh", "--version");
        Path script = Files.writeString(temp.resolve("a.geo"), """
                SetFactory("OpenCASCADE");
                Mesh.MeshSizeMin = 1;
                Box(1) = {0, 0, 0, 1, 1, 1};
                Box(2) = {1, 0, 0, 1, 1, 1};
                Coherence;
                Rectangle(99) = {0.2, 0.2, 0.5, 0.5, 0.5};
                Physical Volume(1) = {1, 2};
                Physical Surface("fault") = Surface In BoundingBox{0.9, -1, -1, 1.1, 2, 2};
                Physical Surface("shell") = Boundary{Volume{1};};
                Physical Surface("loose") = {99};
                """);
        Outside.output(("gmsh -3 " + script + " -format " + format).split(" ", -1));
        Path mesh = temp.resolve("a.msh");
        check(mesh, "boundary.fault.pressure=0").fails(2, "surface 'fault'", "inside the domain");
        check(mesh, "boundary.loose.pressure=0").fails(2, "on no cell's face");
        assertThat(check(mesh, "boundary.shell.pressure=x").ok().err()).contains("surface 'shell'", "partly inside");
    }
}
