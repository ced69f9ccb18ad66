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

/** Runs the members that it can claim. */
record EnsembleWorker(Ensemble ensemble, RunOptions options, Claims claims) {
    /** A member is given up when this many workers in a row have died at the same step of it. */
    private static final int MOST_STALLS = 5;

    /** Returns the members that are not settled. A process number can be reused, so only the first pass trusts claims. */
    List<Member> pass(List<Member> members, boolean trustClaims) throws IOException {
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
        Publisher publisher = new Publisher(member, claims, options.observer(), left.step(), left.stalls() + 1);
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
        // The ledger's library is not to be used while the JVM shuts down.
        if (!options.observer().wantsStop()) {
            claims.release(member);
        }
    }

    private record Publisher(Member member, Claims claims, Observer user, long stalledAt, long stalls)
            implements Observer {

        void publish(long step, long stepsLeft) {
            if (wantsStop()) {
                return;
            }
            long process = ProcessHandle.current().pid();
            long deaths = step > stalledAt ? 0 : stalls;
            try {
                claims.publish(member, new Claims.Claim(process, Math.max(step, stalledAt), stepsLeft, deaths));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void started(Case study, StepRecord from, long steps) {
            user.started(study, from, steps);
            publish(from.step(), steps);
        }

        @Override
        public void stepped(StepRecord record, long stepsLeft) {
            publish(record.step(), stepsLeft);
        }

        @Override
        public void warn(String message) {
            user.warn(message);
        }

        @Override
        public boolean wantsStop() {
            return user.wantsStop();
        }
    }
}
