package org.miscible.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.miscible.model.InputException;
import org.miscible.store.folder.RunFolder;
import org.miscible.study.compare.Comparison;
import org.miscible.study.compare.ComparisonCases;
import org.miscible.study.compare.ComparisonRestart;
import org.miscible.study.ensemble.EnsembleResults;
import org.miscible.study.run.FolderKind;
import org.miscible.study.run.Observer;
import org.miscible.study.run.Products;
import org.miscible.study.run.Restart;
import org.miscible.study.run.Run;
import org.miscible.study.run.RunOptions;

/** Commands on a folder that may hold a run, a comparison or an ensemble. */
public final class StudyFolder {
    private StudyFolder() {}

    static FolderKind kindOf(Path folder) throws IOException {
        if (ComparisonRestart.appliesTo(folder)) {
            return FolderKind.COMPARISON;
        }
        return FolderKind.find(folder)
                .orElseThrow(() ->
                        new InputException(folder + " holds no run, ensemble or comparison. Give the folder that --out"
                                + " named, such as output/<case name>."));
    }

    /** Makes its pictures, tables and report again, and returns the report. */
    public static Path rebuild(Path folder, Observer observer) throws IOException {
        switch (kindOf(folder)) {
            case ENSEMBLE -> EnsembleResults.write(folder, observer);
            case COMPARISON -> Comparison.rebuild(folder, observer);
            case RUN -> Products.rebuild(new RunFolder(folder), observer);
        }
        return folder.resolve(RunFolder.REPORT);
    }

    /** {@code from} is a run's folder or one of its checkpoints. With {@code out}, that folder is left as it is. */
    public static Run.Result restart(Path from, @Nullable Path out, RunOptions options) throws IOException {
        if (!Files.exists(from)) {
            throw new InputException(
                    from + " does not exist. Give a run's folder, or a file in its checkpoints folder.");
        }
        Path named = Files.isDirectory(from) ? null : from;
        RunFolder source =
                new RunFolder(named == null ? from : from.resolveSibling("..").normalize());
        if (!Files.exists(source.caseFile())) {
            throw new InputException(from + " is not " + (named == null ? "" : "a checkpoint in ")
                    + "a run's folder: there is no " + source.caseFile() + "." + adviceOn(source.root()));
        }
        return Restart.resume(source, named, out, options);
    }

    private static String adviceOn(Path folder) throws IOException {
        if (ComparisonRestart.appliesTo(folder)) {
            return " It holds a comparison: give the folder of one of its runs, or go on with 'miscible restart'.";
        }
        if (Files.exists(ComparisonCases.folderIn(folder))) {
            return " A comparison was cut off there before its first run. Give its 'miscible compare' command again.";
        }
        return FolderKind.find(folder).isPresent()
                ? " It holds an ensemble, which goes on when you give its 'miscible ensemble' command again."
                : "";
    }
}
