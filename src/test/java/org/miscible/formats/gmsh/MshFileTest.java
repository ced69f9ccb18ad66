package org.miscible.formats.gmsh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.MshBox;
import org.miscible.Outside;
import org.miscible.casefile.Case;
import org.miscible.model.InputException;

class MshFileTest {
    private static final Path VERSION = Path.of("src/test/resources/faults/gmsh-version/case.ini");

    /** The same two squares in MSH 4.1, with ~ for a line break. */
    private static final String SQUARES = "$MeshFormat~4.1 0 8~$EndMeshFormat~"
            + "$Entities~0 0 1 0~1 0 0 0 2 1 0 1 7 0~$EndEntities~"
            + "$Nodes~1 6 1 6~2 1 0 6~1 2 3 4 5 6~0 0 0~1 0 0~2 0 0~0 1 0~1 1 0~2 1 0~$EndNodes~"
            + "$Elements~1 2 1 2~2 1 3 2~1 1 2 5 4~2 2 3 6 5~$EndElements~";

    @TempDir
    Path temp;

    private Cli.Result run(String mesh, String... overrides) {
        Path file = Cli.write(temp.resolve("a.msh"), mesh.replace('~', '\n'));
        return Cli.call(
                "run",
                VERSION,
                "--out",
                temp.resolve("out"),
                "--overwrite",
                Cli.set("mesh.file=" + file, "medium.porosity=1"),
                Cli.set(overrides));
    }

    private void assertRate() {
        assertThat(Cli.last(temp.resolve("out"), "boundary.xmin.rate")).isCloseTo(5e-5, withinPercentage(1e-6));
    }

    @Test
    void theVersionIsANumber() throws IOException {
        Cli.run(VERSION, temp.resolve("out"));
        assertRate();
        String old = Files.readString(VERSION.resolveSibling("mesh.msh"));
        for (String mesh : List.of(
                old.replace("2.200000", "2.00"),
                old.replace("2.200000", "+2.2e0"),
                SQUARES.replace("4.1", "4.100000"))) {
            run(mesh).ok();
            assertRate();
        }
        for (String version : List.of("4", "4.0", "4.2", "3", "1.4", "41", "nan", "two")) {
            run(SQUARES.replace("4.1", version)).fails(2, "a.msh:2", "'" + version + "' is not supported");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 2 1 2~ | 1 3 1 3~ | 2 | says that it has 3 elements, but has 2",
                "1 2 1 2~ | 1 1 1 2~ | 0 | says that it has 1 elements, but has 2",
                "1 6 1 6~ | 1 7 1 7~ | 0 | says that it has 7 nodes, but has 6",
                "1 6 1 6~ | 1 6 1 5~ | 0 | numbered from 1 to 5, but one is 6",
                "2 1 3 2~ | 2 1 4294967299 2~ | 2 | a.msh:21: 4294967299 is too large",
                "2 3 6 5~ | 2 3 6 4294967301~ | 2 | uses node 4294967301",
                "2 1 3 2~ | 2 9 3 2~ | 0 | entity 9 of dimension 2, which it does not define",
                "$Nodes | $Entities~0 0 1 0~1 0 0 0 2 1 0 1 8 0~$EndEntities~$Nodes | 0 | is defined again",
                "$Elements | $Nodes~1 1 6 6~2 1 0 1~6~3 1 0~$EndNodes~$Elements | 2 | node 6 is defined twice",
                "$Elements | $MeshFormat~2.2 0 8~$EndMeshFormat~$Elements | 2 | goes on in another format",
                "$EndElements | $EndElements~$Elements~1 1 3 3~2 1 3 1~3 2 5 4 1~$EndElements | 0 | lists 1 of its cells more than once"
            })
    void whatAFileSaysOfItselfIsChecked(String sound, String damaged, int code, String words) {
        run(SQUARES.replace(sound, damaged)).fails(code, "a.msh", words);
        if (code == 0) {
            assertRate();
        }
    }

    @Test
    void sectionsMayRepeatAndComeInAnyOrder() {
        String entities = SQUARES.substring(SQUARES.indexOf("$Entities"), SQUARES.indexOf("$Nodes"));
        String mesh = SQUARES.replace(entities, "")
                        .replace("1 2 1 2~2 1 3 2~", "1 1 1 1~2 1 3 1~")
                        .replace("2 2 3 6 5", "$EndElements~$Elements~1 1 2 2~2 1 3 1~2 2 3 6 5")
                + entities + "$MeshFormat~2.2 0 8~$EndMeshFormat~$NodeData~1~$EndNodeData~";
        assertThat(run(mesh, "region.7.porosity=0.25").ok().err()).doesNotContain("warning");
        assertThat(Cli.last(temp.resolve("out"), "mass")).isCloseTo(0.5, withinPercentage(1e-6));
    }

    @Test
    void nodeNumbersThatDifferBeyondAnIntAreApart() {
        List<String> nodes =
                List.of("1 0 0 0", "2 1 0 0", "4294967297 2 0 0", "4 0 1 0", "5 1 1 0", "4294967300 2 1 0");
        run(MshBox.text(nodes, List.of("3 0 1 2 5 4", "3 0 2 4294967297 4294967300 5")))
                .ok();
        assertRate();
    }

    @Test
    void aStoredRunGoesOnWithAMeshThatWouldNowBeRefused() throws IOException {
        run(SQUARES).ok();
        try (Stream<Path> inputs = Files.list(temp.resolve("out/inputs"))) {
            Files.writeString(
                    inputs.findFirst().orElseThrow(),
                    SQUARES.replace("1 2 1 2~", "1 3 1 3~").replace('~', '\n'));
        }
        assertThat(Cli.call("restart", temp.resolve("out"), Cli.set("time.end=2"))
                        .ok()
                        .err())
                .contains("says that it has 3 elements");
    }

    @Test
    void onePartitionOfSeveralIsNotTakenForTheWhole() throws IOException, InterruptedException {
        Outside.require("gmsh", "--version");
        Path script =
                Cli.write(temp.resolve("p.geo"), "SetFactory(\"OpenCASCADE\");\nRectangle(1) = {0, 0, 0, 2, 1};\n");
        Outside.output("gmsh", "-2", script.toString(), "-part", "3", "-part_ghosts");
        assertThat(run(Files.readString(temp.resolve("p.msh"))).ok().err()).doesNotContain("warning");
        Outside.output("gmsh", "-2", script.toString(), "-part", "3", "-part_split");
        assertThat(Case.of(List.of("mesh.file=" + temp.resolve("p_1.msh"), "medium.permeability=1e-12"))
                        .warnings())
                .singleElement()
                .asString()
                .contains("only 1 of the mesh's 3 partitions");
    }

    /** All the bytes that reading allocates, garbage included, over those of the file. */
    private static double allocated(String text, boolean refused) {
        byte[] content = text.replace('~', '\n').getBytes(StandardCharsets.UTF_8);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        if (refused) {
            assertThatThrownBy(() -> GmshMesh.read(Path.of("a"), content, 1)).isInstanceOf(InputException.class);
        } else {
            assertThat(GmshMesh.read(Path.of("a"), content, 1)
                            .names()
                            .cellsOf("1")
                            .isEmpty())
                    .isFalse();
        }
        return (double) (threads.getCurrentThreadAllocatedBytes() - before) / content.length;
    }

    @Test
    void countsThatLieCostASmallMultipleOfTheFile() {
        String padding = "$Comments~" + "1 ".repeat(1_000_000) + "~$EndComments~";
        allocated(SQUARES.replace("4.1", "9"), true);
        for (String[] lie : new String[][] {
            {"2 1 0 6~", "2 1 0 999999~"},
            {"0 1 7 0~", "0 999999 7 0~"},
            {"2 1 3 2~", "2 1 3 999999~"},
            {"1 6 1 6", "999999 999999 1 6"}
        }) {
            assertThat(allocated(SQUARES.replace(lie[0], lie[1]) + padding, true))
                    .isLessThan(10);
        }
    }

    /** A row of triangles, each in a group of its own. */
    private static String groups(int n) {
        return MshBox.text(
                IntStream.range(0, n + 2)
                        .mapToObj(v -> (v + 1) + " " + v + " " + v % 2 + " 0")
                        .toList(),
                IntStream.rangeClosed(1, n)
                        .mapToObj(c -> "2 1 " + c + " " + c + " " + (c + 1) + " " + (c + 2))
                        .toList());
    }

    @Test
    void memoryGrowsNoFasterThanTheFileWhenEveryCellHasAGroup() {
        assertThat(allocated(groups(60_000), false)).isLessThan(1.5 * allocated(groups(3000), false));
    }
}
