package org.miscible.formats.gis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;
import org.miscible.model.InputException;

/** What polygons cover, their edges included. They may overlap. Any thread may ask. */
public final class Area {
    private static final GeometryFactory FACTORY = new GeometryFactory();

    private final STRtree parts = new STRtree();
    private final double slack;

    /** Only the polygons that reach the mesh are checked and kept. {@code source} names them in messages. */
    public Area(List<List<double[]>> polygons, Extent mesh, String source) {
        slack = mesh.roundOff();
        for (List<double[]> rings : polygons) {
            if (Extent.of(rings).meets(mesh)) {
                Polygon polygon = polygon(rings);
                requireValid(polygon, source);
                Envelope reach = polygon.getEnvelopeInternal();
                reach.expandBy(slack);
                parts.insert(reach, new IndexedPointInAreaLocator(polygon));
            }
        }
        parts.build();
    }

    private static Polygon polygon(List<double[]> rings) {
        return FACTORY.createPolygon(
                ring(rings.get(0)), rings.stream().skip(1).map(Area::ring).toArray(LinearRing[]::new));
    }

    private static LinearRing ring(double[] xy) {
        CoordinateList ring = new CoordinateList();
        for (int k = 0; k < xy.length; k += 2) {
            ring.add(new Coordinate(xy[k], xy[k + 1]), false);
        }
        ring.closeRing();
        while (ring.size() < 4) {
            ring.add(ring.getCoordinate(0), true);
        }
        return FACTORY.createLinearRing(ring.toCoordinateArray());
    }

    /** Rings may touch, as those that are traced from pixels do. */
    private static void requireValid(Polygon polygon, String source) {
        IsValidOp check = new IsValidOp(polygon);
        check.setSelfTouchingRingFormingHoleValid(true);
        TopologyValidationError fault = check.getValidationError();
        if (fault == null || fault.getErrorType() == TopologyValidationError.DISCONNECTED_INTERIOR) {
            return;
        }
        String at = Extent.point(fault.getCoordinate().x, fault.getCoordinate().y);
        if (fault.getErrorType() == TopologyValidationError.TOO_FEW_POINTS
                || polygon.convexHull().getArea() == 0) {
            throw new InputException(source + " has an outline that encloses nothing, at " + at
                    + ". Give it three corners that do not lie on one line.");
        }
        boolean hole = fault.getErrorType() == TopologyValidationError.HOLE_OUTSIDE_SHELL
                || fault.getErrorType() == TopologyValidationError.NESTED_HOLES;
        throw new InputException(
                hole
                        ? source + " has a hole outside its polygon, at " + at + ". Make it a polygon of its own."
                        : source + " crosses itself at " + at + ". List the corners in their order around the edge.");
    }

    /** Sorts rings into polygons by which lies within which, since not every program winds them as it should. */
    static List<List<double[]>> nest(List<double[]> rings) {
        record Ring(double[] xy, Polygon filled, IndexedPointInAreaLocator locator, List<double[]> withHoles) {
            boolean holds(Ring other) {
                return filled.getEnvelopeInternal().covers(other.filled.getEnvelopeInternal())
                        && IntStream.range(0, other.xy.length / 2)
                                .mapToObj(k -> new Coordinate(other.xy[2 * k], other.xy[2 * k + 1]))
                                .allMatch(vertex -> locator.locate(vertex) != Location.EXTERIOR)
                        && locator.locate(other.filled.getInteriorPoint().getCoordinate()) != Location.EXTERIOR;
            }
        }
        List<Ring> largestFirst = rings.stream()
                .map(xy -> {
                    Polygon filled = polygon(List.of(xy));
                    return new Ring(xy, filled, new IndexedPointInAreaLocator(filled), new ArrayList<>());
                })
                .sorted(Comparator.comparingDouble(ring -> -ring.filled.getArea()))
                .toList();
        List<List<double[]>> polygons = new ArrayList<>();
        for (int k = 0; k < largestFirst.size(); k++) {
            Ring ring = largestFirst.get(k);
            int around = k - 1;
            while (around >= 0 && !largestFirst.get(around).holds(ring)) {
                around--;
            }
            // A ring within a hole is an island.
            boolean hole = around >= 0 && !largestFirst.get(around).withHoles.isEmpty();
            (hole ? largestFirst.get(around) : ring).withHoles.add(ring.xy);
            if (!hole) {
                polygons.add(ring.withHoles);
            }
        }
        return polygons;
    }

    /** Also true of a point that round-off has put just outside an edge. */
    public boolean covers(double x, double y) {
        for (Object part : parts.query(new Envelope(x, x, y, y))) {
            IndexedPointInAreaLocator locator = (IndexedPointInAreaLocator) part;
            if (locator.locate(new Coordinate(x, y)) != Location.EXTERIOR) {
                return true;
            }
            for (int corner = 0; corner < 4; corner++) {
                Coordinate near =
                        new Coordinate(x + (corner % 2 == 0 ? slack : -slack), y + (corner < 2 ? slack : -slack));
                if (locator.locate(near) != Location.EXTERIOR) {
                    return true;
                }
            }
        }
        return false;
    }
}
