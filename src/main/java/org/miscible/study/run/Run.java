package org.miscible.study.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.Case;
import org.miscible.casefile.StoredCase;
import org.miscible.mesh.domain.Domain;
import org.miscible.model.ConcentrationUnit;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.parallel.ThreadPool;
import org.miscible.report.picture.Pictures;
import org.miscible.simulation.Simulation;
import org.miscible.state.Field;
import org.miscible.state.FieldSlabs;
import org.miscible.state.StepRecord;
import org.miscible.store.Recorder;
import org.miscible.store.checkpoint.Checkpoint;
import org.miscible.store.folder.Background;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.folder.Summary;
import org.miscible.store.history.History;
import org.miscible.store.lock.FolderLock;
import org.miscible.transport.Effort;

/** Advances a case into a folder. Every rank writes its part of each checkpoint, and the root all else. */
public final class Run implements AutoCloseable {
    private static final int CELLS_TO_COLLECT = 60_000;
    private static final int CELLS_TO_COLLECT_BETWEEN_STEPS = 200_000;
    private static final int STEPS_BETWEEN_COLLECTIONS = 25;

    public enum Status {
        FINISHED,
        /** By its limit of steps, or by a program that has seen enough. */
        STOPPED,
        INTERRUPTED,
        FAILED
    }

    public record Result(Path folder, Status status, StepRecord last, ConcentrationUnit unit, double seconds) {}

    /**
     * A run whose steps are over. It no longer holds the simulation, so that the pictures can have its memory.
     *
     * @param summary all of summary.json but the seconds
     */
    record Ending(
            Case study,
            RunOptions options,
            Result result,
            Map<String, Object> summary,
            Map<String, Double> seconds,
            long startNanos) {
        /** Makes the products. Someone who has interrupted the run does not wait for the slow ones. */
        Run.Result finish() throws IOException {
            if (!options.writes()) {
                return result;
            }
            long start = System.nanoTime();
            RunFolder folder = new RunFolder(result.folder());
            if (result.status() != Status.FAILED) {
                collectIfAbove(CELLS_TO_COLLECT, study);
                Products.write(study, folder, null, options.observer(), result.status() != Status.INTERRUPTED);
            }
            double total = (System.nanoTime() - startNanos) * 1e-9;
            seconds.merge("output", (System.nanoTime() - start) * 1e-9, Double::sum);
            seconds.put("total", total);
            summary.put("seconds", seconds);
            Summary.write(folder.summary(), summary);
            return new Result(result.folder(), result.status(), result.last(), result.unit(), total);
        }
    }

    private final Case study;
    private final RunOptions options;
    private final Observer observer;
    private final ThreadPool pool;
    private final Simulation simulation;

    private final long startNanos;
    private long outputNanos;
    private Map<String, Long> trafficBefore = Map.of();

    private @Nullable StepRecord resumed;
    private Background.Task afterFirstStep = () -> {};
    private long firstStep;

    /** Of the steps before this command; null if it is not known. */
    private @Nullable Effort effortBefore = Effort.NONE;

    /** Sets the problem up, and writes nothing. */
    public Run(Case study, RunOptions options, long startNanos) {
        this.study = study;
        this.options = options;
        this.startNanos = startNanos;
        observer = options.observer();
        study.warnings().forEach(observer::warn);
        pool = new ThreadPool(options.threads(), options.ranks());
        try {
            Domain domain = new Domain(study.model().mesh(), pool, study.subdomainCells());
            int subdomains = domain.subdomains().count();
            int ranks = options.ranks().size();
            if (subdomains < ranks) {
                observer.warn("only " + subdomains + " of the " + ranks
                        + " ranks have a subdomain to work on. Use fewer ranks, or lower mesh.subdomain_cells.");
            }
            simulation = new Simulation(study.model(), domain);

        } catch (RuntimeException | Error e) {
            pool.close();
            throw e;
        }
    }

    /** Runs a case file from its start. Without {@code out}, the folder is output/NAME. */
    public static Result start(Path caseFile, @Nullable Path out, RunOptions options) throws IOException {
        long startNanos = System.nanoTime();
        if (options.writes()) {
            Pictures.warmUp();
        }
        Case study = Case.read(caseFile, options.overrides());
        RunFolder folder = new RunFolder(out != null ? out : defaultFolder(study.name()));
        if (Files.exists(folder.caseFile()) && Files.isSameFile(caseFile, folder.caseFile())) {
            throw new InputException(
                    caseFile + " would be overwritten by the run's own case.ini. Choose another --out.");
        }
        return start(study, folder, options, startNanos);
    }

    public static Path defaultFolder(String name) {
        return Path.of("output", name);
    }

    /** Runs a case that has been read. */
    public static Result start(Case study, RunFolder folder, RunOptions options, long startNanos) throws IOException {
        try (FolderLock lock = options.lock(folder.root())) {
            requireFree(folder, options);
            return takeAll(study, folder, options, startNanos).finish();
        }
    }

    private static Ending takeAll(Case study, RunFolder folder, RunOptions options, long startNanos)
            throws IOException {
        try (Run run = new Run(study, options, startNanos)) {
            run.simulation.start();
            if (options.writes() && options.overwrite()) {
                folder.clear();
            }
            return run.proceed(folder, true, options.stopAfter());
        }
    }

    /** Left alone, the heap would grow by half before it reused the memory of the set-up, or of the steps. */
    private static void collectIfAbove(int cells, Case study) {
        if (study.model().mesh().cellCount() > cells) {
            System.gc();
        }
    }

    public static void requireFree(RunFolder folder, RunOptions options) throws IOException {
        if (FolderKind.find(folder.root()).orElse(FolderKind.RUN) != FolderKind.RUN) {
            throw new InputException(folder.root() + " holds an ensemble or a comparison. Choose another --out.");
        }
        if (options.writes() && folder.holdsResults() && !options.overwrite()) {
            throw new InputException(folder.root() + " already holds results. Go on with 'miscible restart', choose"
                    + " another --out, or replace them with --overwrite.");
        }
    }

    Simulation simulation() {
        return simulation;
    }

    void restore(Checkpoint checkpoint) {
        simulation.restore(new FieldSlabs(simulation.domain()).stored(checkpoint.record(), checkpoint.slabs()));
        firstStep = checkpoint.record().step();
        effortBefore = Cost.effortIn(checkpoint, options.ranks());
    }

    /** The record has the observations that only the history holds. The task is done once the first step is on disk. */
    void resumeFrom(StepRecord record, Background.Task task) {
        resumed = record;
        afterFirstStep = task;
    }

    /** Takes the steps that are left, up to a limit. {@code fresh} says that the present state is not stored yet. */
    Ending proceed(RunFolder folder, boolean fresh, long stopAfter) throws IOException {
        if (options.writes()) {
            folder.create();
            String change = folder.caseFile() + " is written anew. The old file is kept as ";
            StoredCase.write(study, folder).ifPresent(kept -> observer.note(change + kept + "."));
        }
        collectIfAbove(CELLS_TO_COLLECT, study);

        observer.started(study, simulation.record(), Math.min(simulation.stepsLeft(), stopAfter));
        trafficBefore = options.ranks().traffic();
        Status status;
        try (Recorder recorder = new Recorder(folder, study.retention(), simulation.domain(), observer::warn)) {
            if (fresh) {
                record(recorder);
            }
            status = takeSteps(recorder, stopAfter);
        } catch (RuntimeException e) {
            // The root may hear of it from another rank before it finds out itself.
            if (Failure.of(e).code() == Failure.NOT_CONVERGED) {
                ending(folder, Status.FAILED).finish();
            }
            throw e;
        } finally {
            observer.ended();
        }
        // Only now is the last step known to be stored.
        options.ranks().meet();
        simulation.doubts().forEach(observer::warn);
        return ending(folder, status);
    }

    private Status takeSteps(Recorder recorder, long stopAfter) throws IOException {
        for (long taken = 0; simulation.stepsLeft() > 0; taken++) {
            if (taken == stopAfter || observer.hasEnough()) {
                return Status.STOPPED;
            }
            if (options.ranks().any(observer.wantsStop())) {
                return Status.INTERRUPTED;
            }
            simulation.advance(observer::warn);
            record(recorder);

            if (taken == 0) {
                // What only the first step needed can go to the cells that the solute reaches later.
                collectIfAbove(CELLS_TO_COLLECT, study);
            } else if (taken % STEPS_BETWEEN_COLLECTIONS == STEPS_BETWEEN_COLLECTIONS - 1) {
                collectIfAbove(CELLS_TO_COLLECT_BETWEEN_STEPS, study);
            }
            observer.stepped(simulation.record(), Math.min(simulation.stepsLeft(), stopAfter - taken - 1));
        }
        return Status.FINISHED;
    }

    private void record(Recorder recorder) throws IOException {
        long start = System.nanoTime();
        List<Field> fields = new ArrayList<>(simulation.fields());
        if (effortBefore != null) {
            fields.add(Cost.fieldOf(effortBefore.plus(simulation.work().effort())));
        }
        recorder.record(simulation.record(), fields, afterFirstStep);
        afterFirstStep = () -> {};
        resumed = null;
        outputNanos += System.nanoTime() - start;
    }

    private Ending ending(RunFolder folder, Status status) {
        Model model = study.model();
        Map<String, Object> summary = new LinkedHashMap<>(History.row(resumed != null ? resumed : simulation.record()));
        summary.put("status", status.name().toLowerCase(Locale.ROOT));
        summary.put(StepRecord.Checks.TIME_ERROR, simulation.record().checks().timeError());
        summary.put("cells", model.mesh().activeCount());
        summary.put("active_cells", model.activeUserCells());
        summary.put("pore_volume", Pores.volume(model));
        summary.put("flow_unknowns", model.flowUnknowns());
        summary.put("transport_unknowns", model.transportUnknowns());
        summary.put("threads", pool.threads());
        summary.put("ranks", options.ranks().size());
        summary.put(Cost.FIRST_STEP, firstStep);
        Map<String, Double> seconds = new LinkedHashMap<>();
        seconds.put("flow", simulation.work().flowSeconds());
        seconds.put("transport", simulation.work().transportSeconds());
        seconds.put("output", outputNanos * 1e-9);
        seconds.put("checkpoints", outputNanos * 1e-9);
        if (options.ranks().size() > 1) {
            Map<String, Long> traffic = new LinkedHashMap<>(options.ranks().traffic());
            traffic.replaceAll((name, count) -> count - trafficBefore.getOrDefault(name, 0L));
            summary.put("traffic", traffic);
        }
        Result result = new Result(
                folder.root(), status, simulation.record(), model.solute().unit(), 0);
        return new Ending(study, options, result, summary, seconds, startNanos);
    }

    @Override
    public void close() {
        pool.close();
    }
}
