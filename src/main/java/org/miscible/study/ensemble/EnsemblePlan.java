package org.miscible.study.ensemble;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.miscible.casefile.Case;
import org.miscible.formats.text.Numbers;
import org.miscible.formats.text.TextFile;
import org.miscible.model.InputException;
import org.miscible.store.folder.AtomicFile;
import org.miscible.store.folder.RunFolder;
import org.miscible.store.lock.FolderLock;
import org.miscible.study.run.FolderKind;

/**
 * Which members an ensemble has: the product of the values of the keys that vary, the last key fastest.
 *
 * @param caseChecksum of the case file's text, so that a command with another case cannot join in
 * @param threshold the concentration whose exceedance is mapped; absent for half way between the two fluids
 * @param edition of the defaults and the readers that its members take; 0 in a plan that names none
 */
public record EnsemblePlan(
        String name,
        long caseChecksum,
        List<String> overrides,
        List<Variation> variations,
        @Nullable Double threshold,
        int edition) {
    private static final String FILE = FolderKind.ENSEMBLE_PLAN;

    private static final int EDITION = 1;
    private static final int MOST_MEMBERS = 1_000_000;
    private static final Pattern RANGE = Pattern.compile("(-?\\d{1,15})\\s*\\.\\.\\s*(-?\\d{1,15})");

    record Variation(String key, List<String> values) {}

    /** Each of {@code vary} is KEY=A,B,C, whose items may be ranges such as 1..50. */
    public static EnsemblePlan of(
            Path caseFile, List<String> overrides, List<String> vary, @Nullable Double threshold) {
        List<Variation> variations = vary.stream().map(EnsemblePlan::variation).toList();
        Stream<String> keys = variations.stream().map(each -> each.key.toLowerCase(Locale.ROOT));
        if (keys.distinct().count() < variations.size()) {
            throw new InputException("--vary names a key twice. Give all its values in one list.");
        }
        requireFew(variations.stream().mapToDouble(each -> each.values.size()).reduce(1, (a, b) -> a * b));
        if (threshold != null && !Double.isFinite(threshold)) {
            throw new InputException("--threshold must be a finite number.");
        }
        CRC32C crc = new CRC32C();
        crc.update(TextFile.read(caseFile).getBytes(StandardCharsets.UTF_8));
        return new EnsemblePlan(
                Case.nameOf(caseFile), crc.getValue(), List.copyOf(overrides), variations, threshold, EDITION);
    }

    private static Variation variation(String text) {
        int equals = text.indexOf('=');
        List<String> items = equals < 0 ? List.of("") : Case.items(text.substring(equals + 1));
        if (items.contains("")) {
            throw new InputException(
                    "write --vary " + Numbers.quote(text) + " as KEY=A,B,C or KEY=1..50, with no empty value.");
        }
        List<String> values = new ArrayList<>();
        for (String item : items) {
            Matcher range = RANGE.matcher(item);
            if (range.matches()) {
                long first = Long.parseLong(range.group(1));
                long last = Long.parseLong(range.group(2));
                if (last < first) {
                    throw new InputException("the range " + item + " of --vary is empty. Put the lower number first.");
                }
                requireFew((double) values.size() + last - first + 1);
                LongStream.rangeClosed(first, last).forEach(value -> values.add(Long.toString(value)));
            } else {
                values.add(item);
            }
        }
        return new Variation(text.substring(0, equals).strip(), values);
    }

    private static void requireFew(double members) {
        if (members > MOST_MEMBERS) {
            throw new InputException(
                    "--vary gives " + Numbers.brief(members) + " members; the limit is " + MOST_MEMBERS + ".");
        }
    }

    public int size() {
        return variations.stream().mapToInt(each -> each.values.size()).reduce(1, (a, b) -> a * b);
    }

    /** By key, the values of the member with an index from 0. */
    Map<String, String> values(int index) {
        Map<String, String> values = new LinkedHashMap<>();
        int stride = size();
        for (Variation variation : variations) {
            stride /= variation.values.size();
            values.put(variation.key, variation.values.get(index / stride % variation.values.size()));
        }
        return values;
    }

    List<String> overridesOf(int index) {
        List<String> all = new ArrayList<>(overrides);
        values(index).forEach((key, value) -> all.add(key + "=" + value));
        return all;
    }

    /** A member's case, with the defaults and the fields that the ensemble in a folder began with. */
    Case caseOf(int index, Path caseFile, Path folder) throws IOException {
        return isFormer(folder)
                ? new BegunFields(this, caseFile, folder).caseOf(index)
                : Case.read(caseFile, overridesOf(index));
    }

    /** Whether a folder holds this ensemble, begun with the former defaults and readers. */
    boolean isFormer(Path folder) {
        return Files.exists(folder.resolve(FILE)) && read(folder).equals(inEdition(0));
    }

    private EnsemblePlan inEdition(int other) {
        return new EnsemblePlan(name, caseChecksum, overrides, variations, threshold, other);
    }

    public List<Member> members(Path folder) {
        return IntStream.range(0, size())
                .mapToObj(index -> new Member(folder, index))
                .toList();
    }

    /** Stores the plan, unless the folder has it already. */
    void settle(Path folder) throws IOException {
        try (FolderLock lock = FolderLock.await(folder, FolderLock.OF_RESULTS)) {
            if (Files.exists(folder.resolve(FILE))) {
                EnsemblePlan stored = read(folder);
                if (!stored.equals(inEdition(stored.edition))) {
                    throw new InputException(folder
                            + " holds an ensemble of another case, or with another --vary, --set or --threshold; "
                            + folder.resolve(FILE) + " has them. Repeat those, or choose another --out.");
                }
            } else if (new RunFolder(folder).holdsResults()) {
                throw new InputException(folder + " already holds results. Choose another --out.");
            } else {
                Gson json = new GsonBuilder().setPrettyPrinting().create();
                AtomicFile.writeText(folder.resolve(FILE), json.toJson(this) + "\n");
            }
        }
    }

    public static EnsemblePlan read(Path folder) {
        try {
            EnsemblePlan plan = new Gson().fromJson(TextFile.read(folder.resolve(FILE)), EnsemblePlan.class);
            requireFew(plan.size());
            return plan;
        } catch (RuntimeException e) {
            throw new InputException(
                    folder.resolve(FILE) + " is not as Miscible wrote it. Delete it, and run the ensemble again.");
        }
    }
}
