import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Writes a file of licences and notices for each library in the archive, and fails if one has none. Its arguments are the
 * folder of texts, the folder to write, and a class path of jars in a Maven repository.
 */
final class Licences {
    private static final String LIST = "libraries.properties";
    private static final String IN_JAR = "jar";

    private static final Pattern LEGAL = Pattern.compile(
            "(?i)(?!.*\\.(class|java)$)(.*[/_.-])?(licen[cs]es?|notices?|copying|copyright)([/_.-].*)?");

    /** Some LICENSE files only say where the terms are. The terms themselves grant something. */
    private static final Pattern GRANT = Pattern.compile("(?i)hereby\\s+grant|permission\\s+(is\\s+granted|to\\s+use)"
            + "|are\\s+permitted|is\\s+permitted\\s+to\\s+copy|public\\s+domain");

    private final Path texts;
    private final Properties listed = new Properties();
    private final List<String> faults = new ArrayList<>();

    private Licences(Path texts) throws IOException {
        this.texts = texts;
        try (Reader list = Files.newBufferedReader(texts.resolve(LIST))) {
            listed.load(list);
        }
    }

    public static void main(String[] arguments) throws IOException {
        Licences licences = new Licences(Path.of(arguments[0]));
        Path out = Files.createDirectories(Path.of(arguments[1]));
        try (Stream<Path> earlier = Files.list(out)) {
            for (Path file : earlier.toList()) {
                Files.delete(file);
            }
        }
        for (String entry : arguments[2].split(File.pathSeparator, -1)) {
            if (entry.endsWith(".jar")) {
                licences.write(Path.of(entry), out);
            }
        }
        if (!licences.faults.isEmpty()) {
            licences.faults.forEach(fault -> System.err.println("error: " + fault));
            System.err.println("Each library needs a line in " + licences.texts.resolve(LIST) + ":\n"
                    + "  ARTIFACT = jar            if its jar holds the whole licence;\n"
                    + "  ARTIFACT = NAME NAME ...  otherwise, for the files NAME.txt in the folders beside that list, such as Apache-2.0.\n"
                    + "Copy a new text unchanged from the library's sources, with those of any code that it bundles.");
            System.exit(1);
        }
    }

    private void write(Path jar, Path out) throws IOException {
        // A repository holds it as .../ARTIFACT/VERSION/NAME.jar.
        String artifact = jar.getName(jar.getNameCount() - 3).toString();
        String name = jar.getFileName().toString();
        String words = listed.getProperty(artifact, "").strip();
        Map<String, byte[]> parts = legalFiles(jar);
        if (words.isEmpty()) {
            faults.add(name + " has no licence listed. Add \"" + artifact + " = " + (hasTerms(parts) ? IN_JAR : "NAME")
                    + "\".");
            return;
        }
        for (String word : words.split("\\s+", -1)) {
            Path text = find(word + ".txt");
            if (Files.isRegularFile(text) && Files.size(text) > 0) {
                parts.put(word, Files.readAllBytes(text));
            } else if (!word.equals(IN_JAR)) {
                faults.add(name + " needs " + text + ", which is missing or empty.");
            }
        }
        if (!hasTerms(parts)) {
            faults.add(name + " has the terms of no licence among its texts, " + parts.keySet() + ".");
        }
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        parts.forEach((title, text) -> {
            all.writeBytes(("===== " + name + ": " + title + " =====\n\n").getBytes(StandardCharsets.UTF_8));
            all.writeBytes(text);
            all.write('\n');
        });
        Files.write(out.resolve(name.replaceAll("\\.jar$", ".txt")), all.toByteArray());
    }

    /** In whichever folder of the texts it lies. */
    private Path find(String name) throws IOException {
        try (Stream<Path> files = Files.walk(texts)) {
            return files.filter(file -> file.endsWith(name))
                    .sorted()
                    .findFirst()
                    .orElse(texts.resolve(name));
        }
    }

    private static boolean hasTerms(Map<String, byte[]> parts) {
        return parts.values().stream()
                .anyMatch(text ->
                        GRANT.matcher(new String(text, StandardCharsets.UTF_8)).find());
    }

    private static Map<String, byte[]> legalFiles(Path jar) throws IOException {
        Map<String, byte[]> files = new LinkedHashMap<>();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (!entry.isDirectory() && LEGAL.matcher(entry.getName()).matches()) {
                    files.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
                }
            }
        }
        return files;
    }
}
