package org.miscible.casefile;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.miscible.casefile.syntax.Spelling;
import org.miscible.formats.text.Numbers;
import org.miscible.formats.text.TextFile;
import org.miscible.model.InputException;
import org.miscible.store.folder.AtomicFile;

/** The cases that come with the program, and the files that they need. */
public final class Examples {
    public static final List<String> NAMES = List.of(
            "quick-2d",
            "fingers-2d",
            "fingers-3d",
            "five-spot",
            "gravity-fingers",
            "henry",
            "site",
            "pump-and-treat",
            "core-flood",
            "faulted",
            "valley",
            "solvents",
            "mixing",
            "obstacle",
            "spe10",
            "gaussian-plume",
            "anisotropic-2d",
            "hole",
            "abc-continuous",
            "abc-dg");

    private static final Pattern INPUT =
            Pattern.compile("(?:permeability/)?[\\w-]+\\.(?:txt|msh|grdecl|geo|geojson|csv)\\b");

    /** The MODFLOW model of the example valley. */
    private static final List<String> VALLEY_MODEL = Stream.concat(
                    Stream.of("mfsim.nam"),
                    Stream.of("nam tdis ims dis npf ic sto rcha ghb riv wel oc dis.grb cbc hds".split(" ", -1))
                            .map(ending -> "flow." + ending))
            .map(file -> "valley-model/" + file)
            .toList();

    private Examples() {}

    /** The first sentence of its opening comment. */
    public static String summary(String name) throws IOException {
        String comment = text(name)
                .lines()
                .limit(3)
                .map(line -> line.substring(Math.min(2, line.length())))
                .collect(Collectors.joining(" "));
        return comment.split("[.:](\\s|$)", 2)[0];
    }

    /** Returns the files, the case first. Nothing is written if a different file is in the way. */
    public static List<Path> write(String example, Path folder) throws IOException {
        String name = example.toLowerCase(Locale.ROOT).replaceFirst("\\.ini$", "");
        if (!NAMES.contains(name)) {
            throw new InputException(
                    "there is no example " + Numbers.quote(example) + ". " + Spelling.suggest(name, NAMES));
        }
        String text = text(name)
                .replace("../permeability/", "permeability/")
                .replace("./miscible", "miscible")
                .replace("cases/", "");
        Map<Path, byte[]> files = new LinkedHashMap<>();
        files.put(folder.resolve(name + ".ini"), text.getBytes(StandardCharsets.UTF_8));
        for (Matcher input = INPUT.matcher(text); input.find(); ) {
            files.put(folder.resolve(input.group()), resource(input.group()));
        }
        for (String file : name.equals("valley") ? VALLEY_MODEL : List.<String>of()) {
            files.put(folder.resolve(file), resource(file));
        }
        for (Map.Entry<Path, byte[]> file : files.entrySet()) {
            if (Files.exists(file.getKey()) && !Arrays.equals(TextFile.bytes(file.getKey()), file.getValue())) {
                throw new InputException(file.getKey()
                        + " exists, and differs from the example's. Move it away, or choose another --out.");
            }
        }
        for (Map.Entry<Path, byte[]> file : files.entrySet()) {
            AtomicFile.createFolder(file.getKey().toAbsolutePath().resolveSibling(""));
            AtomicFile.write(file.getKey(), temporary -> Files.write(temporary, file.getValue()));
        }
        return List.copyOf(files.keySet());
    }

    private static String text(String name) throws IOException {
        return new String(resource(name + ".ini"), StandardCharsets.UTF_8);
    }

    private static byte[] resource(String path) throws IOException {
        try (InputStream in = Objects.requireNonNull(Examples.class.getResourceAsStream("examples/" + path), path)) {
            return in.readAllBytes();
        }
    }
}
