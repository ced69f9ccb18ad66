package org.miscible.casefile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.miscible.casefile.keys.Key;
import org.miscible.casefile.keys.Section;
import org.miscible.casefile.sections.ModelReader;
import org.miscible.casefile.syntax.Functions;
import org.miscible.casefile.syntax.Range;
import org.miscible.casefile.syntax.Units;

/** Makes the reference page of the keys from their declarations. */
public final class ReferencePage {
    private ReferencePage() {}

    /** Writes the page to the file that the one argument names. */
    public static void main(String[] arguments) throws IOException {
        Files.writeString(Path.of(arguments[0]), markdown());
    }

    static String markdown() {
        StringBuilder page = new StringBuilder("""
                # Keys of a case file

                <!-- Made from the declarations of the keys by tools/reference-page. Do not edit. -->

                This page lists every section and key that a case file can have. [Case files](case-files.md) explains numbers,
                formulas, fields and schedules, and the [glossary](glossary.md) explains the terms. A value with no unit is in the SI
                unit shown.
                """);
        for (Section section : ModelReader.SECTIONS) {
            page.append("\n## " + section.header() + "\n\n" + section.meaning + "\n");
            if (!section.keys().isEmpty()) {
                page.append("\n| key | takes | unit | default | meaning |\n|---|---|---|---|---|\n");
            }
            section.keys().forEach(key -> page.append(row(key)));
        }
        return page.append("\n## Units\n\n")
                .append(Units.symbols().stream()
                        .filter(symbol -> !symbol.equals("1"))
                        .collect(Collectors.joining("` `", "`", "`\n")))
                .append("\n## Functions\n\n`" + String.join("` `", Functions.NAMES) + "`\n")
                .toString();
    }

    private static String row(Key key) {
        String range =
                key.range().equals(Range.FINITE) ? "" : ", " + key.range().description();
        String words = "`" + String.join("`, `", key.choices()) + "`";
        String takes = key.choices().isEmpty() ? key.kind().label + range : words;
        String literal = key.literalDefault();
        String fallback = literal.isEmpty() ? key.fallback().replaceAll("^\\(|\\)$", "") : "`" + literal + "`";
        return "| " + String.join(" | ", "`" + key.name() + "`", takes, key.dimension().si, fallback, key.meaning())
                + " |\n";
    }
}
