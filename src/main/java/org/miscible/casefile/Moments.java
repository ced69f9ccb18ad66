package org.miscible.casefile;

import java.nio.file.Path;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.keys.Entries;
import org.miscible.casefile.keys.Timeline;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.sections.ModelReader;
import org.miscible.casefile.syntax.Dimension;
import org.miscible.casefile.syntax.Problems;
import org.miscible.casefile.syntax.Range;
import org.miscible.formats.series.Moment;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;

/** Reads a time on the command line, as a case would. */
public final class Moments {
    private Moments() {}

    /** Of a quantity, or of a date if the run has a start. */
    public static double seconds(String text, @Nullable LocalDateTime start) {
        Problems problems = new Problems();
        Entries entries = new Entries(ModelReader.SECTIONS, problems);
        if (start != null) {
            entries.override("time.start=" + new Moment(start, null).iso());
        }
        Values values = new Values(Path.of("case"), entries, problems);
        try {
            return Timeline.LIKE_A_DATE.matcher(text).find()
                    ? values.timeline.secondsTo(text)
                    : values.constant(text, Dimension.TIME, Range.NOT_NEGATIVE);
        } catch (InputException e) {
            throw e.at("--time " + Numbers.quote(text));
        }
    }
}
