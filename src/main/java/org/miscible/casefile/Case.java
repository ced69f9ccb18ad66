package org.miscible.casefile;

import java.nio.file.Path;
import java.util.List;
import org.miscible.casefile.keys.Entries;
import org.miscible.casefile.keys.Entry;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.casefile.sections.Measurements;
import org.miscible.casefile.sections.ModelReader;
import org.miscible.casefile.slips.EarlySampling;
import org.miscible.casefile.slips.ModelSlips;
import org.miscible.casefile.slips.TimeSlips;
import org.miscible.casefile.syntax.Call;
import org.miscible.casefile.syntax.Problems;
import org.miscible.casefile.syntax.Setting;
import org.miscible.casefile.syntax.StoredMark;
import org.miscible.model.Model;
import org.miscible.store.checkpoint.Retention;

/**
 * A case file, read and checked.
 *
 * @param name the file's, without its extension
 */
public record Case(
        String name,
        Model model,
        int subdomainCells,
        Retention retention,
        List<Measurements> measurements,
        List<Setting> settings,
        List<String> warnings) {
    /** Reads a case with KEY=VALUE overrides, or fails with all its errors. */
    public static Case read(Path file, List<String> overrides) {
        return read(file, overrides, StoredMark.isOn(file));
    }

    /** The same for a case whose results were begun before the defaults changed; see {@link Entries#addFormerDefaults}. */
    public static Case readAsBegun(Path file, List<String> overrides) {
        return read(file, overrides, true);
    }

    private static Case read(Path file, List<String> overrides, boolean begun) {
        Problems problems = new Problems();
        Entries entries = new Entries(ModelReader.SECTIONS, problems);
        entries.read(file);
        if (begun) {
            entries.addFormerDefaults();
        }
        return read(file, entries, overrides, problems);
    }

    /** A case of KEY=VALUE assignments alone. */
    public static Case of(List<String> assignments) {
        Problems problems = new Problems();
        return read(Path.of("case"), new Entries(ModelReader.SECTIONS, problems), assignments, problems);
    }

    private static Case read(Path file, Entries entries, List<String> overrides, Problems problems) {
        List<String> inFile =
                entries.of(Keys.PARAMETERS).stream().map(Entry::name).toList();
        overrides.forEach(entries::override);
        Values values = new Values(file, entries, problems);
        Model model = new ModelReader(values).read();
        List<Measurements> measurements = Measurements.read(values);
        values.timeline.check();
        int subdomainCells = (int) values.number(Keys.SUBDOMAIN_CELLS);
        Retention retention =
                new Retention(model.timing(), values.word(Keys.KEEP).equals("all"));
        for (Entry entry : entries.of(Keys.PARAMETERS)) {
            if (!inFile.contains(entry.name()) && !values.parameters.isUsed(entry.name()) && problems.count() == 0) {
                problems.error(entry.place(), "no formula uses it. The case's parameters are " + inFile + ".");
            }
        }
        problems.throwIfAny();
        double[] highest =
                model.bySpecies().stream().mapToDouble(EarlySampling::check).toArray();
        int ofFluid = model.chemistry().ofFluid();
        ModelSlips.check(values.bySpecies().get(ofFluid), model.ofFluid(), highest[ofFluid]);
        if (model.timing() != null) {
            TimeSlips.check(values, entries.all(), model.timing());
            problems.throwIfAny();
        }
        return new Case(
                nameOf(file), model, subdomainCells, retention, measurements, values.settings(), problems.warnings());
    }

    public static String nameOf(Path file) {
        return String.valueOf(file.getFileName()).replaceFirst("(?<=[^.])\\.[^.]*$", "");
    }

    /** The items of a list, split at the commas that lie outside brackets and quotes, and unquoted. */
    public static List<String> items(String list) {
        return Call.split(list).stream().map(Call::unquote).toList();
    }

    public Case named(String other) {
        return new Case(other, model, subdomainCells, retention, measurements, settings, warnings);
    }

    /** The word that a key of choices has. */
    public String word(String path) {
        return settings.stream()
                .filter(setting -> setting.path().equals(path))
                .findFirst()
                .orElseThrow()
                .meaning();
    }
}
