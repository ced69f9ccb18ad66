package org.miscible.formats.modflow;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.miscible.formats.text.FileNames;
import org.miscible.formats.text.Numbers;
import org.miscible.formats.text.TextFile;
import org.miscible.model.InputException;

/** Some blocks of a MODFLOW 6 input file. */
final class InputFile {
    private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|([^\\s,]+)");

    /** One that is neither blank nor a comment. */
    record Line(int number, String text) {
        /** Without quotes, and up to any comment. */
        List<String> words() {
            return WORD.matcher(text)
                    .results()
                    .takeWhile(word -> !isComment(word.group()))
                    .map(word -> word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 3))
                    .toList();
        }

        /** Empty if it has too few. */
        String word(int k) {
            List<String> words = words();
            return k < words.size() ? words.get(k) : "";
        }

        /** The same in capitals. */
        String keyword(int k) {
            return word(k).toUpperCase(Locale.ROOT);
        }
    }

    final Path file;

    /** That of the simulation, which all paths start from. */
    final Path folder;

    private final Map<String, List<Line>> blocks = new HashMap<>();

    InputFile(Path folder, Path file, String... wanted) {
        this.folder = folder;
        this.file = file;
        List<Line> block = null;
        String open = "";
        for (Line line : lines(file)) {
            boolean marks =
                    line.text.regionMatches(true, 0, "BEGIN", 0, 5) || line.text.regionMatches(true, 0, "END", 0, 3);
            if (marks && line.keyword(0).equals("BEGIN")) {
                if (!open.isEmpty()) {
                    break;
                }
                open = line.keyword(1);
                block = List.of(wanted).contains(open) ? blocks.computeIfAbsent(open, name -> new ArrayList<>()) : null;
            } else if (marks && line.keyword(0).equals("END")) {
                open = "";
                block = null;
            } else if (block != null) {
                block.add(line);
            }
        }
        if (!open.isEmpty()) {
            throw new InputException(file + " has no END for its block " + Numbers.quote(open) + ". Restore the file.");
        }
    }

    private static boolean isComment(String text) {
        return text.startsWith("#") || text.startsWith("!") || text.startsWith("//");
    }

    static List<Line> lines(Path file) {
        List<Line> lines = new ArrayList<>();
        int number = 0;
        for (String line : TextFile.read(file).split("\n", -1)) {
            number++;
            if (!line.isBlank() && !isComment(line.strip())) {
                lines.add(new Line(number, line.strip()));
            }
        }
        return lines;
    }

    /** The lines of all blocks of a name, or of the files that stand for them. */
    List<Line> block(String name) {
        List<Line> lines = blocks.getOrDefault(name, List.of());
        return !lines.isEmpty() && lines.get(0).keyword(0).equals("OPEN/CLOSE") ? lines(path(lines.get(0), 1)) : lines;
    }

    /** The last line of a block that starts with some keywords. */
    Optional<Line> find(String block, String... keywords) {
        return block(block).stream()
                .filter(line -> IntStream.range(0, keywords.length)
                        .allMatch(k -> line.keyword(k).equals(keywords[k])))
                .reduce((earlier, later) -> later);
    }

    /** The file that a word names. A model from Windows may spell it with backslashes, and in other capitals. */
    Path path(Line line, int k) {
        if (line.word(k).isEmpty()) {
            throw error(line, "a file's name is missing. Add it.");
        }
        try {
            return locate(folder, line.word(k).replace('\\', '/'));
        } catch (InvalidPathException e) {
            throw error(line, FileNames.explain(line.word(k), e));
        }
    }

    static Path locate(Path folder, String name) {
        Path exact = folder.resolve(name);
        Path found = exact.isAbsolute() && Path.of(name).isAbsolute() ? exact.getRoot() : folder;
        if (Files.exists(exact) || found == null) {
            return exact;
        }
        for (Path part : Path.of(name)) {
            String[] names = found.resolve(".").toFile().list();
            found = found.resolve(Arrays.stream(names == null ? new String[0] : names)
                    .filter(part.toString()::equalsIgnoreCase)
                    .min(Comparator.naturalOrder())
                    .orElse(part.toString()));
        }
        return Files.exists(found) ? found : exact;
    }

    double number(Line line, int k) {
        return Numbers.parse(line.word(k))
                .orElseThrow(() -> error(line, Numbers.quote(line.word(k)) + " is not a number. Correct it."));
    }

    InputException error(Line line, String message) {
        return new InputException(file + ":" + line.number + ": " + message);
    }
}
