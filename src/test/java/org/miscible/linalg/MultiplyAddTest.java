package org.miscible.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.miscible.Cli;
import org.miscible.Outside;
import org.miscible.linalg.block.BlockKernels;

class MultiplyAddTest {
    /** It has enough cells for the vector kernels. */
    private static final List<String> CASE = Cli.words(
            Cli.CASES.resolve("reference-3d.ini"),
            Cli.set("mesh.cells=20,12,10", "medium.permeability=1e-12 * (2 + sin(x * y + z))", "time.end=1e5"),
            Cli.TIGHT);

    @TempDir
    Path temp;

    /** Prints what a JVM chooses. The double nearest to 0.1 is a little more, which only one rounding shows. */
    static final class Choice {
        private Choice() {}

        public static void main(String[] arguments) {
            System.out.println((MultiplyAdd.of(0.1, 10, -1) > 0) + " "
                    + BlockKernels.choose(8, 1_000_000).getClass().getSimpleName());
        }
    }

    private static ProcessBuilder with(ProcessBuilder java, String... options) {
        java.command().addAll(1, List.of(options));
        return java;
    }

    private static String choice(String option) throws Exception {
        return Cli.finish(with(Cli.java(Choice.class), "--add-modules=jdk.incubator.vector", option))
                .ok()
                .out();
    }

    @Test
    void itIsFusedJustWhereTheJvmUsesTheInstruction() throws Exception {
        String flag = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                .getVMOption("UseFMA")
                .getValue();
        assertThat(MultiplyAdd.of(0.1, 10, -1) > 0).isEqualTo(Boolean.parseBoolean(flag));
        assertThat(choice("-XX:-UseFMA")).contains("false BlockKernels");
        assertThat(choice("-Dmiscible.fma=false")).contains("false BlockKernels");
        assertThat(choice("-Dmiscible.fma=true")).contains("true VectorKernels");
    }

    @Test
    void nothingElseFuses() throws IOException {
        List<String> fusing = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (Files.readString(file).contains("fma(")) {
                    fusing.add(file.getFileName().toString());
                }
            }
        }
        assertThat(fusing).containsExactlyInAnyOrder("MultiplyAdd.java", "VectorKernels.java", "VectorCubeStep.java");
    }

    @Test
    void aRunWithoutItDiffersOnlyInTheLastDigits() throws Exception {
        assumeTrue(MultiplyAdd.isFused());
        Cli.call("run", CASE, "--out", temp.resolve("fused")).ok();
        Cli.finish(with(Cli.process("run", CASE, "--out", temp.resolve("plain")), "-XX:-UseFMA"))
                .ok();
        assertThat(Cli.distance(
                        Cli.field(temp.resolve("fused"), "concentration"),
                        Cli.field(temp.resolve("plain"), "concentration")))
                .isStrictlyBetween(0.0, 1e-9);
    }

    @Test
    void ranksOnUnlikeHostsAgreeAndSaySo() throws Exception {
        assumeTrue(MultiplyAdd.isFused());
        Outside.require("mpirun.openmpi", "--version");
        List<String> small = Cli.words(
                "run",
                Cli.CASES.resolve("reference-2d.ini"),
                Cli.set("mesh.subdomain_cells=90", "time.end=2e5"),
                Cli.TIGHT);
        assertThat(Cli.call(small, "--out", temp.resolve("alike")).ok().err()).doesNotContain("multiply-add");
        ProcessBuilder job = new ProcessBuilder(Cli.words(
                "mpirun.openmpi",
                System.getProperty("user.name").equals("root") ? List.of("--allow-run-as-root") : List.of(),
                List.of("--oversubscribe", "--bind-to", "none", "-n", 1),
                Cli.process(small, "--out", temp.resolve("unlike")).command(),
                List.of(":", "-n", 1),
                with(Cli.process(small, "--out", temp.resolve("unlike")), "-XX:-UseFMA")
                        .command()));
        assertThat(Cli.finish(job.redirectErrorStream(true)).ok().err())
                .containsOnlyOnce("only some ranks have fused multiply-add");
        assertThat(Cli.distance(
                        Cli.field(temp.resolve("alike"), "concentration"),
                        Cli.field(temp.resolve("unlike"), "concentration")))
                .isLessThan(1e-9);
    }
}
