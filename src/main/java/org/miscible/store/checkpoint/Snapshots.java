package org.miscible.store.checkpoint;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.state.State;
import org.miscible.store.folder.RunFolder;

/** The states of a run that are there to be looked at: its kept checkpoints, and its last. */
public final class Snapshots {

    private final NavigableMap<Double, Path> files = new TreeMap<>();

    /** Makes something of the snapshots of some runs. */
    public interface Use<T> {
        T of(List<Snapshots> runs) throws IOException;
    }

    /**
     * Passes over damaged checkpoints, with a warning. Damage to an array shows only when it is read, and then the use starts
     * again without that file. A steady run has only its solution.
     */
    public static <T> T use(List<RunFolder> folders, Consumer<String> warnings, Use<T> use) throws IOException {
        Set<Path> damaged = new HashSet<>();
        while (true) {
            try {
                List<Snapshots> runs = new ArrayList<>();
                for (RunFolder folder : folders) {
                    runs.add(new Snapshots(folder, damaged));
                }
                return use.of(runs);
            } catch (DamagedCheckpointException e) {
                if (!damaged.add(e.file)) {
                    throw e;
                }
                warnings.accept(e.getMessage() + ". It is left out.");
            }
        }
    }

    private Snapshots(RunFolder folder, Set<Path> excluded) throws IOException {
        List<Long> steps = folder.steps();
        for (int k = steps.size() - 1; k >= 0; k--) {
            Path file = folder.checkpoint(steps.get(k));
            if (!excluded.contains(file)) {
                Checkpoint header = CheckpointFile.read(file, name -> false);
                if (files.isEmpty() || header.kept()) {
                    files.putIfAbsent(header.record().time(), file);
                }
            }
        }
        if (files.isEmpty()) {
            throw new InputException(folder.root() + " holds no sound checkpoint. Run or restart it first.");
        }
    }

    /** Ascending, in seconds. */
    public List<Double> times() {
        return List.copyOf(files.keySet());
    }

    /** The state of a model's own species at one of the times, with only the named arrays, and any saturation. */
    public State at(Model model, double time, String... arrays) throws IOException {
        List<String> names = Arrays.stream(arrays)
                .map(array -> State.nameIn(State.groupOf(model), array))
                .toList();
        return read(time, name -> name.equals(State.SATURATION) || names.contains(name))
                .ofSpecies(model.speciesNumber())
                .state();
    }

    Checkpoint read(double time, Predicate<String> wanted) throws IOException {
        return CheckpointFile.read(Objects.requireNonNull(files.get(time)), wanted);
    }

    public State last(Model model, String... arrays) throws IOException {
        return at(model, files.lastKey(), arrays);
    }
}
