package org.miscible.study.ensemble;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.miscible.casefile.Case;
import org.miscible.state.StepRecord;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.lock.FolderLock;
import org.miscible.study.run.Failure;
import org.miscible.study.run.Observer;
import org.miscible.study.run.Restart;
import org.miscible.study.run.Run;
import org.miscible.study.run.RunOptions;

/** Claims members and runs them, until each of its share has finished or failed, here or in another process. */
public final class EnsembleWorker {
    /** A member is given up when this many workers in a row have died at the same step of it. */
    private static final int MOST_STALLS = 5;

    private final Ensemble ensemble;
    private final RunOptions options;
    private final Claims claims;

    private EnsembleWorker(Ensemble ensemble, RunOptions options, Claims claims) {
        this.ensemble = ensemble;
        this.options = options;
        this.claims = claims;
    }

    public static void work(Ensemble ensemble, RunOptions options) throws IOException {
        try (Claims claims = new Claims(ensemble.folder(), ensemble.plan().size())) {
            EnsembleWorker worker = new EnsembleWorker(ensemble, options, claims);
            List<Member> left = worker.pass(ensemble.share(), true);
            while (!left.isEmpty() && !options.observer().wantsStop()) {
                Ensemble.pause();
                left = worker.pass(left, false);
            }
        }
    }

    /** Returns the members that are not settled. A process number can be reused, so only the first pass trusts claims. */
    private List<Member> pass(List<Member> members, boolean trustClaims) throws IOException {
        List<Member> left = new ArrayList<>();
        for (Member member : members) {
            if (options.observer().wantsStop() || member.isSettled()) {
                continue;
            }
            if (!trustClaims || claims.of(member).filter(Claims.Claim::isAlive).isEmpty()) {
                try (FolderLock claim = member.claim()) {
                    // Another host's lease on the results may last a little longer than its claim.
                    if (claim != null
                            && !member.isSettled()
                            && !FolderLock.isHeld(member.folder().root())) {
                        run(member);
                    }
                }
            }
            if (!member.isSettled()) {
                left.add(member);
            }
        }
        return left;
    }

    private void run(Member member) throws IOException {
        Claims.Claim left = claims.of(member).orElse(new Claims.Claim(0, 0, 0, -1));
        Publisher publisher = new Publisher(member, left.step(), left.stalls() + 1);
        publisher.publish(left.step(), left.stepsLeft());
        RunFolder folder = member.folder();
        try {
            if (publisher.stalls >= MOST_STALLS) {
                throw new IOException(
                        MOST_STALLS + " workers died at step " + left.step() + ". Is memory short? Lower --jobs");
            } else if (Files.exists(folder.caseFile())) {
                Restart.resume(folder, null, null, options.with(List.of(), publisher));
            } else {
                long start = System.nanoTime();
                Case study = ensemble.plan().caseOf(member.index(), ensemble.caseFile(), ensemble.folder());
                Run.start(study, folder, options.with(List.of(), publisher), start);
            }
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            if (!options.observer().wantsStop()) {
                member.fail(Failure.of(e));
            }
        }
        // The budget's library is not to be used while the JVM shuts down.
        if (!options.observer().wantsStop()) {
            claims.release(member);
        }
    }

    private final class Publisher implements Observer {
        private final Member member;
        private final long stalledAt;
        private final long stalls;

        Publisher(Member member, long stalledAt, long stalls) {
            this.member = member;
            this.stalledAt = stalledAt;
            this.stalls = stalls;
        }

        void publish(long step, long stepsLeft) {
            if (wantsStop()) {
                return;
            }
            try {
                claims.publish(
                        member,
                        new Claims.Claim(
                                ProcessHandle.current().pid(),
                                Math.max(step, stalledAt),
                                stepsLeft,
                                step > stalledAt ? 0 : stalls));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void started(Case study, StepRecord from, long steps) {
            options.observer().started(study, from, steps);
            publish(from.step(), steps);
        }

        @Override
        public void stepped(StepRecord record, long stepsLeft) {
            publish(record.step(), stepsLeft);
        }

        @Override
        public void warn(String message) {
            options.observer().warn(message);
        }

        @Override
        public boolean wantsStop() {
            return options.observer().wantsStop();
        }
    }
}
