package org.miscible.cli.launch;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.miscible.parallel.Launch;
import org.miscible.store.lock.Kernel;
import org.miscible.store.lock.Kernel.Task;

/**
 * Among which others a launcher has started this process. Variables alone do not tell under Slurm: a shell that srun has
 * started has those of its step, and hands them down to every command and batch job.
 */
public final class ProcessPlacement {
    /** The variables with a launcher's count of ranks, and with the count on this host. */
    private record Launcher(String all, String onHost) {}

    /** Open MPI, MVAPICH's mpirun_rsh, and Hydra, which MPICH, MVAPICH and Intel MPI use. */
    private static final List<Launcher> LAUNCHERS = List.of(
            new Launcher("OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_SIZE"),
            new Launcher("MV2_COMM_WORLD_SIZE", "MV2_COMM_WORLD_LOCAL_SIZE"),
            new Launcher("PMI_SIZE", "MPI_LOCALNRANKS"));

    private static final String STEP = "SLURM_STEP_NUM_TASKS";

    private final Map<String, String> environment;
    private final Kernel kernel;

    /** It may have been started by srun in turn, and so comes first. */
    private final Optional<Launcher> mpirun;

    private final boolean slurmTask;

    ProcessPlacement(Map<String, String> environment, Kernel kernel) {
        this.environment = environment;
        this.kernel = kernel;
        mpirun = LAUNCHERS.stream().filter(this::hasStarted).findFirst();
        slurmTask = mpirun.isEmpty() && number(STEP) > 1 && runsInEveryTask();
    }

    public static ProcessPlacement ofThisProcess() {
        return new ProcessPlacement(System.getenv(), Kernel.HERE);
    }

    /** Srun sets PMI_SIZE too, to the size of its step. */
    private boolean hasStarted(Launcher launcher) {
        return number(launcher.all) > 0
                && (!launcher.all.equals("PMI_SIZE")
                        || number(launcher.onHost) > 0
                        || number(launcher.all) != number(STEP));
    }

    private boolean runsInEveryTask() {
        // A terminal or a batch script is always given to task 0.
        if (number("SLURM_PROCID") > 0) {
            return true;
        }
        Optional<Task> task =
                lineage().filter(each -> each.id() == number("SLURM_TASK_PID")).findFirst();
        if (task.isEmpty()) {
            // The task is hidden, as from a container, or has left us behind.
            return !environment.containsKey("SLURM_PTY_PORT")
                    && Stream.of("PMI_SIZE", "PMI_RANK", "PMIX_RANK").anyMatch(environment::containsKey);
        }
        boolean typed = task.get().hasTerminal()
                && lineage().findFirst().orElseThrow().group() != task.get().group();
        boolean batch = kernel.read("proc/" + task.get().parent() + "/cmdline").contains(".batch]")
                || kernel.read("proc/" + task.get().id() + "/cmdline").contains("/slurm_script");
        return !typed && !batch;
    }

    /** This process, its parent, and so on. */
    private Stream<Task> lineage() {
        UnaryOperator<Optional<Task>> parent = task -> task.flatMap(child -> kernel.task(child.parent()));
        return Stream.iterate(kernel.task("self"), Optional::isPresent, parent).flatMap(Optional::stream);
    }

    /** How many share the run. */
    public int ranks() {
        int launched = mpirun.map(launcher -> number(launcher.all)).orElse(1);
        return Launch.isForbidden(environment) ? 1 : slurmTask ? number(STEP) : launched;
    }

    /** How many share this host, whether as ranks or each on its own. */
    int onHost() {
        int launched = mpirun.map(launcher -> number(launcher.onHost)).orElse(1);
        return Math.max(1, slurmTask ? tasksOnNode() : launched);
    }

    /** From a list by node, in which "2(x3),1" stands for 2,2,2,1. The largest count if the node is not in it. */
    private int tasksOnNode() {
        String list = environment.getOrDefault(
                "SLURM_STEP_TASKS_PER_NODE", environment.getOrDefault("SLURM_TASKS_PER_NODE", ""));
        Matcher item = Pattern.compile("(\\d{1,9})(?:\\(x(\\d{1,9})\\))?").matcher(list);
        long ahead = environment.containsKey("SLURM_NODEID") ? number("SLURM_NODEID") : Long.MAX_VALUE;
        int most = 0;
        while (item.find()) {
            int tasks = Integer.parseInt(item.group(1));
            ahead -= item.group(2) == null ? 1 : Integer.parseInt(item.group(2));
            if (ahead < 0) {
                return tasks;
            }
            most = Math.max(most, tasks);
        }
        return most;
    }

    /** The share of the cores that it sees which this process may use. Cores that it is bound to are not divided again. */
    public double shareOfCores() {
        if (onHost() == 1) {
            return 1;
        }
        int own = cores("self");
        int all = slurmTask
                ? number("SLURM_CPUS_ON_NODE")
                : launcher().map(task -> cores(task.id())).orElse(0);
        return own == 0 || all == 0 ? 1.0 / onHost() : Math.min(1, (double) all / own / onHost());
    }

    /** Those that a process may run on, from a list such as "0-3,8". */
    private int cores(Object process) {
        return Pattern.compile("(\\d+)(?:-(\\d+))?")
                .matcher(kernel.field("proc/" + process + "/status", "Cpus_allowed_list"))
                .results()
                .mapToInt(range -> range.group(2) == null
                        ? 1
                        : Integer.parseInt(range.group(2)) - Integer.parseInt(range.group(1)) + 1)
                .sum();
    }

    /** Mpirun's process on this host: the nearest ancestor that was not itself started as a rank. */
    Optional<Task> launcher() {
        return mpirun.flatMap(launcher -> lineage()
                .skip(1)
                .filter(task ->
                        !("\0" + kernel.read("proc/" + task.id() + "/environ")).contains("\0" + launcher.onHost + "="))
                .findFirst());
    }

    boolean isSlurmTask() {
        return slurmTask;
    }

    Kernel kernel() {
        return kernel;
    }

    /** 0 if the variable holds none. */
    private int number(String name) {
        String value = environment.getOrDefault(name, "");
        return value.matches("\\d{1,9}") ? Integer.parseInt(value) : 0;
    }
}
