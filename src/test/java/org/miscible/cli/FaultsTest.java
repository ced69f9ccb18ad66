package org.miscible.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.Outside;
import org.miscible.casefile.Case;
import org.miscible.study.RestartTest;

class FaultsTest {
    private static final Path SMALL = Cli.CASES.resolve("reference-2d.ini");

    @TempDir
    Path temp;

    /** A limit on the size of files fails a write as a full disk does, and needs no privilege. */
    @Test
    void aWriteThatFailsLeavesTheLastCheckpointSound() throws Exception {
        Outside.require("sh", "-c", "true");
        Cli.run(SMALL, temp, "--stop-after", 3);
        ProcessBuilder restart = Cli.process("restart", temp);
        restart.command().addAll(0, List.of("sh", "-c", "ulimit -f 80; exec \"$@\"", "sh"));
        Cli.finish(restart).fails(1, "cannot write", "step-000004.h5", "intact");
        assertThat(Cli.call("restart", temp).ok().err()).contains("from step 3").doesNotContain("damaged");
        RestartTest.assertSameRun(temp, Cli.run(SMALL, temp.resolve("whole")));
    }

    @Test
    void theMemoryLimitCountsTheCouplingsThatACaseNeeds() throws Exception {
        // With a diffusivity, a cube's couplings take 384 values, which a run is expected to need for every cell.
        ProcessBuilder run = Cli.process(
                "run",
                SMALL,
                "--out",
                temp,
                Cli.set(
                        "mesh.size=1, 1, 1",
                        "mesh.cells=40, 40, 40",
                        "medium.permeability=1 D",
                        "medium.diffusivity=1e-9, 0, 0, 1e-9, 0, 1e-9"));
        run.command().add(1, "-Xmx390m");
        Cli.finish(run).fails(2, "the case needs about 398 MB", "the limit is");
    }

    @Test
    void aReadOnlyFolderIsNamedAndKeepsItsCheckpoints() {
        Cli.run(SMALL, temp, "--stop-after", 3);
        File folder = temp.resolve("checkpoints").toFile();
        try {
            assumeTrue(
                    folder.setWritable(false) && !Files.isWritable(folder.toPath()),
                    "the superuser may write anywhere");
            Cli.call("restart", temp).fails(1, "cannot write", "permission denied");
        } finally {
            folder.setWritable(true);
        }
        assertThat(Cli.call("restart", temp).ok().err()).contains("from step 3");
    }

    @Test
    void aSecondProcessCannotEnterARunsFolder() throws Exception {
        Process first = Cli.process("run", SMALL, "--out", temp, Cli.set("time.end=100 yr"))
                .start();
        try {
            RestartTest.awaitStep(temp, 1, first);
            Cli.call("run", SMALL, "--out", temp, "--overwrite").fails(1, "in use by another run");
            Cli.call("restart", temp).fails(1, "in use by another run");
            RestartTest.awaitStep(temp, 30, first);
        } finally {
            first.destroyForcibly().waitFor();
        }
    }

    @Test
    void namesNeverBecomePaths() throws IOException {
        Path out = temp.resolve("a/b/out");
        Cli.run(
                SMALL,
                out,
                "--stop-after",
                1,
                Cli.set("well.../../../w.at=1, 1", "well.../../../w.rate=1e-9", "probe./tmp/p.at=1, 1"));
        assertThat(Cli.table(out.resolve("history.csv")).get(0)).containsKeys("well.../../../w.rate", "probe./tmp/p");
        try (Stream<Path> files = Files.walk(temp)) {
            assertThat(files.filter(Files::isRegularFile)).allMatch(file -> file.startsWith(out));
        }
    }

    @Test
    void resultsDoNotDependOnTheLocale() throws Exception {
        Path out = temp.resolve("turkish");
        ProcessBuilder run = Cli.process("run", SMALL, "--out", out, Cli.set("TIME.END=2 d", "TRANSPORT.INITIAL=0.5"));
        run.command().addAll(1, List.of("-Duser.language=tr", "-Duser.country=TR", "-Dfile.encoding=ISO-8859-9"));
        Cli.finish(run).ok();
        Path plain = Cli.run(SMALL, temp.resolve("plain"), Cli.set("time.end=2 d", "transport.initial=0.5"));
        RestartTest.assertSameRun(out, plain);
        for (String name : List.of("case.ini", "fields.xdmf", "report.html")) {
            assertThat(out.resolve(name)).hasSameBinaryContentAs(plain.resolve(name));
        }
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, false", "windows-1252, false"})
    void aCaseFileMeansTheSameHoweverItIsSaved(String encoding, boolean marked) throws IOException {
        String clean = """
[mesh]
size = 1, 1
cells = 2, 2
[medium]
permeability = 1e-13
[fluid]
viscosity_0 = 5e-4
""";
        String saved = (marked ? "\uFEFF" : "")
                + "; Größe\r\n\r\n[Mesh]\r\n\tSize\t=\t1 m,1\r\nCELLS=2, 2\r\n[ MEDIUM ]\r\npermeability = 1.0D-13 m²\r\n[fluid]\r\nViscosity_0 = 500 µPa.s";
        Path file = Cli.write(temp.resolve("a.ini"), clean);
        String expected = Cli.call("check", file).ok().out();
        Files.write(file, saved.getBytes(Charset.forName(encoding)));
        assertThat(Cli.call("check", file).ok().out()).isEqualTo(expected).contains("1e-13 m2", "5e-4 Pa.s");
    }

    @Test
    void strayEncodingsUnitRowsAndOldLineEndsAreRead() throws IOException {
        Files.write(
                temp.resolve("a.msh"),
                "$MeshFormat~2.2 0 8~$EndMeshFormat~$PhysicalNames~1~2 1 \"grès\"~$EndPhysicalNames~$Nodes~3~1 0 0 0~2 1 0 0~3 0 1 0~$EndNodes~$Elements~1~1 2 2 1 1 1 2 3~$EndElements~"
                        .replace('~', '\r')
                        .getBytes(StandardCharsets.ISO_8859_1));
        Cli.write(temp.resolve("k.csv"), """
x,note,k
m,-,mD
0.3,a &amp; b,250
""");
        Path file = Cli.write(temp.resolve("a.ini"), """
[mesh]
file = a.msh
[region.grès]
permeability = file(k.csv, name = k, unit = mD)
#""");
        Files.write(file, new byte[] {(byte) 0xE9}, StandardOpenOption.APPEND);
        assertThat(Case.read(file, List.of())
                        .model()
                        .medium()
                        .permeability()
                        .diagonal()
                        .get(0)
                        .at(0))
                .isCloseTo(250 * 9.869233e-16, withinPercentage(1e-9));
    }

    @Test
    void controlCOnATerminalWithABarStopsCleanly() throws Exception {
        List<String> command = Cli.process("run", SMALL, "--out", temp, Cli.set("time.end=100 yr"))
                .command();
        command.add(1, "-Dmiscible.terminal=true");
        assertThat(Outside.python("pty", """
import os, pty, signal, sys
signal.alarm(120)
command = sys.argv[1].split('\\n')
child, terminal = pty.fork()
if child == 0:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os.execv(command[0], command)
seen = b''
while b't = ' not in seen:
    seen += os.read(terminal, 999)
os.write(terminal, bytes([3]))
while b'To go on' not in seen:
    seen += os.read(terminal, 999)
print(seen.decode(), 'exit', os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
""", String.join("\n", command)))
                .contains("% [", "Interrupted at step", "exit 130");
    }
}
