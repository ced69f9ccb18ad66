package org.miscible.cli.console;

import java.io.PrintWriter;
import java.util.HashSet;
import java.util.Set;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.Case;
import org.miscible.model.Timing;
import org.miscible.report.picture.Times;
import org.miscible.state.StepRecord;
import org.miscible.study.run.Observer;

/** Shows a run on standard error: a bar on a terminal, and now and then a plain line elsewhere. */
public final class Progress implements Observer {
    private static final long NANOS_BETWEEN_LINES = 5_000_000_000L;

    private static final int WIDTH = 79;

    private final PrintWriter err;
    private final boolean quiet;
    private final Set<String> warned = new HashSet<>();
    private @Nullable ProgressBar bar;
    private String name = "";
    private long firstStep;
    private long startNanos;
    private long lastLineNanos;

    public Progress(PrintWriter err, boolean quiet) {
        this.err = err;
        this.quiet = quiet;
    }

    @Override
    public void started(Case study, StepRecord from, long steps) {
        Interruption.protect();
        name = study.name();
        Timing timing = study.model().timing();
        firstStep = from.step();
        startNanos = System.nanoTime();
        lastLineNanos = startNanos;
        if (quiet) {
            return;
        }
        if (steps > 0 && Boolean.getBoolean("miscible.terminal")) {
            bar = new ProgressBarBuilder()
                    .setTaskName(name)
                    .setInitialMax(steps)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(200)
                    // The library's own consumer opens the terminal, which takes Ctrl-C away from the JVM.
                    .setConsumer(new DelegatingProgressBarConsumer(
                            line -> {
                                err.print("\r" + line);
                                err.flush();
                            },
                            WIDTH))
                    .build();
        } else if (steps > 0 && timing != null && timing.adapts()) {
            err.println(name + ": adaptive steps to take from step " + firstStep);
        } else {
            err.println(name + ": " + steps + (steps == 1 ? " step" : " steps") + " to take from step " + firstStep);
        }
    }

    @Override
    public void stepped(StepRecord record, long stepsLeft) {
        long done = record.step() - firstStep;
        long steps = done + stepsLeft;
        long now = System.nanoTime();
        if (bar != null) {
            bar.maxHint(steps).stepTo(done).setExtraMessage(Times.moment(record));
        } else if (!quiet && now - lastLineNanos > NANOS_BETWEEN_LINES) {
            lastLineNanos = now;
            double remaining = (now - startNanos) * 1e-9 * (steps - done) / done;
            err.println(name + ": step " + record.step() + " of " + (firstStep + steps) + ", " + Times.moment(record)
                    + ", about " + Times.time(Math.rint(remaining)) + " remaining");
        }
    }

    @Override
    public void membersSettled(int settled, int members) {
        Interruption.protect();
        if (!quiet) {
            err.println(settled == 0 ? members + " members to run" : settled + " of " + members + " members done");
        }
    }

    @Override
    public void ended() {
        if (bar != null) {
            bar.close();
            err.println();
            bar = null;
        }
    }

    @Override
    public void warn(String message) {
        if (warned.add(message)) {
            err.println((bar != null ? "\n" : "") + "warning: " + message);
        }
    }

    @Override
    public void note(String message) {
        err.println("note: " + message);
    }

    @Override
    public boolean wantsStop() {
        return Interruption.isRequested();
    }
}
