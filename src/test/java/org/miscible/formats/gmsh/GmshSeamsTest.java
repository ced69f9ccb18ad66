package org.miscible.formats.gmsh;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.miscible.Cli;
import org.miscible.MshBox;
import org.miscible.Outside;
import org.miscible.casefile.Case;

class GmshSeamsTest {
    private static final Path UNGLUED = Path.of("src/test/resources/faults/gmsh-unglued/case.ini");

    @TempDir
    Path temp;

    /** The warnings of seams. */
    private static String seams(Path mesh, String... overrides) {
        List<String> keys = Cli.words("mesh.file=" + mesh, "medium.permeability=1e-12", overrides);
        return Case.of(keys).warnings().stream()
                .filter(warning -> warning.contains("unglued"))
                .collect(Collectors.joining("\n"));
    }

    @Test
    void twoSquaresWithTheirOwnNodesGetAWarningUnlessWallsAreMeant() {
        Path out = temp.resolve("out");
        assertThat(Cli.call("run", UNGLUED, "--out", out).ok().err())
                .contains(
                        "mesh.msh has an unglued seam at (1, 0.5)",
                        "elements 1 and 2",
                        "Coherence",
                        "mesh.seams = walls");
        assertThat(Cli.call("restart", out, Cli.set("time.end=2", "mesh.seams=walls"))
                        .ok()
                        .err())
                .doesNotContain("seam");
        assertThat(Cli.call("restart", out, Cli.set("time.end=3")).ok().err()).doesNotContain("seam");
        assertThat(Cli.last(out, "boundary.xmin.rate")).isZero();
        Cli.call("check", UNGLUED, Cli.set("mesh.seams=glue")).fails(2, "warn, walls");
    }

    @Test
    void refiningKeepsASeamAndInactiveCellsHaveNone() {
        Path mesh = UNGLUED.resolveSibling("mesh.msh");
        assertThat(seams(mesh, "mesh.refine=2", "mesh.active=x < 1.5")).contains("(1, 0.5)");
        assertThat(seams(mesh, "mesh.refine=2", "mesh.active=x < 1")).isEmpty();
    }

    /** Two unit boxes, of which the second is moved; and then both are mapped. */
    private Path pair(MshBox.Kind kind, int first, int second, double[] shift, UnaryOperator<double[]> map)
            throws IOException {
        List<String> nodes = new ArrayList<>();
        List<String> cells = new ArrayList<>();
        for (int part = 0; part < 2; part++) {
            int p = part;
            Path file = MshBox.write(
                    temp.resolve("part.msh"),
                    kind,
                    part == 0 ? first : second,
                    x -> map.apply(new double[] {x[0] + p * shift[0], x[1] + p * shift[1], x[2]}));
            List<String> lines = Files.readAllLines(file);
            String prefix = (part + 1) + "000";
            lines.subList(5, lines.indexOf("$EndNodes")).forEach(node -> nodes.add(prefix + node));
            lines.subList(lines.indexOf("$Elements") + 2, lines.size() - 1).forEach(line -> {
                String[] words = line.split(" ", 4);
                cells.add(words[1] + " 0 " + prefix + words[3].replace(" ", " " + prefix));
            });
        }
        return Cli.write(temp.resolve("pair.msh"), MshBox.text(nodes, cells));
    }

    @ParameterizedTest
    @EnumSource
    void touchingAndOverlappingPartsAreFoundButNotSlotsOrCorners(MshBox.Kind kind) throws IOException {
        List<UnaryOperator<double[]>> maps = List.of(
                p -> p,
                p -> new double[] {512345.678 + 0.6 * p[0] - 0.8 * p[1], 5812345.678 + 0.8 * p[0] + 0.6 * p[1], p[2]},
                p -> new double[] {-1e-3 * p[0], 1e-3 * p[1], 1e-3 * p[2]},
                p -> new double[] {1e3 * p[0], 1e3 * p[1], p[2] + 50 * p[0]});
        for (UnaryOperator<double[]> map : maps) {
            for (int second : new int[] {2, 3, 4}) {
                for (double[] shift : new double[][] {{1, 0}, {1 + 1e-7, 0}, {1 - 1e-7, 1e-7}, {1, 0.9}}) {
                    assertThat(seams(pair(kind, 2, second, shift, map))).contains("are not joined");
                }
                for (double[] shift : new double[][] {{0, 0}, {0.43, 0.21}}) {
                    assertThat(seams(pair(kind, 2, second, shift, map)))
                            .contains("overlap, so the rock there counts twice");
                }
                for (double[] shift : new double[][] {{1.0001, 0}, {1, 1}}) {
                    assertThat(seams(pair(kind, 2, second, shift, map))).isEmpty();
                }
            }
        }
    }

    @Test
    void aHangingNodeIsASeam() {
        List<String> nodes =
                List.of("1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0", "5 2 0 0", "6 2 0.5 0", "7 2 1 0", "8 1 0.5 0");
        Path mesh = Cli.write(
                temp.resolve("a.msh"), MshBox.text(nodes, List.of("3 0 1 2 3 4", "3 0 2 5 6 8", "3 0 8 6 7 3")));
        assertThat(seams(mesh)).contains("(1, 0.5)", "3 such edges, between (1, 0.25) and (1, 0.75)");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2 | Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0.3, 0, 1, 1};",
                "2 | Rectangle(1) = {0, 0, 0, 2, 2}; Disk(2) = {1, 1, 0, 0.3};",
                "2 | HOLE Transfinite Curve{hole()} = 17; Transfinite Curve{rim()} = 23;",
                "2 | HOLE Transfinite Curve{hole()} = 25; Transfinite Curve{rim()} = 9;",
                "2 | HOLE Transfinite Curve{hole()} = 61; Transfinite Curve{rim()} = 8;",
                "3 | Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1, 0.3, 0.2, 1, 1, 1};",
                "3 | Box(1) = {0, 0, 0, 1, 1, 1}; Sphere(2) = {0.5, 0.5, 0.5, 0.3};"
                        + " BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;} Sphere(3) = {0.5, 0.5, 0.5, 0.3};"
                        + " Rotate{{1, 0, 0}, {0.5, 0.5, 0.5}, 1}{Volume{3};}"
            })
    void gmshsOwnPartsAreASeamUntilTheyAreGlued(int dimension, String parts) throws Exception {
        String geo = parts.replace(
                "HOLE",
                "Rectangle(1) = {0, 0, 0, 2, 2}; Disk(2) = {1, 1, 0, 0.5};"
                        + " BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;}"
                        + " hole() = Curve In BoundingBox{0.4, 0.4, -1, 1.6, 1.6, 1};"
                        + " Disk(3) = {1, 1, 0, 0.5}; rim() = Boundary{Surface{3};};");
        assertThat(seams(gmsh(dimension, geo))).contains("a.msh has an unglued seam");
        String all = dimension == 2 ? "Surface{:}" : "Volume{:}";
        assertThat(seams(gmsh(dimension, geo + " BooleanFragments{" + all + "; Delete;}{}")))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2 | Rectangle(1) = {0, 0, 0, 2, 2}; Disk(2) = {1, 1, 0, 0.01}; Rectangle(3) = {0.5, 0, 0, 1e-4, 1.5};"
                        + " BooleanDifference{Surface{1}; Delete;}{Surface{2, 3}; Delete;}",
                "2 | Point(1) = {0, 0, 0}; Point(2) = {2, 1e-3, 0}; Point(3) = {2, 0, 0}; Line(1) = {1, 2};"
                        + " Line(2) = {2, 3}; Line(3) = {3, 1}; Curve Loop(1) = {1:3}; Plane Surface(1) = {1};"
                        + " Rectangle(2) = {-1, -1, 0, 2.5, 2}; BooleanDifference{Surface{2}; Delete;}{Surface{1};}"
                        + " Translate{0, 3, 0}{Surface{1};}",
                "2 | Rectangle(1) = {512345, 5812345, 0, 2, 2}; Disk(2) = {512346, 5812346, 0, 0.05};"
                        + " BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;} Recombine Surface{:};",
                "3 | Box(1) = {0, 0, 0, 1, 1, 1}; Cylinder(2) = {0.3, 0.5, 0, 0, 0, 1, 0.1};"
                        + " Box(3) = {0.7, 0, 0.3, 1e-3, 1, 1}; BooleanDifference{Volume{1}; Delete;}{Volume{2, 3}; Delete;}"
            })
    void holesSlotsAndWedgesAreNoSeams(int dimension, String geo) throws Exception {
        assertThat(seams(gmsh(dimension, geo))).isEmpty();
    }

    private Path gmsh(int dimension, String geo) throws Exception {
        Outside.require("gmsh", "--version");
        Path script = Cli.write(
                temp.resolve("a.geo"), "SetFactory(\"OpenCASCADE\");\nMesh.MeshSizeMax = 0.25;\n" + geo + "\n");
        Outside.output("gmsh", "-" + dimension, script.toString());
        return temp.resolve("a.msh");
    }

    @Test
    void noPublicMeshHasASeam() throws IOException {
        try (Stream<Path> files = Files.list(Outside.publicData("gmsh"))) {
            assertThat(files.filter(file -> file.toString().matches(".*(?<!wedge|q2)\\.msh"))
                            .map(GmshSeamsTest::seams))
                    .hasSize(13)
                    .containsOnly("");
        }
    }

    /** Cells from 1 m down to 1e-9 m wide, of which a grid of bins would put nearly all into one. */
    @Test
    void oneSeamIsFoundInAStronglyGradedStrip() {
        int n = 20_000;
        List<String> nodes = new ArrayList<>();
        IntStream.rangeClosed(0, n + 1).forEach(i -> {
            double x = Math.exp(-1e-3 * (i > n / 2 ? i - 1 : i));
            nodes.addAll(List.of((2 * i + 1) + " " + x + " 0 0", (2 * i + 2) + " " + x + " " + 1e-3 * x + " 0"));
        });
        List<String> cells = IntStream.rangeClosed(0, n)
                .filter(i -> i != n / 2)
                .mapToObj(i -> "3 0 " + (2 * i + 1) + " " + (2 * i + 2) + " " + (2 * i + 4) + " " + (2 * i + 3))
                .toList();
        assertThat(seams(Cli.write(temp.resolve("a.msh"), MshBox.text(nodes, cells))))
                .contains("elements 10000 and 10001")
                .doesNotContain("such edges");
    }
}
