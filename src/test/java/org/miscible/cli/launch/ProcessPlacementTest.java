package org.miscible.cli.launch;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;
import org.miscible.cli.Main;
import org.miscible.store.lock.Kernel;

/** On a made-up host. The variables and processes are as Slurm 22.05, Open MPI 4.1 and MPICH 4.0 make them. */
class ProcessPlacementTest {
    private static final double GB = 1 << 30;
    private static final String SRUN =
            "SLURM_STEP_NUM_TASKS=4 SLURM_STEP_TASKS_PER_NODE=4 SLURM_NODEID=0 SLURM_TASK_PID=20";
    private static final String MPIRUN = "OMPI_COMM_WORLD_SIZE=8 OMPI_COMM_WORLD_LOCAL_SIZE=4";

    @TempDir
    Path root;

    private ProcessPlacement placed(String variables) {
        return new ProcessPlacement(
                Arrays.stream(variables.split(" +"))
                        .map(each -> each.split("=", 2))
                        .collect(Collectors.toMap(each -> each[0], each -> each[1], (earlier, later) -> later)),
                new Kernel(root));
    }

    private void write(String file, Object text) {
        Cli.write(root.resolve(file), text.toString());
    }

    private void process(String name, int id, int parent, int group, int terminal) {
        write(
                "proc/" + name + "/stat",
                id + " (a (b) c) S " + parent + " " + group + " 1 " + terminal + " 0".repeat(20));
    }

    /** The launcher is process 10, its task is 20, and we are the task's child. */
    private void family(String title, int terminal, int ownGroup) {
        process("10", 10, 1, 10, 0);
        write("proc/10/cmdline", title);
        process("20", 20, 10, 20, terminal);
        write("proc/20/environ", MPIRUN.replace(' ', '\0'));
        process("self", 30, 20, ownGroup, terminal);
    }

    @ParameterizedTest
    @CsvSource({
        "a task,                       9.0,     0, 20, SLURM_PROCID=0, 4",
        "a task under timeout,         9.0,     0, 30, SLURM_PROCID=0, 4",
        "a script under srun --pty,    9.0,     5, 20, SLURM_PTY_PORT=1, 4",
        "srun from a shell's step,     9.1,     0, 20, SLURM_PTY_PORT=1, 4",
        "typed in a shell's step,      9.0,     5, 30, SLURM_PTY_PORT=1, 1",
        "the same with pmi2,           9.0,     5, 30, SLURM_PTY_PORT=1 PMI_SIZE=4 PMI_RANK=0, 1",
        "the same with pmix,           9.0,     5, 30, SLURM_PTY_PORT=1 PMIX_RANK=0, 1",
        "Open MPI from there,          9.0,     5, 30, SLURM_PTY_PORT=1 OMPI_COMM_WORLD_SIZE=2, 2",
        "Hydra from there,             9.0,     5, 30, SLURM_PTY_PORT=1 PMI_SIZE=4 MPI_LOCALNRANKS=4, 4",
        "a batch job sent from there,  9.batch, 0, 20, PMIX_RANK=0, 1",
        "tmux started there,           9.0,     5, 30, SLURM_PTY_PORT=1 PMIX_RANK=0 SLURM_TASK_PID=7, 1",
        "a task in a container,        9.0,     0, 20, PMIX_RANK=0 SLURM_TASK_PID=7, 4",
        "a later task without MPI,     9.0,     0, 20, SLURM_PROCID=1 SLURM_TASK_PID=7, 4",
        "a step of one task,           9.0,     0, 20, SLURM_STEP_NUM_TASKS=1 SLURM_NTASKS=4 PMI_SIZE=1, 1",
        "told to stay alone,           9.0,     0, 20, SLURM_PROCID=1 MISCIBLE_MPI=none, 1"
    })
    void onlyWhatSrunRunsInEveryTaskIsARank(String what, String step, int terminal, int group, String more, int ranks) {
        family("slurmstepd: [" + step + "]", terminal, group);
        assertThat(placed(SRUN + " " + more).ranks()).as(what).isEqualTo(ranks);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "SLURM_NTASKS=4 SLURM_PROCID=0 SLURM_TASKS_PER_NODE=4 | 1 | 1",
                "SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=0 SLURM_STEP_TASKS_PER_NODE=4 | 1 | 1",
                "OMPI_COMM_WORLD_SIZE=8 OMPI_COMM_WORLD_LOCAL_SIZE=3 SLURM_STEP_NUM_TASKS=2 SLURM_PROCID=1 | 8 | 3",
                "PMI_SIZE=8 MPI_LOCALNRANKS=3 SLURM_STEP_NUM_TASKS=2 SLURM_STEP_TASKS_PER_NODE=1(x2) | 8 | 3",
                "MV2_COMM_WORLD_SIZE=8 MV2_COMM_WORLD_LOCAL_SIZE=3 | 8 | 3",
                "PMI_SIZE=8 | 8 | 1",
                "SLURM_STEP_NUM_TASKS=7 PMI_SIZE=7 SLURM_STEP_TASKS_PER_NODE=2(x3),1 SLURM_NODEID=2 | 7 | 2",
                "SLURM_STEP_NUM_TASKS=7 SLURM_PROCID=6 SLURM_STEP_TASKS_PER_NODE=2(x3),1 SLURM_NODEID=3 | 7 | 1",
                "SLURM_STEP_NUM_TASKS=7 SLURM_PROCID=6 SLURM_STEP_TASKS_PER_NODE=1,3(x2) | 7 | 3",
                "OMPI_COMM_WORLD_SIZE=many MPI_LOCALNRANKS=-1 | 1 | 1"
            })
    void eachLauncherCountsItsRanksOnThisHost(String variables, int ranks, int onHost) {
        assertThat(List.of(placed(variables).ranks(), placed(variables).onHost()))
                .containsExactly(ranks, onHost);
    }

    @ParameterizedTest
    @CsvSource({"0-15, 0.25", "'0-3,8-11', 0.5", "0-3, 1", "5, 1"})
    void coresAreDividedOnce(String bound, double share) {
        family("launcher", 0, 20);
        write("proc/10/status", "Cpus_allowed_list:\t0-15");
        write("proc/self/status", "Cpus_allowed:\tf\nCpus_allowed_list:\t" + bound);
        assertThat(placed(MPIRUN).shareOfCores()).isEqualTo(share);
        assertThat(placed(SRUN + " SLURM_CPUS_ON_NODE=16").shareOfCores()).isEqualTo(share);
    }

    @ParameterizedTest
    @CsvSource({"0::, sys/fs/cgroup, memory.max", "'4:cpu,memory:', sys/fs/cgroup/memory, memory.limit_in_bytes"})
    void memoryIsDividedOnce(String controller, String mount, String limit) {
        family("launcher", 0, 20);
        write("proc/meminfo", "MemTotal:       " + (64 << 20) + " kB");
        write("proc/self/cgroup", controller + "/job_9/step_0/task_2");
        write("proc/10/cgroup", controller + "/job_9/step_0/task_2");
        write(mount + "/job_9/step_0/task_2/" + limit, "max");
        assertThat(HeapShare.bytes(placed(SRUN), 64 * GB)).isEqualTo(16 * GB);
        assertThat(HeapShare.bytes(placed(SRUN), 8 * GB))
                .as("a limit that only the JVM finds")
                .isEqualTo(2 * GB);

        write(mount + "/job_9/" + limit, 32L << 30);
        assertThat(HeapShare.bytes(placed(SRUN), 64 * GB)).isEqualTo(8 * GB);
        assertThat(HeapShare.bytes(placed("SLURM_JOB_ID=9"), 64 * GB)).isEqualTo(32 * GB);

        write(mount + "/job_9/step_0/task_2/" + limit, 6L << 30);
        assertThat(HeapShare.bytes(placed(SRUN), 6 * GB)).isEqualTo(6 * GB);
        assertThat(HeapShare.bytes(placed(MPIRUN), 6 * GB))
                .as("mpirun within that task")
                .isEqualTo(1.5 * GB);
        write("proc/10/cgroup", controller + "/job_9");
        assertThat(HeapShare.bytes(placed(MPIRUN), 6 * GB))
                .as("a container for each rank")
                .isEqualTo(6 * GB);
    }

    @Test
    void aShareOfTheHeapRespectsTheUsersOptions() {
        assertThat(new HeapOptions(List.of("-XX:MaxRAMPercentage=85", "-XX:MaxRAMPercentage=60.0")).share(0.25, "n", 4))
                .containsExactly("-XX:MaxRAMPercentage=15.000000", "-Dn=4");
        assertThat(new HeapOptions(List.of()).share(0.5, "n", 2)).startsWith("-XX:MaxRAMPercentage=25.000000");
        assertThat(new HeapOptions(List.of()).share(0.1, "n", 10)).startsWith("-XX:MaxRAMPercentage=8.500000");
        assertThat(new HeapOptions(List.of("-Xmx8g")).share(0.25, "n", 4)).isEmpty();
    }

    @Test
    void byDefaultNoMoreWorkersStartThanFit() {
        HeapOptions heap = new HeapOptions(List.of("-XX:MaxRAMPercentage=85"));
        double all = (double) Runtime.getRuntime().maxMemory();
        assertThat(List.of(heap.fitting(8, all / 100), heap.fitting(8, all / 3.5), heap.fitting(8, 2 * all)))
                .containsExactly(8, 3, 1);
    }

    @Test
    void aWorkerHasItsShareAndIsNoRank() {
        ProcessBuilder worker = new WorkerProcess(Main.class, List.of("ensemble", "a.ini"), 4).oneOf(4);
        List<String> share = HeapOptions.ofThisJvm(List.of()).share(0.25, "miscible.heap.jobs", 4);
        assertThat(share).hasSize(2);
        assertThat(worker.command()).containsSequence(share);
        worker.environment().put("OMPI_COMM_WORLD_SIZE", "2");
        assertThat(new ProcessPlacement(worker.environment(), new Kernel(root)).ranks())
                .isOne();
    }
}
