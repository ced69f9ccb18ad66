package org.miscible.store.lock;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The process that has a {@link Lease}.
 *
 * @param system tells apart what counts its processes separately under one host's name: boots, and containers
 * @param started tells apart processes that have had one number; 0 where that is not known
 */
record Holder(String host, String system, long process, long started) {
    private static final Pattern NAME = Pattern.compile("(.+)\\+(\\p{XDigit}+)\\+(\\d{1,18})\\+(\\d{1,18})");

    static final Holder SELF = new Holder(
            Kernel.HERE.hostName(),
            thisSystem(),
            ProcessHandle.current().pid(),
            Kernel.HERE.task("self").map(Kernel.Task::started).orElse(0L));

    private static String thisSystem() {
        String names = Kernel.HERE.read("proc/sys/kernel/random/boot_id");
        try {
            names += Files.readSymbolicLink(Path.of("/proc/self/ns/pid"));
        } catch (IOException e) {
            // Only Linux has that link.
        }
        return Integer.toHexString(names.hashCode());
    }

    /** A file of any other name counts as that of an unknown host. */
    static Holder of(Path file) {
        Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
        return name.matches()
                ? new Holder(name.group(1), name.group(2), Long.parseLong(name.group(3)), Long.parseLong(name.group(4)))
                : new Holder("an unknown host", "", 0, 0);
    }

    String fileName() {
        return host + "+" + system + "+" + process + "+" + started;
    }

    boolean isHere() {
        return host.equals(SELF.host) && system.equals(SELF.system);
    }

    /** Of one that is here. */
    boolean isAlive() {
        Optional<Long> since = Kernel.HERE.task(process).map(Kernel.Task::started);
        return started == 0 ? ProcessHandle.of(process).isPresent() : since.equals(Optional.of(started));
    }
}
