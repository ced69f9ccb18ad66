package org.miscible.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.miscible.Cli;
import org.miscible.RunResults;
import org.miscible.Simulator;
import org.miscible.model.InputException;
import org.miscible.store.folder.Csv;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.history.MendedHistory;

/** A run of six steps is stopped after three, and its history is saved by another program. */
class SavedHistoryTest {
    private static final Path CASE = Folders.FAULT.resolve("case.ini");
    private static final Pattern NUMBER = Pattern.compile("(?m)(?<=^|,)-?\\d[^,\n]*");

    @TempDir
    static Path shared;

    private static Path whole;
    private static Path stopped;
    private static String own;

    @TempDir
    Path temp;

    private Path folder;
    private Path history;

    @BeforeAll
    static void runOnce() throws IOException {
        whole = Cli.run(CASE, shared.resolve("whole"));
        stopped = Cli.run(CASE, shared.resolve("stopped"), "--stop-after", 3);
        own = Files.readString(stopped.resolve("history.csv"));
    }

    @BeforeEach
    void copy() throws IOException {
        folder = Folders.copy(stopped, temp.resolve("run"));
        history = folder.resolve("history.csv");
    }

    private static String numbers(String text, Function<Double, String> format) {
        return NUMBER.matcher(text)
                .replaceAll(number -> Matcher.quoteReplacement(format.apply(Double.valueOf(number.group()))));
    }

    private static String lines(String text, UnaryOperator<String> change) {
        return text.lines().map(change).collect(Collectors.joining("\n", "", "\n"));
    }

    private static List<String> reversed(List<String> items) {
        List<String> reversed = new ArrayList<>(items);
        Collections.reverse(reversed);
        return reversed;
    }

    private static String descending(String text) {
        List<String> lines = text.lines().toList();
        return lines.get(0) + "\n" + String.join("\n", reversed(lines.subList(1, lines.size()))) + "\n";
    }

    private static String german(String text) {
        return text.lines().findFirst().orElseThrow().replace(',', ';')
                + text.substring(text.indexOf('\n')).replace(',', ';').replace('.', ',');
    }

    /** Restarts to steps 0 to 6, with the saved file kept. */
    private Cli.Result restartFrom(byte[] saved) throws IOException {
        Files.write(history, saved);
        Cli.Result result = Cli.call("restart", folder).ok();
        assertThat(Cli.column(folder, "step")).containsExactly(0, 1, 2, 3, 4, 5, 6);
        assertThat(folder.resolve("history.kept-1.csv")).hasBinaryContent(saved);
        assertThat(result.err()).contains("kept as " + folder.resolve("history.kept-1.csv"));
        return result;
    }

    private Cli.Result restartFrom(String saved) throws IOException {
        return restartFrom(saved.getBytes(StandardCharsets.UTF_8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"%.2f", "%.2E"})
    void roundedNumbersGetTheirDigitsBack(String format) throws IOException {
        assertThat(restartFrom(numbers(own, value -> String.format(Locale.ROOT, format, value)))
                        .err())
                .contains("has rounded numbers", "4 of 4 rows", "stay rounded");
        for (String column : List.of("time", "mass", "budget_error", "inflow", "probe.p")) {
            assertThat(Cli.column(folder, column)).as(column).isEqualTo(Cli.column(whole, column));
        }
        assertThat(Cli.table(history).get(3))
                .isEqualTo(Cli.table(whole.resolve("history.csv")).get(3));
    }

    @Test
    void namesInCapitalsAreStillOurs() throws IOException {
        restartFrom(own.toUpperCase(Locale.ROOT));
        assertThat(history).hasSameBinaryContentAs(whole.resolve("history.csv"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"CR", "BOM", "semicolons", "no last line break"})
    void aSavedHistoryGoesOnToTheBitsOfAnUntouchedOne(String how) throws IOException {
        // Without it, the last row's probe and boundaries can come from the saved file alone.
        Files.delete(folder.resolve("summary.json"));
        restartFrom(
                switch (how) {
                    case "CR" -> own.replace('\n', '\r');
                    case "BOM" -> "\uFEFF" + own;
                    case "semicolons" -> german(own);
                    default -> own.stripTrailing();
                });
        RestartTest.assertSameRun(folder, whole);
    }

    @Test
    void aRowThatTheReleaseStoredOutlivesItsLineBreak() throws IOException {
        folder = Folders.copy(Path.of("src/test/resources/formats/stopped-at-3"), temp.resolve("released"));
        history = folder.resolve("history.csv");
        restartFrom(Files.readString(history).stripTrailing());
        assertThat(Cli.column(folder, "probe.p")[3]).isCloseTo(0.7695, within(5e-5));
    }

    @Test
    void everyDialectReadsAsTheSameRows() throws IOException {
        List<Map<String, String>> expected = Cli.table(history);
        // With no checkpoint to mend it from, all must come from the file.
        Path alone = Files.createDirectory(temp.resolve("alone")).resolve("history.csv");
        Map<String, String> texts = new LinkedHashMap<>();
        texts.put("CRLF", own.replace("\n", "\r\n"));
        texts.put("tabs", german(own).replace(';', '\t'));
        texts.put("sep=", "sep=:\r\n" + own.replace(',', ':'));
        texts.put("title", "Run 7, in March\n\n" + own);
        texts.put("quoted", lines(german(own), line -> '"' + line.replace(";", "\",\"") + '"'));
        texts.put("in one cell", lines(own, line -> '"' + line + "\";;"));
        texts.put("spaces", own.replace(",", ", "));
        texts.put("empty cells and rows", own.replace("\n", ",,\n,,,\n\n"));
        texts.put("sorted", descending(own));
        texts.put("a row twice", own + own.lines().toList().get(2) + "\n");
        texts.put("sums", own + "sum,518400,259200\n");
        texts.put("reordered", lines(own, line -> String.join(",", reversed(List.of(line.split(",", -1))))));
        texts.put("added", lines(own, line -> (line.startsWith("step") ? ",Time," : "7,\"a, b\nc\",") + line));
        texts.put("exponents", numbers(own, value -> String.format(Locale.ROOT, "%.16E", value)));
        texts.put("thousands", own.replace("86400", "\"86,400\"").replace("172800", "\"1,72,800.00\""));
        texts.put("German thousands", german(own).replace("86400", "86.400").replace("172800", "172\u202F800,0"));
        for (Map.Entry<String, String> text : texts.entrySet()) {
            for (String encoding : List.of("UTF-8", "UTF-16", "UTF-16LE")) {
                Files.writeString(alone, text.getValue(), Charset.forName(encoding));
                assertThat(rows(alone)).as(text.getKey() + " in " + encoding).isEqualTo(expected);
            }
        }
    }

    @Test
    void stepsThatAreRoundedAreCounted() throws IOException {
        String text = IntStream.range(0, 1240)
                .mapToObj(step -> String.format(Locale.ROOT, "%.2E,%d\n", (double) step, 2 * step))
                .collect(Collectors.joining("", "step,time\n", ""));
        for (String saved : List.of(text, descending(text))) {
            Map<String, double[]> columns =
                    read(Cli.write(temp.resolve("a/history.csv"), saved)).columns();
            assertThat(columns.get("step"))
                    .isEqualTo(IntStream.range(0, 1240).asDoubleStream().toArray());
            assertThat(columns.get("time")).endsWith(2476, 2478);
        }
    }

    @Test
    void theCheckpointsDecideBetweenThousandsAndDecimals() throws IOException {
        String saved = numbers(own, value -> String.format(Locale.GERMANY, "%,.0f", value))
                .replace(',', ';');
        Files.writeString(history, saved);
        assertThat(read(history).columns().get("time")).containsExactly(0, 86400, 172800, 259200);
        Files.move(folder.resolve("checkpoints"), temp.resolve("checkpoints"));
        Cli.call("status", folder).fails(2, "decimal point", "decimal comma");
    }

    @ParameterizedTest
    @ValueSource(strings = {"4", "4,345600,86400,0.1,0.", "4,345600,86400,3e-\n", "\0\0\0"})
    void aTornRowIsLeftOut(String torn) throws IOException {
        Files.writeString(history, torn, StandardOpenOption.APPEND);
        assertThat(Cli.call("status", folder).ok().out()).contains("at step 3");
        restartFrom(own + torn);
        RestartTest.assertSameRun(folder, whole);
    }

    @Test
    void aFileCutAnywhereInItsLastRowGivesNoWrongNumber() throws IOException {
        List<Map<String, String>> expected = Cli.table(history);
        for (int end = own.stripTrailing().lastIndexOf('\n'); end < own.length(); end++) {
            Files.writeString(history, own.substring(0, end));
            assertThat(rows(history)).as("cut at %d", end).isEqualTo(expected);
        }
    }

    @Test
    void theUsersColumnsStayAndGarbledNamesAreMended() throws IOException {
        Path named = Cli.run(CASE, temp.resolve("named"), Cli.set("probe.grès.at=1.5, 1.5"), "--stop-after", 1);
        Path file = named.resolve("history.csv");
        String probe = Cli.table(file).get(0).get("probe.grès");
        String garbled = new String(Files.readAllBytes(file), Charset.forName("windows-1252"));
        Files.writeString(
                file,
                lines(garbled, line -> (line.startsWith("step") ? "Größe," : "für,") + line),
                Charset.forName("UTF-16"));
        Cli.call("restart", named, "--stop-after", 1).ok();
        assertThat(Cli.table(file)).extracting(row -> row.get("Größe")).containsExactly("für", "für", "");
        assertThat(Cli.table(file).get(0)).containsEntry("probe.grès", probe).doesNotContainKey("probe.grÃ¨s");
        Files.writeString(file, Files.readString(file), Charset.forName("windows-1252"));
        Cli.call("restart", named, "--stop-after", 1).ok();
        Cli.call("restart", named).ok();
        assertThat(Cli.column(named, "probe.grès")).hasSize(7);
        assertThat(named.resolve("summary.json")).content().doesNotContain("Größe");
        assertThat(Folders.kept(named)).containsExactly("history.kept-1.csv", "history.kept-2.csv");
    }

    @Test
    void whatCannotBeUnderstoodIsRefusedAndNothingChanges() throws IOException {
        Map<String, String> faults = Map.of(
                "no header line", "my notes\n",
                "history.csv:3: time is '#####'", own.replace("\n1,86400", "\n1,#####"),
                "history.csv:3: time is 1, but the run stored 86400", own.replace("\n1,86400", "\n1,1"),
                "history.csv:3: this row has no step", own.replace("\n1,", "\n,"),
                "history.csv:3: '1.5' is not a step", own.replace("\n1,", "\n1.5,"),
                "step 1 has another row", own.replace("\n2,", "\n1,"),
                "more numbers than the header", german(own).replace(';', ','),
                "two columns named 'mass'", own.replace("mass_in", "mass"),
                "quotation mark", own.replace("\n1,", "\n1,\""));
        for (Map.Entry<String, String> fault : faults.entrySet()) {
            Files.writeString(history, fault.getValue());
            Map<String, String> before = Folders.contents(folder);
            Cli.call("restart", folder).fails(2, fault.getKey(), "move it away");
            assertThat(Folders.contents(folder)).isEqualTo(before);
        }
    }

    @Test
    void alteredBytesGiveTheStoredTotalsOrARefusal() throws IOException {
        SplittableRandom random = new SplittableRandom(12);
        String marks = ",;.\"\n\r\t -+eE019x\0";
        int read = 0;
        for (int k = 0; k < 400; k++) {
            StringBuilder text = new StringBuilder(k % 2 == 0 ? own : german(own));
            int at = random.nextInt(text.length() - 3);
            text.replace(at, at + random.nextInt(3), String.valueOf(marks.charAt(random.nextInt(marks.length()))));
            Files.writeString(history, text);
            try {
                assertThat(read(history).columns().get("mass")).contains(Cli.column(stopped, "mass")[3]);
                read++;
            } catch (InputException e) {
                assertThat(e).hasMessageContaining("history.csv");
            }
        }
        assertThat(read).isBetween(50, 350);
    }

    @Test
    void aMissingHistoryIsRebuiltAndOutLeavesTheSourceAlone() throws IOException {
        Files.writeString(history, german(own));
        Map<String, String> before = Folders.contents(folder);
        Cli.call("restart", folder, "--out", temp.resolve("branch")).ok();
        RestartTest.assertSameRun(temp.resolve("branch"), whole);
        assertThat(Folders.contents(folder)).isEqualTo(before);
        Files.delete(history);
        assertThat(Cli.call("restart", folder).ok().err()).contains("lacks earlier rows, 4 of 4", "4 could be rebuilt");
        for (String column : List.of("step", "mass", "probe.p")) {
            assertThat(Cli.column(folder, column)).isEqualTo(Cli.column(whole, column));
        }
        assertThat(Files.readAllLines(history).get(0))
                .isEqualTo(own.lines().findFirst().orElseThrow());
        assertThat(Folders.kept(folder)).isEmpty();
    }

    @Test
    void readersSeeTheStoredNumbersAndLeaveTheFile() throws IOException {
        String saved = german(numbers(own, value -> String.format(Locale.ROOT, "%.2E", value)));
        Files.writeString(history, saved);
        assertThat(Cli.call("status", folder).ok().out()).startsWith("stopped at step 3, t = 3 d");
        assertThat(Cli.call("report", folder).ok().err()).contains("has rounded numbers");
        assertThat(RunResults.of(folder).history().stream()
                        .mapToDouble(step -> step.value("mass"))
                        .toArray())
                .isEqualTo(Cli.column(stopped, "mass"));
        assertThat(history).hasContent(saved);
    }

    @Test
    void anEnsembleAndALevelOfRefinementReadSavedHistories() throws IOException {
        Path many = temp.resolve("many");
        Cli.call("ensemble", CASE, "--vary", "medium.porosity=0.3", "--jobs", 1, "--out", many)
                .ok();
        Path levels = temp.resolve("levels");
        Cli.call("compare", CASE, "--refine", 1, "--out", levels).ok();
        for (Path table : List.of(many.resolve("ensemble.csv"), levels.resolve("refine.csv"))) {
            Path root = table.resolveSibling("");
            Path file =
                    root.resolve(root.equals(many) ? "members/0001" : "level-1").resolve("history.csv");
            String expected = Files.readString(table);
            Files.writeString(
                    file, german(numbers(Files.readString(file), value -> String.format(Locale.ROOT, "%.2E", value))));
            assertThat(Cli.call("report", root).ok().err()).contains(file + " has rounded numbers");
            assertThat(table).hasContent(expected);
        }
    }

    @Test
    void aHistoryThatIsSavedOverDuringTheRunLosesNothing() throws IOException {
        Path live = temp.resolve("live");
        List<String> warnings = new ArrayList<>();
        List<String> saves = List.of(german(own.substring(0, own.indexOf("\n2,") + 1)), "no history at all");
        Simulator.ofCase(CASE)
                .onWarning(warnings::add)
                .onStep(step -> {
                    if (step.step() == 3 || step.step() == 5) {
                        while (!Files.exists(live.resolve("checkpoints/step-00000" + step.step() + ".h5"))) {
                            Thread.onSpinWait();
                        }
                        Cli.write(live.resolve("history.csv"), saves.get(step.step() == 3 ? 0 : 1));
                    }
                })
                .run(live);
        RestartTest.assertSameRun(live, whole);
        assertThat(live.resolve("history.kept-1.csv")).hasContent(saves.get(0));
        assertThat(live.resolve("history.kept-2.csv")).hasContent(saves.get(1));
        assertThat(warnings).anyMatch(warning -> warning.contains("changed while the run went on"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"case.ini", "case.kept-1.ini"})
    void anyExchangeOfTheCaseHasItsColumnsAndTheUserKeepsOthers(String caseFile) throws IOException {
        Cli.write(folder.resolve(caseFile), "[river.east]\nstage = 1\n\n[well.pump]\nrate = 1\n");
        String added = ",river.east.rate,river.east.concentration,measured.pump.concentration,well.pump.effluent";
        Cli.write(history, lines(own, line -> line + (line.startsWith("step") ? added : ",2,,<0.5,<0.5")));
        Path summary = folder.resolve("summary.json");
        Cli.write(summary, Files.readString(summary).replaceFirst("\\{", "{\"river.east.concentration\": 0.25,"));
        Map<String, double[]> columns = read(history).columns();
        assertThat(columns.get("river.east.rate")).containsExactly(2, 2, 2, 2);
        assertThat(columns.get("river.east.concentration")).endsWith(0.25);
        assertThat(columns).doesNotContainKeys("measured.pump.concentration", "well.pump.effluent");
    }

    private static List<Map<String, String>> rows(Path file) throws IOException {
        Map<String, double[]> columns = read(file).columns();
        return IntStream.range(0, Objects.requireNonNull(columns.get("step")).length)
                .mapToObj(k -> columns.entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, column -> Csv.exact(column.getValue()[k]))))
                .toList();
    }

    private static MendedHistory read(Path file) throws IOException {
        return MendedHistory.read(new RunFolder(file.getParent()));
    }
}
