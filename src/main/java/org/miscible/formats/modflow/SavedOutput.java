package org.miscible.formats.modflow;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** Finds a model's binary output, and makes sure that it is whole. Each error gives the line that the model's input lacks. */
final class SavedOutput {
    private static final String AGAIN = ", and " + BinaryFile.RUN_AGAIN;

    /** Times that differ by less than this share are the same. */
    private static final double ROUNDING = 1e-9;

    final ModelUnits units;
    final GridFile grid;
    final BudgetFile budget;
    final @Nullable HeadFile heads;
    final boolean hasWaterTable;

    private final NameFiles names;
    private final InputFile control;

    SavedOutput(NameFiles names, ModelUnits given) {
        this.names = names;
        NameFiles.Listed listed = names.find("DIS")
                .or(() -> names.find("DISV"))
                .orElseThrow(() -> new InputException(
                        names.model.file + " lists no DIS6 or DISV6 under BEGIN PACKAGES. Restore the file."));
        InputFile gridInput = names.read(listed, "OPTIONS", "DIMENSIONS", "GRIDDATA");
        control = names.read(
                names.find("OC")
                        .orElseThrow(() -> new InputException(names.model.file
                                + " has no output control, so no flows are saved. Add \"OC6 flow.oc\" under BEGIN PACKAGES. In that file, put \"BUDGET FILEOUT flow.cbc\" and"
                                + " \"HEAD FILEOUT flow.hds\" under BEGIN OPTIONS, and \"SAVE BUDGET ALL\" and \"SAVE HEAD ALL\" under BEGIN PERIOD 1"
                                + AGAIN)),
                "OPTIONS",
                "PERIOD");
        Path budgetFile = output("BUDGET")
                .orElseThrow(() -> new InputException(control.file
                        + " saves no flows. Add \"BUDGET FILEOUT flow.cbc\" under BEGIN OPTIONS, and \"SAVE BUDGET ALL\" under BEGIN PERIOD 1"
                        + AGAIN));
        grid = new GridFile(gridFile(gridInput));
        new GridCheck(grid, gridInput).run(listed.type().equals("DIS"));
        budget = new BudgetFile(budgetFile, grid);
        heads = output("HEAD")
                .filter(Files::exists)
                .map(file -> new HeadFile(file, grid))
                .orElse(null);
        boolean fixedThickness = names.says("NPF", "OPTIONS", "THICKSTRT");
        hasWaterTable = fixedThickness || !grid.convertible.isEmpty();
        requireAllSteps();
        requireAllFlows();
        requireSaturation(fixedThickness);
        units = given.orStated(gridInput, names.timing());
    }

    private Optional<Path> output(String kind) {
        return control.find("OPTIONS", kind, "FILEOUT").map(line -> control.path(line, 2));
    }

    private static Path gridFile(InputFile input) {
        input.find("OPTIONS", "NOGRB").ifPresent(line -> {
            throw input.error(line, "NOGRB keeps MODFLOW from writing the binary grid file. Remove that line" + AGAIN);
        });
        return input.find("OPTIONS", "GRB6", "FILEOUT")
                .map(line -> input.path(line, 2))
                .orElseGet(() -> InputFile.locate(input.file.resolveSibling(""), input.file.getFileName() + ".grb"));
    }

    private String saveFlows() {
        return "\"SAVE_FLOWS\" under BEGIN OPTIONS in " + names.model.file;
    }

    private String saveAll(String kind) {
        return "\"SAVE " + kind + " ALL\" in every PERIOD block of " + control.file + ", from period 1 on";
    }

    /** Steps are told by their times, since adaptive ones differ from those of TDIS. */
    private void requireAllSteps() {
        if (budget.steps.isEmpty()) {
            throw new InputException(
                    budget.file + " is empty. Put " + saveFlows() + ", and " + saveAll("BUDGET") + AGAIN);
        }
        double reached = 0;
        for (BudgetFile.SavedStep step : budget.steps) {
            if (Math.abs(step.first.end() - step.first.length() - reached) > ROUNDING * step.first.end()) {
                throw new InputException(
                        budget.file + " lacks the flows before " + step.name() + ". Put " + saveAll("BUDGET") + AGAIN);
            }
            reached = step.first.end();
        }
        InputFile timing = names.timing();
        double end = timing.block("PERIODDATA").stream()
                .mapToDouble(line -> timing.number(line, 0))
                .sum();
        String last = budget.file + " ends at time " + Numbers.brief(reached) + ", with "
                + budget.steps.get(budget.steps.size() - 1).name() + ", but " + timing.file + " at "
                + Numbers.brief(end) + ". ";
        if (reached < end * (1 - ROUNDING)) {
            throw new InputException(
                    last + "If the file is cut short, or MODFLOW stopped early, run it to its end. Otherwise put "
                            + saveAll("BUDGET") + AGAIN);
        }
        if (reached > end * (1 + ROUNDING)) {
            throw new InputException(last + "It is of another model, or of an earlier run. " + BinaryFile.PUT_BACK);
        }
    }

    private void requireAllFlows() {
        String remedy = ". If the file is not cut short, put " + saveFlows() + AGAIN;
        BudgetFile.SavedStep last = budget.steps.get(budget.steps.size() - 1);
        for (BudgetFile.SavedStep step : budget.steps) {
            if (!step.has(BudgetRecord.FACES)) {
                throw new InputException(budget.file + " has no flows between cells in " + step.name() + remedy);
            }
            // A package writes its record in every step, even if the list is empty.
            step.records.stream()
                    .filter(record -> record.contains(" ") && !last.records.contains(record))
                    .findFirst()
                    .ifPresent(record -> {
                        throw new InputException(budget.file + " is cut short: its last step lacks the record "
                                + Numbers.quote(record) + ". Copy it anew, or " + BinaryFile.RUN_AGAIN);
                    });
        }
        List<NameFiles.Listed> stresses =
                names.packages.stream().filter(NameFiles.Listed::isStress).toList();
        Set<String> owners =
                budget.stresses.values().stream().map(BudgetRecord::owner).collect(Collectors.toSet());
        for (NameFiles.Listed listed : stresses) {
            // Versions differ in what they call a package that has no name.
            boolean renamed = listed.line().word(2).isEmpty() && owners.size() >= stresses.size();
            if (!owners.contains(listed.name()) && !renamed) {
                throw new InputException(budget.file + " has no flows of the package " + listed.name() + remedy);
            }
        }
        // Storage is transient until its file says otherwise.
        boolean stores = names.find("STO").isPresent()
                && (names.says("STO", "PERIOD", "TRANSIENT") || !names.says("STO", "PERIOD", "STEADY-STATE"));
        if (stores && budget.steps.stream().noneMatch(step -> step.has("STO"))) {
            throw new InputException(budget.file + " has no flows of storage" + remedy);
        }
    }

    /** With THICKSTRT, a cell's saturation does not follow from its head. */
    private void requireSaturation(boolean fixedThickness) {
        for (BudgetFile.SavedStep step : budget.steps) {
            boolean hasHeads = heads != null && heads.has(step.first);
            if (!hasWaterTable || step.has(BudgetRecord.SATURATION)) {
                continue;
            }
            if (fixedThickness) {
                throw new InputException(budget.file
                        + " has no saturations, which a model with THICKSTRT needs. Put \"SAVE_SATURATION\" under BEGIN OPTIONS in "
                        + names.fileOf(names.find("NPF").orElseThrow()) + AGAIN);
            }
            if (!hasHeads) {
                String lack = output("HEAD")
                        .map(file -> Files.exists(file)
                                ? file + " has no heads of " + step.name() + ". If it is not cut short, put "
                                : file + " does not exist. Put ")
                        .orElse(control.file
                                + " saves no heads. Put \"HEAD FILEOUT flow.hds\" under its BEGIN OPTIONS, and ");
                throw new InputException("the water table is not known, since " + lack + saveAll("HEAD") + AGAIN);
            }
        }
    }
}
