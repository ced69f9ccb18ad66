package org.miscible.formats.modflow;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.miscible.model.InputException;

/** Holds a binary grid file against the grid's input, which shows one that is of another model or an earlier run. */
final class GridCheck {
    private static final double ROUNDING = 1e-6;

    private final GridFile grid;
    private final InputFile input;

    GridCheck(GridFile grid, InputFile input) {
        this.grid = grid;
        this.input = input;
    }

    void run(boolean structured) {
        require(structured == (grid.rows > 0), "the kind of grid");
        for (String name : structured ? List.of("NLAY", "NROW", "NCOL") : List.of("NLAY", "NCPL", "NVERT")) {
            compareOne("DIMENSIONS", name);
        }
        for (String name : List.of("XORIGIN", "YORIGIN", "ANGROT")) {
            compareOne("OPTIONS", name);
        }
        if (structured) {
            compare("DELR", 1, grid.columns, k -> grid.array("DELR", grid.columns)[k], k -> true);
            compare("DELC", 1, grid.rows, k -> grid.array("DELC", grid.rows)[k], k -> true);
        }
        compare("TOP", 1, grid.ofLayer(), k -> grid.levels[k], grid::isActive);
        compare("BOTM", grid.layers, grid.ofLayer(), grid::bottom, grid::isActive);
    }

    private void compareOne(String block, String name) {
        input.find(block, name).ifPresent(line -> require(isNear(input.number(line, 1), grid.array(name, 1)[0]), name));
    }

    private void compare(String name, int layers, int ofLayer, IntToDoubleFunction stored, IntPredicate counts) {
        double[] given;
        try {
            given = new GridArrays(input).read(name, layers, ofLayer);
        } catch (InputException unreadable) {
            // The run needs none of these arrays, so their files need not be there.
            return;
        }
        require(
                IntStream.range(0, given.length)
                        .filter(counts)
                        .allMatch(k -> isNear(given[k], stored.applyAsDouble(k))),
                name);
    }

    private static boolean isNear(double given, double stored) {
        return Math.abs(given - stored) <= ROUNDING * Math.max(1, Math.abs(given));
    }

    private void require(boolean same, String what) {
        if (!same) {
            throw new InputException(grid.file + " is of another model, or of an earlier run: it differs from "
                    + input.file + " in " + what + ". " + BinaryFile.PUT_BACK);
        }
    }
}
