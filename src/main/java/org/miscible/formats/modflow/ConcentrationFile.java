package org.miscible.formats.modflow;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.miscible.mesh.GridBlocks;
import org.miscible.model.exchange.SavedFlows;

/** Writes concentrations as MODFLOW 6 does, for FloPy's HeadFile. */
public final class ConcentrationFile {
    private static final String LABEL = "CONCENTRATION";

    // In bytes.
    private static final int HEADER = 52;
    private static final int BEFORE_LABEL = 24;

    private final ModflowModel model;
    private final GridBlocks blocks;
    private final OutputStream out;

    /** Of the last time that was written, both from 1. */
    private int period;

    private int step;

    public ConcentrationFile(ModflowModel model, GridBlocks blocks, OutputStream out) {
        this.model = model;
        this.blocks = blocks;
        this.out = out;
    }

    /** Whether a file is one of this kind. */
    public static boolean mayReplace(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            String header = new String(in.readNBytes(HEADER), StandardCharsets.ISO_8859_1);
            return header.isEmpty() || header.indexOf(LABEL) == BEFORE_LABEL;
        }
    }

    /**
     * Adds a later time, in s. Those of one stress period count as its time steps.
     *
     * @param values by block; NaN for an inactive one
     */
    public void add(double time, double[] values, IntPredicate isDry) throws IOException {
        List<SavedFlows.FlowStep> steps = model.steps();
        int now = model.period(IntStream.range(0, steps.size())
                .filter(k -> time <= steps.get(k).end() * (1 + 1e-12))
                .findFirst()
                .orElse(steps.size() - 1));
        double start = steps.get(IntStream.range(0, steps.size())
                        .filter(k -> model.period(k) == now)
                        .findFirst()
                        .orElseThrow())
                .start();
        step = now == period ? step + 1 : 1;
        period = now;
        int count = blocks.outlines().count();
        int columns = blocks.outlines().columns();
        ByteBuffer bytes = ByteBuffer.allocate(HEADER + Double.BYTES * count).order(ByteOrder.LITTLE_ENDIAN);
        for (int layer = 0; layer < blocks.layers(); layer++) {
            bytes.clear().putInt(step).putInt(period);
            bytes.putDouble((time - start) / model.units.seconds()).putDouble(time / model.units.seconds());
            bytes.put(String.format(Locale.ROOT, "%-" + HeadFile.LABEL + "s", LABEL)
                    .getBytes(StandardCharsets.US_ASCII));
            bytes.putInt(columns).putInt(count / columns).putInt(layer + 1);
            for (int block = layer * count; block < (layer + 1) * count; block++) {
                bytes.putDouble(
                        Double.isNaN(values[block])
                                ? HeadFile.NO_VALUE
                                : isDry.test(block) ? -HeadFile.NO_VALUE : values[block]);
            }
            out.write(bytes.array());
        }
    }
}
