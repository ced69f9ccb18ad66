package org.miscible.store.folder;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.miscible.model.InputException;

/** The files of one run. It knows which are its own, and touches no others. */
public record RunFolder(Path root) {
    private static final Pattern CHECKPOINT = Pattern.compile("step-(\\d{6,18})\\.h5");
    private static final Pattern OWN_IN_CHECKPOINTS =
            Pattern.compile(CHECKPOINT.pattern() + "(\\.tmp|\\.damaged(-\\d+)?)?");
    private static final Pattern OWN_INPUT = Pattern.compile("(field|mesh)-[0-9a-f]{8}\\.(npy|msh)(\\.tmp)?");
    public static final String REPORT = "report.html";

    public static final String FIELDS = "fields";

    private static final Pattern OWN_FIELD = Pattern.compile("(mesh|step-\\d{6,18})\\.h5(\\.tmp)?");
    static final String INPUTS = "inputs";

    public String name() {
        return String.valueOf(root.toAbsolutePath().normalize().getFileName());
    }

    public Path caseFile() {
        return root.resolve("case.ini");
    }

    /** That, and the copies that restarts have kept of it. */
    public List<Path> caseFiles() throws IOException {
        return list(root, Pattern.compile("case(\\.kept-\\d+)?\\.ini"));
    }

    public Path history() {
        return root.resolve("history.csv");
    }

    public Path summary() {
        return root.resolve("summary.json");
    }

    public Path picture() {
        return root.resolve("concentration.png");
    }

    public Path report() {
        return root.resolve(REPORT);
    }

    public Path xdmf() {
        return root.resolve("fields.xdmf");
    }

    public Path fieldsOfMesh() {
        return root.resolve(FIELDS).resolve("mesh.h5");
    }

    public Path fieldsOfStep(long step) {
        return root.resolve(FIELDS).resolve(nameOf(step));
    }

    public Path checkpoint(long step) {
        return checkpointFolder().resolve(nameOf(step));
    }

    private static String nameOf(long step) {
        return String.format(Locale.ROOT, "step-%06d.h5", step);
    }

    private Path checkpointFolder() {
        return root.resolve("checkpoints");
    }

    /** The steps that have a checkpoint, in ascending order. */
    public List<Long> steps() throws IOException {
        return list(checkpointFolder(), CHECKPOINT).stream()
                .map(file -> Long.valueOf(file.getFileName().toString().replaceAll("^step-|\\.h5$", "")))
                .sorted()
                .toList();
    }

    /** Fails if there is none. */
    public Path newestCheckpoint() throws IOException {
        List<Long> steps = steps();
        if (steps.isEmpty()) {
            throw new InputException(root + " holds no checkpoint. Restart it, or run it again.");
        }
        return checkpoint(steps.get(steps.size() - 1));
    }

    private static List<Path> list(Path folder, Pattern names) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(
                            file -> names.matcher(file.getFileName().toString()).matches())
                    .toList();
        }
    }

    /** What is made from the checkpoints when a run ends. */
    private List<Path> products() {
        return List.of(summary(), picture(), report(), xdmf());
    }

    public boolean holdsResults() throws IOException {
        return !steps().isEmpty()
                || !list(root.resolve(FIELDS), OWN_FIELD).isEmpty()
                || Stream.concat(Stream.of(caseFile(), history()), products().stream())
                        .anyMatch(Files::exists);
    }

    /** Deletes the files that a run writes. */
    public void clear() throws IOException {
        // Newest first: a folder that is half cleared then still restarts.
        List<Path> checkpoints = new ArrayList<>(list(checkpointFolder(), OWN_IN_CHECKPOINTS));
        checkpoints.sort(Comparator.reverseOrder());
        deleteProducts();
        delete(checkpoints);
        delete(List.of(history(), caseFile()));
        deleteInputs();
    }

    public void deleteInputs() throws IOException {
        delete(list(root.resolve(INPUTS), OWN_INPUT));
    }

    /**
     * Moves the products into a folder of their own if they show a step whose checkpoint is gone, since they cannot be made
     * again. Returns that folder.
     */
    public Optional<Path> keepOrphanedProducts() throws IOException {
        List<Path> fields = list(root.resolve(FIELDS), CHECKPOINT);
        List<Path> present = products().stream().filter(Files::exists).toList();
        boolean orphaned = fields.stream()
                        .anyMatch(file -> !Files.exists(checkpointFolder().resolve(file.getFileName())))
                || (steps().isEmpty() && present.stream().anyMatch(file -> !file.equals(summary())));
        if (!orphaned) {
            return Optional.empty();
        }
        Path kept = root.resolve("kept-1");
        for (int k = 2; Files.exists(kept, LinkOption.NOFOLLOW_LINKS); k++) {
            kept = root.resolve("kept-" + k);
        }
        new RunFolder(kept).createFields();
        for (Path file : Stream.concat(present.stream(), list(root.resolve(FIELDS), OWN_FIELD).stream())
                .toList()) {
            try {
                Files.move(file, kept.resolve(root.relativize(file)));
            } catch (IOException e) {
                throw AtomicFile.failure(kept, e);
            }
        }
        return Optional.of(kept);
    }

    /** Deletes what describes a state that the run is about to leave behind. */
    public void deleteProducts() throws IOException {
        delete(products());
        delete(list(root.resolve(FIELDS), OWN_FIELD));
        delete(list(checkpointFolder(), Pattern.compile(CHECKPOINT.pattern() + "\\.tmp")));
    }

    private static void delete(List<Path> files) throws IOException {
        for (Path file : files) {
            try {
                Files.deleteIfExists(file);
            } catch (IOException e) {
                throw AtomicFile.failure(file, e);
            }
        }
    }

    /** Creates the folders that a run writes into. */
    public void create() throws IOException {
        AtomicFile.createFolder(checkpointFolder());
    }

    public void createFields() throws IOException {
        AtomicFile.createFolder(root.resolve(FIELDS));
    }

    /** Renames a damaged checkpoint so that it is no longer taken for one, and returns its new name. */
    public Path setAside(long step) throws IOException {
        Path file = checkpoint(step);
        Path aside = file.resolveSibling(file.getFileName() + ".damaged");
        for (int k = 2; Files.exists(aside); k++) {
            aside = file.resolveSibling(file.getFileName() + ".damaged-" + k);
        }
        return Files.move(file, aside);
    }
}
