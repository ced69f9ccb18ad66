package org.miscible;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.miscible.casefile.Case;

/** Follows the links of the docs, and runs the commands in their sh blocks with output/ moved into a temporary folder. */
class DocsTest {
    private static final Path README = Path.of("README.md");
    private static final Pattern SHELL_BLOCK = Pattern.compile("(?ms)^```sh\\n(.*?)^```");
    private static final Pattern ANY_BLOCK = Pattern.compile("(?ms)^ *```.*?^ *```");
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|(#.*)|(\\S+)");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");

    /** A Markdown link or an HTML image, unless it has a scheme such as https. */
    private static final Pattern LINK = Pattern.compile("(?:\\]\\(|<img src=\")([^)\"#:]*)(?:#([^)\"]*))?[)\"]");

    @TempDir
    Path temp;

    /** The anchor is empty in a link to a whole file. */
    private record Link(Path file, String anchor) {}

    private static List<Path> manual() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("docs"))) {
            return files.filter(file -> file.toString().endsWith(".md"))
                    .sorted()
                    .toList();
        }
    }

    static Stream<Path> pages() throws IOException {
        return Stream.concat(Stream.of(README, Path.of("permeability/README.md")), manual().stream());
    }

    @Test
    void theReadmeLinksToEveryPage() throws IOException {
        assertThat(links(README).stream().map(Link::file)).containsAll(manual());
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksLeadToFilesAndHeadings(Path page) throws IOException {
        assertThat(Files.readString(page)).startsWith("# ");
        for (Link link : links(page)) {
            assertThat(link.file()).as("a link in %s", page).exists();
            if (!link.anchor().isEmpty()) {
                assertThat(anchors(link.file()))
                        .as("the headings of %s, for a link in %s", link.file(), page)
                        .contains(link.anchor());
            }
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void commandsRun(Path page) throws IOException {
        boolean whole = page.startsWith(Path.of("docs/tutorials"));
        SHELL_BLOCK
                .matcher(Files.readString(page))
                .results()
                .flatMap(block -> block.group(1).replace("\\\n", " ").lines())
                .filter(line -> line.startsWith("./miscible "))
                .forEach(line -> Cli.call(arguments(line, whole)).ok());
    }

    private static String prose(Path page) throws IOException {
        return ANY_BLOCK.matcher(Files.readString(page)).replaceAll("");
    }

    private static List<Link> links(Path page) throws IOException {
        return LINK.matcher(prose(page))
                .results()
                .map(link -> new Link(
                        link.group(1).isEmpty()
                                ? page
                                : page.resolveSibling(link.group(1)).normalize(),
                        link.group(2) == null ? "" : link.group(2)))
                .toList();
    }

    /** As GitHub makes them from headings: in lower case, without punctuation, and with hyphens for spaces. */
    private static List<String> anchors(Path page) throws IOException {
        return HEADING.matcher(prose(page))
                .results()
                .map(heading -> heading.group(1)
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\p{N} _-]", "")
                        .replace(' ', '-'))
                .toList();
    }

    /** Outside the tutorials, a run takes one step only. */
    private List<String> arguments(String line, boolean whole) {
        List<String> words = new ArrayList<>(WORD.matcher(line)
                .results()
                .skip(1)
                .filter(word -> word.group(2) == null)
                .map(word -> word.group(word.group(1) != null ? 1 : 3).replace("output/", temp + "/"))
                .toList());
        if (List.of("run", "compare", "ensemble").contains(words.get(0)) && !words.contains("--out")) {
            words.addAll(List.of(
                    "--out", temp.resolve(Case.nameOf(Path.of(words.get(1)))).toString()));
        }
        if (!whole && List.of("run", "restart", "compare").contains(words.get(0))) {
            words.addAll(List.of("--stop-after", "1"));
        } else if (words.get(0).equals("ensemble")) {
            words.addAll(Cli.set("time.end=1 d", "mesh.cells=8, 4"));
        }
        return words;
    }
}
