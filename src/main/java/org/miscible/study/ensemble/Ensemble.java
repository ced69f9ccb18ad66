package org.miscible.study.ensemble;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.simulation.checks.Footprint;
import org.miscible.study.run.Failure;
import org.miscible.study.run.Observer;
import org.miscible.study.run.RunOptions;

/** One command's part in an ensemble: it keeps worker processes going on its share of the members. */
public record Ensemble(Path caseFile, EnsemblePlan plan, Path folder, List<Shard> shards) {
    private static final int MEMBERS_TO_TRY = 20;

    /** Workers that may die, for each job, with no member being settled meanwhile. */
    private static final int MOST_DEATHS = 12;

    /** Every {@code count}-th member, from the one with this number; both count from 1. */
    public record Shard(int number, int count) {
        public static Shard parse(String text) {
            Matcher parts = Pattern.compile("([1-9]\\d{0,6})/([1-9]\\d{0,6})").matcher(text);
            if (!parts.matches() || Integer.parseInt(parts.group(1)) > Integer.parseInt(parts.group(2))) {
                throw new InputException("write --shard as K/N, with K from 1 to N, not " + Numbers.quote(text) + ".");
            }
            return new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
        }
    }

    /** Over all members, whoever runs them. The failures are by the members' names. */
    public record Outcome(int members, int finished, Map<String, Failure> failures) {
        public boolean isComplete() {
            return finished + failures.size() == members;
        }
    }

    /** Each shard divides what the one before it leaves. */
    private List<Member> share() {
        List<Member> members = plan.members(folder);
        for (Shard shard : shards) {
            List<Member> all = members;
            members = IntStream.iterate(shard.number - 1, k -> k < all.size(), k -> k + shard.count)
                    .mapToObj(all::get)
                    .toList();
        }
        return members;
    }

    /** In a worker process: claims members and runs them, until each of the share has finished or failed, here or elsewhere. */
    public void work(RunOptions options) throws IOException {
        try (Claims claims = new Claims(folder, plan.size())) {
            EnsembleWorker worker = new EnsembleWorker(this, options, claims);
            List<Member> left = worker.pass(share(), true);
            while (!left.isEmpty() && !options.observer().wantsStop()) {
                pause();
                left = worker.pass(left, false);
            }
        }
    }

    /** The processes that run members. */
    public interface Workers {
        /** How many to run at once, if a member needs this much memory. */
        int count(double bytes);

        /** One of so many. */
        ProcessBuilder oneOf(int count);
    }

    /** Runs what is left of the share, failed members too. Whoever finds every member settled writes the results. */
    public Outcome run(Workers workers, RunOptions options) throws IOException {
        int most = workers.count(memoryOfMember());
        plan.settle(folder);
        if (plan.isFormer(folder)) {
            new BegunFields(plan, caseFile, folder).differences().forEach(options.observer()::warn);
        }
        List<Member> left = new ArrayList<>();
        for (Member member : share()) {
            if (!member.isFinished()) {
                member.forgetFailure();
                left.add(member);
            }
        }
        warnOfOtherHosts(left, options.observer());
        int jobs = Math.min(most, left.size());
        supervise(left, jobs, workers.oneOf(Math.max(1, jobs)), options.observer());
        options.ranks().meet();
        Outcome outcome = outcome(plan.members(folder));
        if (outcome.isComplete() && options.writes()) {
            EnsembleResults.write(folder, options.observer());
        }
        return outcome;
    }

    /**
     * The larger estimate of two members, from either end of the plan. A fault that all members have is the case's, and is
     * reported once, before anything is written.
     */
    private double memoryOfMember() throws IOException {
        int tries = Math.min(plan.size(), MEMBERS_TO_TRY);
        double bytes = 0;
        for (int k = tries - 1; k >= 0; k--) {
            if (k > 0 && bytes > 0) {
                continue;
            }
            int index = (int) ((long) k * (plan.size() - 1) / Math.max(1, tries - 1));
            try {
                Model model = plan.caseOf(index, caseFile, folder).model();
                bytes = Math.max(bytes, Footprint.expected(model));
            } catch (InputException e) {
                // The fault of some members only is for their workers to report.
                if (k == 0 && bytes == 0) {
                    throw e;
                }
            }
        }
        return bytes;
    }

    /** Without file locks, only time tells whether a process on another host has ended. */
    private static void warnOfOtherHosts(List<Member> members, Observer observer) throws IOException {
        for (Member member : members) {
            Optional<String> holder = member.holderElsewhere();
            if (holder.isPresent()) {
                observer.warn("member " + member.id() + " must wait, as may others. " + holder.get() + ".");
                return;
            }
        }
    }

    public static Outcome outcome(List<Member> members) throws IOException {
        int finished = 0;
        Map<String, Failure> failures = new LinkedHashMap<>();
        for (Member member : members) {
            if (member.isFinished()) {
                finished++;
            } else {
                member.failure().ifPresent(failure -> failures.put(member.id(), failure));
            }
        }
        return new Outcome(members.size(), finished, failures);
    }

    private void supervise(List<Member> members, int jobs, ProcessBuilder worker, Observer observer)
            throws IOException {
        List<Process> workers = new ArrayList<>();
        int settled = 0;
        int deaths = 0;
        try {
            observer.membersSettled(0, members.size());
            for (int job = 0; job < jobs; job++) {
                workers.add(worker.start());
            }
            while (!workers.isEmpty() && !observer.wantsStop()) {
                pause();
                // Members are taken in order, so this lags by no more than those that are running.
                for (; settled < members.size() && members.get(settled).isSettled(); deaths = 0) {
                    observer.membersSettled(++settled, members.size());
                }
                for (Process ended : List.copyOf(workers)) {
                    int code = !ended.isAlive() && workers.remove(ended) ? ended.exitValue() : 0;
                    if (code != 0 && !observer.wantsStop()) {
                        if (++deaths > MOST_DEATHS * jobs) {
                            throw new IOException("the workers keep dying, the last with exit code " + code);
                        }
                        observer.warn(
                                "worker " + ended.pid() + " died with exit code " + code + ". Another takes over.");
                        workers.add(worker.start());
                    }
                }
            }
        } finally {
            workers.forEach(Process::destroy);
            workers.forEach(process -> process.onExit().join());
            observer.ended();
        }
    }

    static void pause() {
        java.util.concurrent.locks.LockSupport.parkNanos(200_000_000);
    }
}
