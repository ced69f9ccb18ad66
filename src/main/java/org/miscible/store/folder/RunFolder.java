package org.miscible.store.folder;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.miscible.model.InputException;

/** The files of one run. It knows which are its own, and touches no others. */
public record RunFolder(Path root) {
    public static final String REPORT = "report.html";
    public static final String FIELDS = "fields";
    public static final String BUDGET_HEADER = "step,time,term,species,water_in,water_out,solute_in,solute_out";
    static final String INPUTS = "inputs";
    private static final String CHECKPOINTS = "checkpoints";
    private static final String STEP = "step-\\d{6,18}\\.h5";

    public String name() {
        return String.valueOf(root.toAbsolutePath().normalize().getFileName());
    }

    public Path caseFile() {
        return root.resolve("case.ini");
    }

    /** That, and the copies that restarts have kept of it. */
    public List<Path> caseFiles() throws IOException {
        List<Path> named = list("", "case(\\.kept-\\d+)?\\.ini");
        return named.stream().filter(Files::isRegularFile).toList();
    }

    public Path history() {
        return root.resolve("history.csv");
    }

    public Path budget() {
        return root.resolve("budget.csv");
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
        return root.resolve(CHECKPOINTS).resolve(nameOf(step));
    }

    private static String nameOf(long step) {
        String digits = Long.toString(step);
        return "step-" + "0".repeat(Math.max(0, 6 - digits.length())) + digits + ".h5";
    }

    /** The steps that have a checkpoint, in ascending order. */
    public List<Long> steps() throws IOException {
        return list(CHECKPOINTS, STEP).stream()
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

    /** The files of a subfolder whose names match a pattern. */
    private List<Path> list(String folder, String pattern) throws IOException {
        if (!Files.isDirectory(root.resolve(folder))) {
            return List.of();
        }
        Predicate<String> isWanted = Pattern.compile(pattern).asMatchPredicate();
        try (Stream<Path> files = Files.list(root.resolve(folder))) {
            return files.filter(file -> isWanted.test("" + file.getFileName())).toList();
        }
    }

    /** What is made from the checkpoints when a run ends. */
    private List<Path> products() throws IOException {
        Stream<Path> present = Stream.of(summary(), picture(), report(), xdmf()).filter(Files::exists);
        return Stream.concat(present, list(FIELDS, "(mesh\\.h5|" + STEP + ")(\\.tmp)?").stream())
                .toList();
    }

    public boolean holdsResults() throws IOException {
        return !steps().isEmpty() || !products().isEmpty() || Files.exists(caseFile()) || Files.exists(history());
    }

    /** Deletes the files that a run writes. */
    public void clear() throws IOException {
        // Newest first: a folder that is half cleared then still restarts.
        List<Path> checkpoints = new ArrayList<>(list(CHECKPOINTS, STEP + "(\\.tmp|\\.damaged(-\\d+)?)?"));
        checkpoints.sort(Comparator.reverseOrder());
        deleteProducts();
        delete(checkpoints);
        delete(hasOwnBudget() ? List.of(budget()) : List.of());
        delete(List.of(history(), caseFile()));
        deleteInputs();
    }

    /** A user may well have a file of that name, from before runs wrote one. */
    private boolean hasOwnBudget() {
        try (InputStream in = Files.newInputStream(budget())) {
            return BUDGET_HEADER.equals(new String(in.readNBytes(BUDGET_HEADER.length()), StandardCharsets.UTF_8));
        } catch (IOException e) {
            return false;
        }
    }

    public void deleteInputs() throws IOException {
        delete(list(INPUTS, "(field|mesh)-[0-9a-f]{8}\\.(npy|msh)(\\.tmp)?"));
    }

    /**
     * Moves the products into a folder of their own if they show a step whose checkpoint is gone, since they cannot be made
     * again. Returns that folder.
     */
    public Optional<Path> keepOrphanedProducts() throws IOException {
        boolean orphaned =
                steps().isEmpty() && Stream.of(picture(), report(), xdmf()).anyMatch(Files::exists);
        for (Path file : list(FIELDS, STEP)) {
            orphaned |= !Files.exists(root.resolve(CHECKPOINTS).resolve(file.getFileName()));
        }
        if (!orphaned) {
            return Optional.empty();
        }
        Path kept = root.resolve("kept-1");
        for (int k = 2; Files.exists(kept, LinkOption.NOFOLLOW_LINKS); k++) {
            kept = root.resolve("kept-" + k);
        }
        new RunFolder(kept).createFields();
        for (Path file : products()) {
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
        delete(list(CHECKPOINTS, STEP + "\\.tmp"));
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
        AtomicFile.createFolder(root.resolve(CHECKPOINTS));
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
