package org.miscible.casefile.syntax;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.miscible.model.InputException;

/** Collects a case's faults, so that the user sees them all at once. */
public final class Problems {
    private static final int MOST_SHOWN = 25;

    private final Set<String> errors = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();

    public void error(String place, String message) {
        errors.add(place + ": " + message);
    }

    public void warning(String place, String message) {
        warnings.add(place + ": " + message);
    }

    /** The result of a step that may find bad input, or else the stand-in with which reading goes on. */
    public <T> T attempt(String place, T standIn, Supplier<T> step) {
        try {
            return step.get();
        } catch (InputException e) {
            error(place, String.valueOf(e.getMessage()));
            return standIn;
        }
    }

    public int count() {
        return errors.size();
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    public void throwIfAny() {
        if (!errors.isEmpty()) {
            throw new InputException(errors.stream().limit(MOST_SHOWN).collect(Collectors.joining("\n"))
                    + (errors.size() > MOST_SHOWN ? "\nand " + (errors.size() - MOST_SHOWN) + " more errors." : ""));
        }
    }
}
