package org.miscible.study.ensemble;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.miscible.casefile.Case;
import org.miscible.casefile.StoredCase;
import org.miscible.model.InputException;

/**
 * The members of an ensemble must have the same rock. One that was begun when files were read otherwise goes on with the fields
 * and the mesh that a member has stored.
 */
record BegunFields(EnsemblePlan plan, Path caseFile, Path folder) {
    private static final Pattern STORED = Pattern.compile("(file\\()?(inputs/(?:field|mesh)-\\w+\\.\\w+)(.*)");

    /** The case of a member that has not begun. */
    Case caseOf(int index) throws IOException {
        List<String> overrides = plan.overridesOf(index);
        Member first = begun(index, "").orElse(null);
        Map<String, String> ofFirst = first == null ? Map.of() : valuesOf(first);
        for (String key : ofFirst.keySet()) {
            Member like = begun(index, key).orElse(null);
            if (like == null) {
                continue;
            }
            Matcher stored = STORED.matcher((like.equals(first) ? ofFirst : valuesOf(like)).getOrDefault(key, ""));
            if (stored.matches()) {
                Path file = like.folder().root().resolve(stored.group(2)).toAbsolutePath();
                overrides.add(key + "=" + (stored.group(1) == null ? file : "file(\"" + file + "\"" + stored.group(3)));
            }
        }
        return Case.readAsBegun(caseFile, overrides);
    }

    private static Map<String, String> valuesOf(Member member) {
        return StoredCase.values(member.folder().caseFile());
    }

    /** The first member that has begun, and was given the same value of a key as this one. */
    private Optional<Member> begun(int index, String key) {
        List<String> wanted = varied(index, key);
        return IntStream.range(0, plan.size())
                .filter(other -> varied(other, key).equals(wanted))
                .mapToObj(other -> new Member(folder, other))
                .filter(member -> Files.exists(member.folder().caseFile()))
                .findFirst();
    }

    private List<String> varied(int index, String key) {
        return plan.values(index).entrySet().stream()
                .filter(value -> value.getKey().strip().equalsIgnoreCase(key))
                .map(Map.Entry::getValue)
                .toList();
    }

    /** For the user: where the files would now give other fields than the first member has. */
    List<String> differences() throws IOException {
        Member first = begun(0, "").orElse(null);
        if (first == null) {
            return List.of();
        }
        Map<String, String> now;
        try {
            now = StoredCase.values(Case.readAsBegun(caseFile, plan.overridesOf(first.index())));
        } catch (InputException e) {
            return List.of("the ensemble goes on with the fields that it began with. A new one would be refused: "
                    + e.getMessage());
        }
        List<String> differences = new ArrayList<>();
        valuesOf(first).forEach((key, value) -> {
            if (STORED.matcher(value).matches() && !value.equals(now.get(key))) {
                differences.add(key + " would now be read otherwise than when the ensemble began. "
                        + (varied(0, key).isEmpty()
                                ? "All members keep the field that it began with."
                                : "Files that no member has begun with are read in the new way, so the members are not alike.")
                        + " To read all anew, choose another --out.");
            }
        });
        return differences;
    }
}
