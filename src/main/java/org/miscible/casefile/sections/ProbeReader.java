package org.miscible.casefile.sections;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.miscible.casefile.fields.Geometry;
import org.miscible.casefile.fields.Points;
import org.miscible.casefile.keys.Keys;
import org.miscible.casefile.keys.Values;
import org.miscible.fem.Locator;
import org.miscible.model.Medium;
import org.miscible.model.Probe;

/** Reads the [probe.NAME] sections. */
final class ProbeReader {
    private ProbeReader() {}

    static Map<String, Probe> read(Values values, Geometry geometry, Medium medium) {
        Points points = new Points(geometry);
        Map<String, Probe> probes = new LinkedHashMap<>();
        for (String name : values.instances(Keys.PROBE).keySet()) {
            Values section = values.in(Keys.PROBE, name);
            double[] at = section.list(Keys.PROBE_AT);
            if (points.isPoint(section, Keys.PROBE_AT, at)) {
                List<Locator.Hit> hits = points.locator.find(Arrays.copyOf(at, 3));
                probes.put(name, Probe.at(hits));
                if (hits.isEmpty()) {
                    section.error(Keys.PROBE_AT, points.outside());
                }
            }
        }
        return probes;
    }
}
