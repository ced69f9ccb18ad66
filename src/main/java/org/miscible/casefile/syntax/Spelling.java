package org.miscible.casefile.syntax;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Suggests what a misspelt name was meant to be. */
public final class Spelling {
    private Spelling() {}

    /** A sentence that offers the nearest name, or lists them all if none is near. */
    public static String suggest(String name, Collection<String> known) {
        return nearest(name, known)
                .map(nearest -> "Did you mean " + nearest + "?")
                .orElse("Choose from: " + String.join(", ", known) + ".");
    }

    public static Optional<String> nearest(String name, Collection<String> known) {
        String word = name.toLowerCase(Locale.ROOT);
        LevenshteinDistance distance = new LevenshteinDistance(Math.max(2, Math.min(word.length(), 30) / 3));
        return known.stream()
                .filter(candidate -> distance.apply(word, candidate) >= 0)
                .min(Comparator.comparingInt(candidate -> distance.apply(word, candidate)))
                .or(() -> known.stream()
                        .filter(candidate -> word.length() >= 4 && candidate.contains(word))
                        .findFirst());
    }
}
