package org.miscible.formats.modflow;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** What mfsim.nam and the name file of one flow model say. */
final class NameFiles {
    static final String CONVERT = "Only MODFLOW 6 is read. Convert the model with the USGS's mf5to6, and run it.";
    static final String COUPLED =
            "Coupled models are not supported, since solute would have to cross between them. Join them into one DISV grid.";

    private static final String SIMULATION = "mfsim.nam";

    /** The packages that pass water, as of MODFLOW 6.8. The budget file may have others. */
    private static final Set<String> STRESSES =
            Set.of("CHD", "WEL", "DRN", "RIV", "GHB", "RCH", "EVT", "MAW", "SFR", "LAK", "UZF", "API");

    /** @param type as in WEL, without its 6 */
    record Listed(String type, String name, InputFile.Line line) {
        boolean isStress() {
            return STRESSES.contains(type);
        }
    }

    final InputFile simulation;
    final InputFile model;
    final String modelName;
    final List<Listed> packages = new ArrayList<>();

    /**
     * @param given a folder, or its mfsim.nam
     * @param wanted the name of a model; empty for the only one
     */
    NameFiles(Path given, String wanted) {
        Path file = simulationFile(given);
        simulation = new InputFile(file.resolveSibling(""), file, "TIMING", "MODELS", "EXCHANGES");
        InputFile.Line chosen = choose(wanted);
        modelName = chosen.word(2);
        for (InputFile.Line exchange : simulation.block("EXCHANGES")) {
            if (exchange.keyword(0).equals("GWF6-GWF6")
                    && List.of(exchange.keyword(2), exchange.keyword(3)).contains(chosen.keyword(2))) {
                throw simulation.error(
                        exchange,
                        "the models " + exchange.word(2) + " and " + exchange.word(3) + " exchange water. " + COUPLED);
            }
        }
        model = new InputFile(simulation.folder, simulation.path(chosen, 1), "OPTIONS", "PACKAGES");
        for (InputFile.Line line : model.block("PACKAGES")) {
            String type = line.keyword(0).replaceFirst("6$", "");
            long number = 1
                    + packages.stream().filter(other -> other.type.equals(type)).count();
            packages.add(new Listed(type, line.keyword(2).isEmpty() ? type + "-" + number : line.keyword(2), line));
        }
        find("DISU").ifPresent(grid -> {
            throw model.error(
                    grid.line,
                    "DISU grids are not supported, since their cells need not have shapes or layers. Use DIS or DISV.");
        });
    }

    private static Path simulationFile(Path given) {
        if (!Files.exists(given)) {
            throw new InputException(given + " does not exist. Give the folder of a MODFLOW 6 simulation.");
        }
        Path file = Files.isDirectory(given) ? InputFile.locate(given, SIMULATION) : given;
        if (!Files.exists(file)) {
            String[] names = given.resolve(".").toFile().list();
            Optional<Path> older = Arrays.stream(names == null ? new String[0] : names)
                    .filter(name -> name.toLowerCase(Locale.ROOT).matches(".*\\.(nam|mfn)"))
                    .sorted()
                    .map(given::resolve)
                    .filter(NameFiles::isOlder)
                    .findFirst();
            throw older.map(NameFiles::older)
                    .orElseGet(() -> new InputException(
                            given + " has no " + SIMULATION + ". Give the folder of a MODFLOW 6 simulation."));
        }
        if (isOlder(file)) {
            throw older(file);
        }
        return file;
    }

    /** Its lines have a type, a unit's number and a file. */
    private static boolean isOlder(Path file) {
        return InputFile.lines(file).stream()
                .anyMatch(line -> line.keyword(0).matches("BAS6?|LIST")
                        && line.word(1).matches("\\d+")
                        && !line.word(2).isEmpty());
    }

    private static InputException older(Path file) {
        return new InputException(file + " is the name file of an older MODFLOW, such as 2005, NWT or USG. " + CONVERT);
    }

    private InputFile.Line choose(String wanted) {
        List<InputFile.Line> flows = simulation.block("MODELS").stream()
                .filter(line -> line.keyword(0).equals("GWF6"))
                .toList();
        if (flows.isEmpty()) {
            throw new InputException(simulation.file + " lists no flow model (GWF6) under BEGIN MODELS. Give the "
                    + SIMULATION + " of the flow simulation, or its folder.");
        }
        String names = flows.stream().map(line -> line.word(2)).collect(Collectors.joining(", "));
        if (wanted.isEmpty() && flows.size() > 1) {
            simulation
                    .find("EXCHANGES", "GWF6-GWF6")
                    .filter(exchange -> flows.size() == 2)
                    .ifPresent(exchange -> {
                        throw simulation.error(
                                exchange, "the models " + names.replace(",", " and") + " exchange water. " + COUPLED);
                    });
            throw new InputException(simulation.file + " has several flow models: " + names
                    + ". Choose one with flow.model, or for init with --model. It must not be coupled to another.");
        }
        return flows.stream()
                .filter(line -> wanted.isEmpty() || line.word(2).equalsIgnoreCase(wanted))
                .findFirst()
                .orElseThrow(() -> new InputException(simulation.file + " has no flow model " + Numbers.quote(wanted)
                        + ". Set flow.model to one of: " + names + "."));
    }

    Optional<Listed> find(String type) {
        return packages.stream().filter(listed -> listed.type.equals(type)).findFirst();
    }

    Path fileOf(Listed listed) {
        return model.path(listed.line, 1);
    }

    InputFile read(Listed listed, String... blocks) {
        return new InputFile(simulation.folder, fileOf(listed), blocks);
    }

    /** Whether a package is there, and has a keyword in a block. */
    boolean says(String type, String block, String keyword) {
        return find(type)
                .filter(listed -> Files.exists(fileOf(listed)))
                .flatMap(listed -> read(listed, block).find(block, keyword))
                .isPresent();
    }

    InputFile timing() {
        InputFile.Line line = simulation
                .find("TIMING", "TDIS6")
                .orElseThrow(() ->
                        new InputException(simulation.file + " has no TDIS6 under BEGIN TIMING. Restore the file."));
        return new InputFile(simulation.folder, simulation.path(line, 1), "OPTIONS", "PERIODDATA");
    }
}
