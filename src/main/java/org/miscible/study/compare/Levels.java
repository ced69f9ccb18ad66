package org.miscible.study.compare;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.Case;
import org.miscible.casefile.syntax.Setting;
import org.miscible.model.InputException;
import org.miscible.model.Timing;

/** A case with its cells and steps halved again and again. Level 0 is the case as given. */
final class Levels {
    /** The most that mesh.refine allows. */
    private static final int MOST_HALVINGS = 10;

    private Levels() {}

    static List<Case> read(Path caseFile, List<String> overrides, int halvings) {
        if (halvings < 1 || halvings > MOST_HALVINGS) {
            throw new InputException("--refine must be from 1 to " + MOST_HALVINGS + ", not " + halvings + ".");
        }
        Case given = Case.read(caseFile, overrides);
        List<Case> levels = new ArrayList<>(List.of(given));
        // The finest comes first, so that one too large is refused before the others take up memory.
        for (int level = halvings; level > 0; level--) {
            List<String> changed = new ArrayList<>(overrides);
            changed.addAll(changes(given.settings(), given.model().timing(), level));
            try {
                levels.add(1, Case.read(caseFile, changed));
            } catch (InputException e) {
                throw new InputException(e.getMessage() + "\nThat is at level " + level + " of --refine, which halves"
                        + " the cells " + (level == 1 ? "once." : level + " times. Give --refine a lower number."));
            }
        }
        return levels;
    }

    /** The KEY=VALUE assignments that make a level of a case. */
    static List<String> changes(List<Setting> settings, @Nullable Timing timing, int level) {
        Map<String, String> meanings = settings.stream().collect(Collectors.toMap(Setting::path, Setting::meaning));
        List<String> changes = new ArrayList<>();
        changes.add("mesh.refine=" + (Integer.parseInt(meanings.getOrDefault("mesh.refine", "0")) + level));
        if (timing == null) {
            return changes;
        }
        if (meanings.containsKey("time.step")) {
            changes.add("time.step=" + Math.scalb(timing.step(), -level));
        }
        if (meanings.containsKey("output.every")) {
            changes.add("output.every=" + timing.every());
        }
        String tolerance = meanings.get("time.tolerance");
        if (tolerance != null) {
            // The error in time goes as the step to the scheme's order, so this halves the steps.
            int order = "bdf2".equals(meanings.get("time.scheme")) ? 2 : 1;
            changes.add("time.tolerance=" + Math.scalb(Double.parseDouble(tolerance), -order * level));
        }
        return changes;
    }
}
