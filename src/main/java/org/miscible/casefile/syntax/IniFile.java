package org.miscible.casefile.syntax;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.configuration2.INIConfiguration;
import org.apache.commons.configuration2.ex.ConfigurationException;
import org.apache.commons.configuration2.tree.ImmutableNode;
import org.miscible.formats.text.Numbers;
import org.miscible.formats.text.TextFile;

/**
 * Reads an INI file. Commons Configuration knows no line numbers and passes over junk, so the file is
 * first cut into statements here, and it parses those that are well formed.
 */
public final class IniFile {
    private static final Pattern HEADER = Pattern.compile("\\[([^\\]]*)\\]");
    private static final Pattern ASSIGNMENT = Pattern.compile("(?s)[\\p{L}_][\\p{L}\\d_.\\- ]*+\\s*=.*");

    private record Statement(String origin, String text) {}

    public record Assignment(String header, String name, String text, String origin) {}

    private IniFile() {}

    /** {@code sections} is told each header and its origin, and says whether its keys are wanted. */
    public static List<Assignment> read(Path file, Problems problems, BiPredicate<String, String> sections) {
        List<Statement> statements = new ArrayList<>();
        List<String> headers = new ArrayList<>();
        String header = null;
        boolean known = false;
        for (Statement statement : statements(file)) {
            Matcher bracketed = HEADER.matcher(statement.text);
            if (bracketed.matches()) {
                header = bracketed.group(1).strip();
                known = sections.test(header, statement.origin);
            } else if (!ASSIGNMENT.matcher(statement.text).matches()) {
                problems.error(
                        statement.origin,
                        Numbers.quote(statement.text) + " is neither [section] nor key = value. Start a comment with #,"
                                + " and end a line that goes on with \\.");
            } else if (header == null) {
                problems.error(statement.origin, "this key comes before any section. Put a [section] line above it.");
            } else if (known) {
                statements.add(statement);
                headers.add(header);
            }
        }
        List<ImmutableNode> parsed = parse(statements);
        List<Assignment> assignments = new ArrayList<>();
        for (int i = 0; i < statements.size(); i++) {
            // Commons Configuration splits at the = before a quote, as in rate = series(q.csv, value = "Q, total").
            String[] sides = statements.get(i).text.split("=", 2);
            boolean whole = !parsed.get(i).getNodeName().contains("=");
            String text = whole ? parsed.get(i).getValue().toString() : sides[1].strip();
            assignments.add(new Assignment(headers.get(i), sides[0].strip(), text, statements.get(i).origin));
        }
        return assignments;
    }

    private static List<ImmutableNode> parse(List<Statement> assignments) {
        INIConfiguration ini = new INIConfiguration();
        ini.setInterpolator(null);
        ini.setSeparatorUsedInInput("=");
        // Comments are gone already, and a # inside quotes is text.
        ini.setCommentLeadingCharsUsedInInput("\0");
        try {
            ini.read(new StringReader(assignments.stream().map(Statement::text).collect(Collectors.joining("\n"))));
        } catch (ConfigurationException | IOException e) {
            throw new IllegalStateException("well-formed statements were refused", e);
        }
        return ini.getNodeModel().getInMemoryRepresentation().getChildren();
    }

    /** Without comments and blank lines, and with continued lines joined. */
    private static List<Statement> statements(Path file) {
        List<Statement> statements = new ArrayList<>();
        StringBuilder pending = new StringBuilder();
        int number = 0;
        int first = 0;
        for (String raw : (TextFile.read(file) + "\n\n").split("\n", -1)) {
            number++;
            String line = withoutComment(raw).strip();
            if (line.isEmpty() && !raw.isBlank()) {
                continue;
            }
            first = pending.isEmpty() ? number : first;
            pending.append(' ').append(line.replace('\\', '/'));
            if (line.endsWith("\\")) {
                pending.setLength(pending.length() - 1);
            } else {
                String text = pending.toString().replaceAll("\\p{Cntrl}", " ").strip();
                if (!text.isEmpty()) {
                    statements.add(new Statement(file + ":" + first, text));
                }
                pending.setLength(0);
            }
        }
        return statements;
    }

    private static String withoutComment(String line) {
        boolean quoted = false;
        for (int i = 0; i < line.length(); i++) {
            char c = line.charAt(i);
            quoted ^= c == '"';
            if (!quoted && (c == '#' || c == ';')) {
                return line.substring(0, i);
            }
        }
        return line;
    }
}
