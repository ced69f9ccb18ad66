package org.miscible.store.lock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.miscible.Cli;

class LeaseTest {
    @TempDir
    Path temp;

    private Path heldBy(Holder holder, int silentSeconds) throws IOException {
        return Files.setLastModifiedTime(
                Cli.write(temp.resolve(".lock.held").resolve(holder.fileName()), "\n"),
                FileTime.from(Instant.now().minusSeconds(silentSeconds)));
    }

    @Test
    void anotherHostKeepsItsLeaseUntilItHasBeenSilentForLong() throws IOException {
        Holder other = new Holder("node7", "1f", 4242, 99);
        heldBy(other, 120);
        assertThat(FolderLock.tryAcquire(temp, ".lock")).isNull();
        assertThat(FolderLock.isHeld(temp)).isTrue();
        assertThatThrownBy(() -> FolderLock.acquire(temp))
                .hasMessageContainingAll("in use", "process 4242 on node7", "5 minutes", ".lock.held");
        heldBy(other, 400);
        FolderLock.acquire(temp).close();
        assertThat(temp.toFile().list()).containsExactly(".lock");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void onThisHostOnlyTheProcessCounts() throws Exception {
        Process process = new ProcessBuilder("sleep", "600").start();
        long started = Kernel.HERE.task(process.pid()).orElseThrow().started();
        try {
            heldBy(new Holder(Holder.SELF.host(), Holder.SELF.system(), process.pid(), started - 1), 0);
            FolderLock.acquire(temp).close();
            heldBy(new Holder(Holder.SELF.host(), Holder.SELF.system(), process.pid(), started), 9999);
            assertThat(FolderLock.isHeld(temp)).isTrue();
        } finally {
            process.destroyForcibly().waitFor();
        }
        assertThat(FolderLock.isHeld(temp)).isFalse();
    }

    @Test
    void aHolderRenewsItsLeaseAndNoticesItsLoss() throws IOException {
        List<String> told = new ArrayList<>();
        try (Lease lease = Objects.requireNonNull(Lease.tryAcquire(temp.resolve(".lock.held"), told::add))) {
            Path own = heldBy(Holder.SELF, 400);
            FileTime before = Files.getLastModifiedTime(own);
            lease.renew(told::add);
            assertThat(Files.getLastModifiedTime(own)).isGreaterThan(before);
            assertThat(told).isEmpty();
            Files.delete(own);
            heldBy(new Holder("node7", "1f", 1, 1), 0);
            lease.renew(told::add);
            assertThat(told).singleElement().asString().contains("taken over");
        }
        assertThat(FolderLock.holderElsewhere(temp, ".lock")).isPresent();
    }

    @ParameterizedTest
    @CsvSource({
        "/home/a, false",
        "/scratch/a, true",
        "/scratch/sound/a, false",
        "/scratchy/a, false",
        "/my data/a, true"
    })
    void mountOptionsTellOfLocksThatOtherHostsDoNotSee(String file, boolean local) {
        Cli.write(temp.resolve("proc/self/mounts"), """
                /dev/sda1 / ext4 rw 0 0
                files:/home /home nfs rw,vers=3,local_lock=none 0 0
                meta@tcp:/b /scratch/sound lustre rw,flock 0 0
                meta@tcp:/a /scratch lustre rw,localflock 0 0
                files:/data /my\\040data nfs rw,vers=3,nolock,local_lock=all 0 0
                """);
        assertThat(new Kernel(temp).locksOnlyLocally(Path.of(file))).isEqualTo(local);
    }
}
