package org.miscible.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.state.StepRecord;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.folder.Summary;
import org.miscible.study.Folders;
import org.miscible.study.run.Observer;
import org.miscible.study.run.Run;
import org.miscible.study.run.RunOptions;

/** The root hears of another rank's failure while the first step is being stored. */
class RemoteFailureTest {
    @ParameterizedTest
    @CsvSource({"3, failed", "1, ''"})
    void theStepIsStoredAndAFailedSolverIsInTheSummary(int code, String status, @TempDir Path out) throws IOException {
        Observer hearing = new Observer() {
            @Override
            public void stepped(StepRecord record, long stepsLeft) {
                throw new Mpi.RemoteFailure(code, "error: on another rank\n");
            }
        };
        RunOptions options = new RunOptions(List.of(), 1, Long.MAX_VALUE, false, hearing, Ranks.ALONE);
        assertThatThrownBy(() -> Run.start(Folders.FAULT.resolve("case.ini"), out, options))
                .isInstanceOf(Mpi.RemoteFailure.class);
        RunFolder folder = new RunFolder(out);
        assertThat(folder.steps()).containsExactly(0L, 1L);
        assertThat(Summary.status(folder.summary())).isEqualTo(status);
    }
}
