package org.miscible.formats.gis;

import java.util.List;
import java.util.Map;

/**
 * One thing on a map. A ring or a line is the x and y of its vertices in turn.
 *
 * @param polygons each is its outer ring, and then its holes
 * @param points how many single points it has
 */
public record Feature(
        Map<String, String> attributes, List<List<double[]>> polygons, List<double[]> lines, int points) {}
