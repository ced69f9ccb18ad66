package org.miscible.formats.series;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** A date with its time of day, and its time zone if it names one. */
public record Moment(LocalDateTime local, @Nullable ZoneOffset zone) {
    /** Unless both name a zone, they are taken to be on one clock. */
    public double secondsSince(Moment start) {
        Duration span = Duration.between(start.local, local);
        int shift = zone == null || start.zone == null ? 0 : zone.getTotalSeconds() - start.zone.getTotalSeconds();
        return span.getSeconds() - shift + span.getNano() / 1e9;
    }

    /** As ISO 8601 has it, without a time of day that says nothing. */
    public String iso() {
        return (local.toString() + (zone == null ? "" : zone))
                .replaceFirst("T00:00$", "")
                .replace('T', ' ');
    }
}
