package org.miscible.report.picture;

import org.miscible.formats.text.Numbers;
import org.miscible.state.StepRecord;

/** Times as people read them. */
public final class Times {
    private static final double HOUR = 3600;
    private static final double DAY = 24 * HOUR;
    private static final double YEAR = 365 * DAY;

    private Times() {}

    public record Unit(String symbol, double seconds) {}

    /** The one that suits a time. */
    public static Unit unit(double seconds) {
        return seconds >= 3 * YEAR
                ? new Unit("yr", YEAR)
                : seconds >= DAY ? new Unit("d", DAY) : seconds >= HOUR ? new Unit("h", HOUR) : new Unit("s", 1);
    }

    public static String time(double seconds) {
        Unit unit = unit(seconds);
        return Numbers.brief(seconds / unit.seconds, 4) + " " + unit.symbol;
    }

    /** When a record's state holds. */
    public static String moment(StepRecord record) {
        return record.step() > 0 && record.dt() == 0 ? "steady state" : "t = " + time(record.time());
    }
}
