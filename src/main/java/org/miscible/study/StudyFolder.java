package org.miscible.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.text.TextFile;
import org.miscible.model.InputException;
import org.miscible.report.picture.Times;
import org.miscible.state.StepRecord;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.folder.Summary;
import org.miscible.store.history.MendedHistory;
import org.miscible.store.lock.FolderLock;
import org.miscible.study.compare.Comparison;
import org.miscible.study.compare.ComparisonCases;
import org.miscible.study.compare.ComparisonPlan;
import org.miscible.study.ensemble.Claims;
import org.miscible.study.ensemble.Ensemble;
import org.miscible.study.ensemble.EnsemblePlan;
import org.miscible.study.ensemble.EnsembleResults;
import org.miscible.study.ensemble.Member;
import org.miscible.study.run.FolderKind;
import org.miscible.study.run.Observer;
import org.miscible.study.run.Products;
import org.miscible.study.run.Restart;
import org.miscible.study.run.Run;
import org.miscible.study.run.RunOptions;

/** Commands on a folder that may hold a run, a comparison or an ensemble. */
public final class StudyFolder {
    private StudyFolder() {}

    private static FolderKind kindOf(Path folder) throws IOException {
        if (Comparison.isIn(folder)) {
            return FolderKind.COMPARISON;
        }
        String fault =
                " holds no run, ensemble or comparison. Give the folder that --out named, such as output/<case name>.";
        return FolderKind.find(folder).orElseThrow(() -> new InputException(folder + fault));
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
        if (Comparison.isIn(folder)) {
            return " It holds a comparison: give the folder of one of its runs, or go on with 'miscible restart'.";
        }
        if (Files.exists(ComparisonCases.folderIn(folder))) {
            return " A comparison was cut off there before its first run. Give its 'miscible compare' command again.";
        }
        return FolderKind.find(folder).isPresent()
                ? " It holds an ensemble, which goes on when you give its 'miscible ensemble' command again."
                : "";
    }

    /** How far it is, also while it runs, in lines for the user. */
    public static List<String> status(Path folder) throws IOException {
        return switch (kindOf(folder)) {
            case RUN -> List.of(statusOfRun(new RunFolder(folder)));
            case COMPARISON -> statusOfComparison(folder);
            case ENSEMBLE -> statusOfEnsemble(folder);
        };
    }

    private static List<String> statusOfComparison(Path folder) throws IOException {
        List<String> lines = new ArrayList<>();
        for (ComparisonPlan.Variant variant : ComparisonPlan.read(folder).variants()) {
            lines.add(variant.label() + ": "
                    + (variant.hasRunIn(folder) ? statusOfRun(variant.in(folder)) : "not started"));
        }
        return lines;
    }

    private static String statusOfRun(RunFolder folder) throws IOException {
        String ended = Summary.status(folder.summary());
        String state =
                FolderLock.isHeld(folder.root()) ? "running" : ended.isEmpty() ? "not running, and unfinished," : ended;
        Map<String, double[]> history = MendedHistory.read(folder).columns();
        if (history.isEmpty()) {
            return state + " before step 0";
        }
        Map<String, Number> row = new HashMap<>();
        history.forEach((name, column) -> row.put(name, column[column.length - 1]));
        StepRecord last = StepRecord.of(name -> row.getOrDefault(name, Double.NaN), Map.of());
        Matcher end =
                Pattern.compile("(?ms)^\\[time\\]$[^\\[]*?^end = ([^\\n]*)").matcher(TextFile.read(folder.caseFile()));
        return state + " at step " + last.step() + ", " + Times.moment(last)
                + (end.find() ? " of " + end.group(1) : "");
    }

    private static List<String> statusOfEnsemble(Path folder) throws IOException {
        EnsemblePlan plan = EnsemblePlan.read(folder);
        Ensemble.Outcome outcome = Ensemble.outcome(plan.members(folder));
        List<String> lines = new ArrayList<>();
        int running = 0;
        try (Claims claims = new Claims(folder, plan.size())) {
            for (Member member : plan.members(folder)) {
                if (Files.exists(member.folder().root()) && !member.isSettled()) {
                    RunFolder run = member.folder();
                    Claims.Claim claim = claims.exists() && Files.isWritable(folder)
                            ? claims.of(member).filter(Claims.Claim::isAlive).orElse(null)
                            : null;
                    running += claim != null || FolderLock.isHeld(run.root()) ? 1 : 0;
                    String progress = claim == null
                            ? statusOfRun(run)
                            : "running at step " + claim.step() + ", " + claim.stepsLeft() + " to go, in process "
                                    + claim.process();
                    lines.add("member " + member.id() + ": " + progress);
                }
            }
        }
        outcome.failures().forEach((id, failure) -> lines.add("member " + id + ": failed: " + failure.message()));
        int waiting = plan.size() - outcome.finished() - outcome.failures().size() - running;
        String counts = outcome.finished() + " finished, " + running + " running, "
                + outcome.failures().size() + " failed, ";
        lines.add(0, plan.name() + ": " + plan.size() + " members; " + counts + waiting + " waiting");
        return lines;
    }
}
