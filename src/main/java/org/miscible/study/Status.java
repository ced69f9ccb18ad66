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
import org.miscible.formats.text.TextFile;
import org.miscible.report.picture.Times;
import org.miscible.state.StepRecord;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.folder.Summary;
import org.miscible.store.history.MendedHistory;
import org.miscible.store.lock.FolderLock;
import org.miscible.study.compare.ComparisonPlan;
import org.miscible.study.ensemble.Claims;
import org.miscible.study.ensemble.Ensemble;
import org.miscible.study.ensemble.EnsemblePlan;
import org.miscible.study.ensemble.Member;

/** How far a run, a comparison or an ensemble is, also while it runs. */
public final class Status {
    private Status() {}

    /** Lines for the user. */
    public static List<String> of(Path folder) throws IOException {
        return switch (StudyFolder.kindOf(folder)) {
            case RUN -> List.of(ofRun(new RunFolder(folder)));
            case COMPARISON -> ofComparison(folder);
            case ENSEMBLE -> ofEnsemble(folder);
        };
    }

    private static List<String> ofComparison(Path folder) throws IOException {
        List<String> lines = new ArrayList<>();
        for (ComparisonPlan.Variant variant : ComparisonPlan.read(folder).variants()) {
            lines.add(variant.label() + ": " + (variant.hasRunIn(folder) ? ofRun(variant.in(folder)) : "not started"));
        }
        return lines;
    }

    private static String ofRun(RunFolder folder) throws IOException {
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

    private static List<String> ofEnsemble(Path folder) throws IOException {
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
                            ? ofRun(run)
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
