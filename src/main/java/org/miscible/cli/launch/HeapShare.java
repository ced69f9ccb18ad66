package org.miscible.cli.launch;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import org.miscible.simulation.checks.Footprint;
import org.miscible.store.lock.Kernel;

/**
 * Divides a host's memory among the processes that a launcher has started on it. A heap's limit is fixed when its JVM
 * starts, so bin/miscible asks this program first.
 */
public final class HeapShare {
    private HeapShare() {}

    /** Prints options for the JVM on a line that starts with "heap:". The arguments are the user's own options. */
    public static void main(String[] arguments) {
        ProcessPlacement placement = ProcessPlacement.ofThisProcess();
        double seen =
                (double) ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getTotalMemorySize();
        List<String> options = HeapOptions.ofThisJvm(List.of(arguments))
                .share(bytes(placement, seen) / seen, Footprint.RANKS, placement.onHost());
        System.out.println("heap: " + String.join(" ", options));
    }

    /**
     * This process's memory: each limit above it is divided among the processes that it binds, and the least part counts.
     *
     * @param seen what the JVM takes for the memory. It may know of its own control group's limit, but not of one further up
     */
    static double bytes(ProcessPlacement placement, double seen) {
        String total = placement.kernel().field("proc/meminfo", "MemTotal");
        double least = total.matches("\\d+ kB") ? 1024 * Double.parseDouble(total.replace(" kB", "")) : seen;
        double part = least / placement.onHost();
        for (Group group : groups(placement.kernel(), "self")) {
            double limit = group.limit(placement.kernel());
            least = Math.min(least, limit);
            part = Math.min(part, isOwn(group, placement) ? limit : limit / placement.onHost());
        }
        // A limit that was not found here may bind them all.
        return Math.min(part, seen < 0.99 * least ? seen / placement.onHost() : seen);
    }

    /** Slurm has a group for each task of a step. Under other launchers, a group is a rank's own if the launcher is outside. */
    private static boolean isOwn(Group group, ProcessPlacement placement) {
        if (placement.isSlurmTask()) {
            return group.path.matches(".*/task_\\d+(/.*)?");
        }
        return placement
                .launcher()
                .map(launcher -> groups(placement.kernel(), launcher.id()))
                .filter(theirs -> !theirs.isEmpty() && !theirs.contains(group))
                .isPresent();
    }

    /** A control group, of version 1 or 2. */
    private record Group(boolean unified, String path) {
        double limit(Kernel kernel) {
            String file = unified ? path + "/memory.max" : "/memory" + path + "/memory.limit_in_bytes";
            String text = kernel.read("sys/fs/cgroup" + file);
            return text.matches("\\d+") ? Double.parseDouble(text) : Double.POSITIVE_INFINITY;
        }
    }

    /** A process's groups for memory, and all above them; see cgroups(7). */
    private static List<Group> groups(Kernel kernel, Object process) {
        List<Group> groups = new ArrayList<>();
        for (String line : kernel.read("proc/" + process + "/cgroup").lines().toList()) {
            String[] fields = line.split(":", 3);
            if (fields.length == 3 && (fields[1].isEmpty() || ("," + fields[1] + ",").contains(",memory,"))) {
                String path = fields[2].endsWith("/") ? fields[2] : fields[2] + "/";
                for (int end = path.indexOf('/'); end >= 0; end = path.indexOf('/', end + 1)) {
                    groups.add(new Group(fields[1].isEmpty(), path.substring(0, end)));
                }
            }
        }
        return groups;
    }
}
