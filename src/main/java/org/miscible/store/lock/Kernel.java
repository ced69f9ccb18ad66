package org.miscible.store.lock;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * What Linux tells of this host under /proc and /sys; see proc(5). Other systems tell nothing.
 *
 * @param root where those two folders are
 */
public record Kernel(Path root) {
    public static final Kernel HERE = new Kernel(Path.of("/"));

    /**
     * A running process.
     *
     * @param group the process group; a shell at a terminal gives each command its own
     * @param started in clock ticks since the boot, which tells apart two processes that have had one number
     */
    public record Task(long id, long parent, long group, boolean hasTerminal, long started) {}

    /** Empty if it cannot be read. */
    public String read(String file) {
        try {
            return new String(Files.readAllBytes(root.resolve(file)), StandardCharsets.UTF_8).strip();
        } catch (IOException | java.nio.file.InvalidPathException e) {
            return "";
        }
    }

    /** What follows "NAME:" on its line of a file, or empty. */
    public String field(String file, String name) {
        return read(file)
                .lines()
                .filter(line -> line.startsWith(name + ":"))
                .map(line -> line.substring(name.length() + 1).strip())
                .findFirst()
                .orElse("");
    }

    /** A process by its number, or "self". Empty if it has ended, even if its parent has not noticed. */
    public Optional<Task> task(Object id) {
        String stat = read("proc/" + id + "/stat");
        // The program's name, in brackets, may hold anything. The fields after it count from 3.
        List<String> fields =
                List.of(stat.substring(stat.lastIndexOf(')') + 1).strip().split(" ", -1));
        if (fields.size() < 20 || fields.get(0).equals("Z")) {
            return Optional.empty();
        }
        return Optional.of(new Task(
                Long.parseLong(stat.substring(0, stat.indexOf(' '))),
                Long.parseLong(fields.get(1)),
                Long.parseLong(fields.get(2)),
                !fields.get(4).equals("0"),
                Long.parseLong(fields.get(19))));
    }

    /** Fit for a file's name. This asks no name server. */
    public String hostName() {
        String name = read("proc/sys/kernel/hostname");
        return (name.isEmpty() ? Objects.requireNonNullElse(System.getenv("COMPUTERNAME"), "local") : name)
                .replaceAll("[^\\w.-]", "_");
    }

    /** Whether a folder is on a shared file system whose locks, by its mount options, hold within one host only. */
    boolean locksOnlyLocally(Path realFolder) {
        String point = "";
        String options = "";
        for (String line : read("proc/self/mounts").lines().toList()) {
            String[] words = line.split(" ", -1);
            String folder = words.length < 4 ? "" : words[1].replace("\\040", " ");
            if (folder.length() >= Math.max(1, point.length())
                    && (realFolder + "/").startsWith(folder.endsWith("/") ? folder : folder + "/")) {
                point = folder;
                options = "," + words[3] + ",";
            }
        }
        // Lustre's, and those of NFS.
        return List.of(",localflock,", ",nolock,", ",local_lock=all,", ",local_lock=posix,").stream()
                .anyMatch(options::contains);
    }
}
