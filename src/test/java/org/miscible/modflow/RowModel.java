package org.miscible.modflow;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.miscible.Cli;

/** Writes the results of a made-up flow model, in metres and days: one row of convertible cells, 2 m long, 1 m wide and 10 m high. */
final class RowModel {
    private final int cells;
    private final ByteBuffer budget = buffer();
    private final ByteBuffer heads = buffer();
    private final StringBuilder periods = new StringBuilder();
    private final double initialHead;
    private int period;
    private double length;
    private double time;

    RowModel(int cells, double initialHead) {
        this.cells = cells;
        this.initialHead = initialHead;
    }

    private static ByteBuffer buffer() {
        return ByteBuffer.allocate(1 << 18).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static byte[] written(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.position()];
        buffer.get(0, bytes);
        return bytes;
    }

    private static byte[] text(String text, int length) {
        return (text + " ".repeat(length - text.length())).getBytes(StandardCharsets.US_ASCII);
    }

    private IntStream row(int cell) {
        return IntStream.of(cell, cell - 1, cell + 1).filter(other -> other >= 0 && other < cells);
    }

    /** Begins a stress period of one step, with one head in all cells and one flow from each to the next. */
    RowModel period(double days, double head, double flow) {
        period++;
        length = days;
        time += days;
        periods.append(days).append(" 1 1\n");
        header("FLOW-JA-FACE", 3 * cells - 2, 1);
        IntStream.range(0, cells).forEach(cell -> row(cell).forEach(other -> budget.putDouble(flow * (cell - other))));
        heads.putInt(1)
                .putInt(period)
                .putDouble(days)
                .putDouble(time)
                .put(text("HEAD", 16))
                .putInt(cells)
                .putInt(1)
                .putInt(1);
        IntStream.range(0, cells).forEach(cell -> heads.putDouble(head));
        return this;
    }

    private void header(String label, int size, int method) {
        budget.putInt(1)
                .putInt(period)
                .put(text(label, 16))
                .putInt(size)
                .putInt(1)
                .putInt(-1);
        budget.putInt(method).putDouble(length).putDouble(length).putDouble(time);
    }

    /** What every cell releases. */
    RowModel storage(String label, double rate) {
        header(label, cells, 1);
        IntStream.range(0, cells).forEach(cell -> budget.putDouble(rate));
        return this;
    }

    /** A package of this type and name, with a rate into one cell. */
    RowModel stress(String type, int cell, double rate) {
        header(type, cells, 6);
        budget.put(text("", 48))
                .put(text(type, 16))
                .putInt(1)
                .putInt(1)
                .putInt(cell + 1)
                .putInt(1)
                .putDouble(rate);
        return this;
    }

    /** Returns a case on it, with a porosity of 0.25. */
    Path write(Path folder) throws IOException {
        Cli.write(
                folder.resolve("mfsim.nam"),
                block("TIMING", "TDIS6 flow.tdis") + block("MODELS", "GWF6 flow.nam flow"));
        Cli.write(
                folder.resolve("flow.tdis"),
                block("OPTIONS", "TIME_UNITS days") + block("PERIODDATA", periods.toString()));
        Cli.write(folder.resolve("flow.nam"), block("PACKAGES", "DIS6 flow.dis\nIC6 flow.ic\nOC6 flow.oc"));
        Cli.write(folder.resolve("flow.dis"), block("OPTIONS", "LENGTH_UNITS meters"));
        Cli.write(folder.resolve("flow.ic"), block("GRIDDATA", "STRT\nCONSTANT " + initialHead));
        Cli.write(folder.resolve("flow.oc"), block("OPTIONS", "BUDGET FILEOUT flow.cbc\nHEAD FILEOUT flow.hds"));
        Files.write(folder.resolve("flow.cbc"), written(budget));
        Files.write(folder.resolve("flow.hds"), written(heads));
        Files.write(folder.resolve("flow.dis.grb"), grid());
        return FlowModels.caseOn(folder, folder);
    }

    private static String block(String name, String lines) {
        return "BEGIN " + name + "\n" + lines + "\nEND " + name + "\n";
    }

    private byte[] grid() {
        Map<String, double[]> arrays = new LinkedHashMap<>();
        Map.of(
                        "NCELLS",
                        cells,
                        "NLAY",
                        1,
                        "NROW",
                        1,
                        "NCOL",
                        cells,
                        "NJA",
                        3 * cells - 2,
                        "XORIGIN",
                        0,
                        "YORIGIN",
                        0,
                        "ANGROT",
                        0,
                        "DELC",
                        1)
                .forEach((name, value) -> arrays.put(name, new double[] {value}));
        Map.of("DELR", 2, "TOP", 10, "BOTM", 0, "IDOMAIN", 1, "ICELLTYPE", 1)
                .forEach((name, value) -> arrays.put(
                        name, DoubleStream.generate(() -> value).limit(cells).toArray()));
        arrays.put(
                "IA",
                IntStream.rangeClosed(0, cells)
                        .mapToDouble(cell -> 1 + Math.max(0, Math.min(3 * cell - 1, 3 * cells - 2)))
                        .toArray());
        arrays.put(
                "JA",
                IntStream.range(0, cells)
                        .flatMap(this::row)
                        .mapToDouble(other -> other + 1)
                        .toArray());
        ByteBuffer bytes = buffer();
        List.of("GRID DIS", "VERSION 1", "NTXT " + arrays.size(), "LENTXT 100")
                .forEach(line -> bytes.put(text(line, 50)));
        List<String> names = arrays.keySet().stream().sorted().toList();
        names.forEach(name -> bytes.put(text(
                name + (name.matches("[NIJ].*") ? " INTEGER" : " DOUBLE") + " NDIM 1 " + arrays.get(name).length,
                100)));
        for (String name : names) {
            for (double value : arrays.get(name)) {
                if (name.matches("[NIJ].*")) {
                    bytes.putInt((int) value);
                } else {
                    bytes.putDouble(value);
                }
            }
        }
        return written(bytes);
    }
}
