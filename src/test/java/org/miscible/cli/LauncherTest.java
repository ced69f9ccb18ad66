package org.miscible.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.Outside;

/** Uses bin/miscible from a shell, which can spell any name whatever this JVM's locale is. */
@EnabledOnOs(OS.LINUX)
class LauncherTest {
    @TempDir
    static Path temp;

    /** The jar stands in for the one that is packaged after the tests. */
    @BeforeAll
    static void install() throws Exception {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().put(Attributes.Name.MAIN_CLASS, Main.class.getName());
        manifest.getMainAttributes()
                .put(
                        Attributes.Name.CLASS_PATH,
                        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                                .map(entry -> Path.of(entry).toUri().toString())
                                .collect(Collectors.joining(" ")));
        manifest.getMainAttributes()
                .putValue("Add-Exports", "java.base/jdk.internal.module java.base/jdk.internal.ref");
        manifest.getMainAttributes()
                .putValue(
                        "Add-Opens",
                        "java.base/java.lang java.base/java.lang.reflect java.base/sun.nio.ch jdk.compiler/com.sun.tools.javac.file");
        new JarOutputStream(Files.newOutputStream(temp.resolve("miscible.jar")), manifest).close();
        Files.copy(Path.of("src/test/resources/machines/tiny.ini"), temp.resolve("tiny.ini"));
        shell("""
                cp -R "$DIST" Программы && cp miscible.jar Программы/lib && : >Программы/lib/warm-up.ini
                mkdir Prüfung && cp tiny.ini Prüfung/forêt.ini && yes 0.25 | head -n 12 >Prüfung/孔隙.txt
                """).ok();
    }

    private static Cli.Result shell(String script) throws Exception {
        Path file =
                Cli.write(temp.resolve("script"), "set -e\nPATH=$PWD/Программы/bin:$JAVA_HOME/bin:$PATH\n" + script);
        ProcessBuilder shell = new ProcessBuilder("sh", file.toString()).directory(temp.toFile());
        shell.environment().keySet().retainAll(Set.of("PATH"));
        shell.environment().put("JAVA_HOME", System.getProperty("java.home"));
        shell.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1");
        shell.environment().put("DIST", Path.of("src/dist").toAbsolutePath().toString());
        return Cli.finish(shell.redirectErrorStream(true));
    }

    @AfterAll
    static void removeWhatJavaMayNotSpell() throws Exception {
        shell("rm -rf Программы Prüfung").ok();
    }

    @ParameterizedTest
    @ValueSource(strings = {"LC_ALL=POSIX", "NONE=", "LANG=xx_XX.UTF-8", "LANG=C.UTF-8 LC_TIME=xx_XX.UTF-8"})
    void namesAreReadAndShownInAnyLocale(String locale) throws Exception {
        shell(
                        "cd Prüfung; " + locale
                                + " miscible check forêt.ini --set 'medium.porosity=file(孔隙.txt)' --set 'medium.decay=file(ø.txt)'")
                .fails(2, "ø.txt does not exist");
    }

    @Test
    void anEnsembleRunsAmongSuchNamesInTheCLocale() throws Exception {
        assertThat(shell("""
                        cd Prüfung
                        LC_ALL=C miscible ensemble forêt.ini --vary 'medium.porosity=file(孔隙.txt)' --out résultats
                        cat résultats/ensemble.csv
                        """).ok().out()).contains("Results are in résultats", "file(孔隙.txt),finished");
    }

    @Test
    void aJvmThatCannotSpellANameSaysWhatToDo() throws Exception {
        String java = "LC_ALL=C java -jar " + temp + "/miscible.jar run ";
        shell(java + "Prüfung/forêt.ini").fails(2, "LC_ALL=C.UTF-8");
        shell("sed 's/= 0.2/= file(孔隙.txt)/' tiny.ini >named.ini; " + java + "named.ini")
                .fails(2, "named.ini:5", "孔隙.txt", "LC_ALL=C.UTF-8");
        shell("cd Prüfung; " + java + temp + "/tiny.ini --out here").fails(2, "working folder", "LC_ALL=C.UTF-8");
        assertThat(temp.resolve("Pr??fung")).doesNotExist();
        shell("miscible run tiny.ini --out \"$(printf 'caf\\351')\"").fails(2, "not valid UTF-8");
    }

    @Test
    void variablesOfAnAllocationMakeNoRank() throws Exception {
        shell("""
                export SLURM_JOB_ID=9 SLURM_NTASKS=4 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=4 SLURM_STEP_TASKS_PER_NODE=4
                SLURM_PTY_PORT=1 PMI_SIZE=4 MISCIBLE_MPI=/absent miscible run tiny.ini --out plain
                """).ok();
        assertThat(Cli.summary(temp.resolve("plain"), "ranks")).isOne();
    }

    @Test
    void tasksWithoutMpiWriteNothing() throws Exception {
        shell(
                        "SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=0 SLURM_TASK_PID=$$ MISCIBLE_MPI=/absent miscible run tiny.ini --out never")
                .fails(1, "/absent", "MISCIBLE_MPI=none");
        assertThat(temp.resolve("never")).doesNotExist();
    }

    /** 85% of a quarter of 2 GiB is 456 MB, of which the JVM keeps back a little. */
    @ParameterizedTest
    @CsvSource({"-XX:MaxRAM=2g, 45. MB.*shared by 4 ranks", "-Xmx1g, 1.1 GB. Use fewer"})
    void ranksShareTheHeapUnlessItIsGiven(String option, String message) throws Exception {
        assertThat(shell(
                                "JAVA_OPTS=" + option
                                        + " PMI_SIZE=8 MPI_LOCALNRANKS=4 MISCIBLE_MPI=none miscible run tiny.ini --set mesh.cells=2000,2000")
                        .err())
                .containsPattern("the limit is " + message);
    }

    @Test
    void onOneProcessorTheRunWaitsForTheCompiler() throws Exception {
        Outside.require("taskset", "--version");
        String flags = "JAVA_OPTS=-XX:+PrintCommandLineFlags ";
        String first = "$(sed -n 's/^Cpus_allowed_list:[^0-9]*\\([0-9]*\\).*/\\1/p' /proc/self/status)";
        assertThat(shell(flags + "taskset -c " + first + " miscible --version")
                        .ok()
                        .out())
                .contains("-XX:-BackgroundCompilation");
        assertThat(shell(flags + "miscible --version").ok().out().contains("-XX:-BackgroundCompilation"))
                .isEqualTo(shell("nproc").ok().out().equals("1\n"));
    }
}
