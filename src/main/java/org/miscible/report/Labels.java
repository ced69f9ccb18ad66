package org.miscible.report;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.series.Moment;
import org.miscible.formats.text.Numbers;
import org.miscible.model.ConcentrationUnit;
import org.miscible.model.Model;
import org.miscible.report.picture.Times;
import org.miscible.state.StepRecord;

/** Times, concentrations and masses in a case's own terms. */
record Labels(@Nullable LocalDateTime start, ConcentrationUnit unit) {
    static final Labels PLAIN = new Labels(null, ConcentrationUnit.UNNAMED);

    /** In seconds. Over longer times, as over less than a minute, dates say little. */
    private static final double LONGEST_DATED = 500 * 365 * 86400.0;

    /**
     * What a chart has along its foot.
     *
     * @param dated whether positions are the seconds since 1970 on the case's own clock
     * @param position of a time in seconds since the start
     */
    record Axis(String label, boolean dated, DoubleUnaryOperator position) {}

    static Labels of(Model model) {
        return new Labels(
                model.timing() == null ? null : model.timing().start(),
                model.solute().unit());
    }

    /** {@code end} is the last time, in seconds. */
    Axis time(double end) {
        if (start != null && end >= 60 && end <= LONGEST_DATED) {
            double origin = start.toInstant(ZoneOffset.UTC).toEpochMilli() / 1e3;
            return new Axis("date", true, seconds -> origin + seconds);
        }
        Times.Unit suited = Times.unit(end);
        return new Axis("time (" + suited.symbol() + ")", false, seconds -> seconds / suited.seconds());
    }

    /** When a record's state holds. */
    String moment(StepRecord record) {
        return start == null || record.time() > LONGEST_DATED
                ? Times.moment(record)
                : new Moment(start.plusSeconds(Math.round(record.time())), null).iso() + ", " + Times.moment(record);
    }

    String concentration() {
        return unit.symbol().isEmpty() ? "concentration" : "concentration (" + unit.symbol() + ")";
    }

    String concentration(double value) {
        return (Numbers.brief(value, 4) + " " + unit.symbol()).strip();
    }

    /** That of the history's masses. */
    String storedMass() {
        return (unit.symbol().isEmpty() ? "concentration" : unit.symbol()) + " × m³";
    }

    String mass() {
        return unit.isByMass() ? "mass (kg)" : storedMass();
    }

    /** What turns a mass of the history into one of the report. */
    double massFactor() {
        return unit.isByMass() ? unit.kilograms() : 1;
    }

    String mass(double stored, int digits) {
        return Numbers.brief(stored * massFactor(), digits) + (unit.isByMass() ? " kg" : "");
    }

    /** Whether a column of the history holds a mass. */
    static boolean isMass(String column) {
        return column.matches("(mass(_in|_out|_defect)?|retained_mass|budget_error|repair)(\\.[^.]+)?");
    }
}
