package org.miscible.model.exchange;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.mesh.Mesh;
import org.miscible.model.field.PointFunction;

/** The same exchanges with no solute in them: those of the difference between two solutions. */
public final class CleanExchanges {
    private static final PointFunction ZERO = PointFunction.Constant.ZERO;

    private record Water(CellExchange given) implements CellExchange {
        @Override
        public String name() {
            return given.name();
        }

        @Override
        public IntStream cells() {
            return given.cells();
        }

        @Override
        public Law law() {
            return given.law();
        }

        @Override
        public @Nullable PointFunction concentration() {
            return zeroIfGiven(given.concentration());
        }
    }

    private CleanExchanges() {}

    public static Exchanges of(Exchanges given, Mesh mesh) {
        List<Exchange> clean = new ArrayList<>(given.of(Exchange.class));
        clean.removeAll(given.loads());
        clean.replaceAll(CleanExchanges::clean);
        return new Exchanges(clean, mesh);
    }

    private static Exchange clean(Exchange given) {
        if (given instanceof Exchange.OnFaces faces) {
            Map<Integer, Boundary> conditions = new HashMap<>(faces.conditions());
            conditions.replaceAll((part, own) -> own.withSoluteOf(new Boundary(
                    null,
                    null,
                    null,
                    null,
                    zeroIfGiven(own.concentration()),
                    zeroIfGiven(own.inflowConcentration()),
                    null)));
            return new Exchange.OnFaces(faces.name(), conditions);
        }
        if (given instanceof SourceZone.Held zone) {
            return new SourceZone.Held(zone.name(), zone.cells(), ZERO, zone.open());
        }
        return given instanceof Well well
                ? new Well(
                        well.name(),
                        well.completions(),
                        well.byPressure(),
                        well.control(),
                        well.limit(),
                        ZERO,
                        well.open(),
                        well.height(),
                        well.datum())
                : new Water((CellExchange) given);
    }

    private static @Nullable PointFunction zeroIfGiven(@Nullable PointFunction concentration) {
        return concentration == null ? null : ZERO;
    }
}
