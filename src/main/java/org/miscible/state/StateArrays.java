package org.miscible.state;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.domain.Domain;

/** Gathers declared fields on the root, and scatters them from whole arrays. */
public final class StateArrays {
    private final Map<String, double[]> byName = new LinkedHashMap<>();
    private final Domain domain;

    public StateArrays(Domain domain) {
        this.domain = domain;
    }

    private double[] get(String name, int length, double filler) {
        int needed = domain.subdomains().ranks().isRoot() ? length : 0;
        double[] values = byName.get(name);
        if (values == null || values.length != needed) {
            values = new double[needed];
            Arrays.fill(values, filler);
            byName.put(name, values);
        }
        return values;
    }

    public State gather(StepRecord record, List<Field> fields) {
        Mesh mesh = domain.mesh();
        for (Field field : fields) {
            if (field instanceof Field.Scalars scalars) {
                byName.put(field.name(), scalars.get().get());
            } else if (field instanceof Field.Unknowns unknowns) {
                unknowns.layout()
                        .gather(
                                unknowns.vector(),
                                get(field.name(), unknowns.layout().total(), 0));
            } else if (field instanceof Field.OnMesh on) {
                boolean faces = on.place() == Field.Place.FACE;
                double[][] vector = on.values() instanceof Field.Vector v
                        ? v.arrays()
                        : domain.subdomains().arrays(s -> {
                            double[] values = new double
                                    [faces
                                            ? domain.patch(s).face().length
                                            : domain.patch(s).owned() * on.width()];
                            Arrays.setAll(values, k -> on.values().at(s, k));
                            return values;
                        });
                double[] whole = get(on.name(), length(on), on.filler());
                if (faces) {
                    domain.gatherFaces(vector, whole);
                } else {
                    domain.gather(vector, on.width(), whole);
                }
                if (on.place() == Field.Place.NODE
                        && domain.subdomains().ranks().isRoot()) {
                    mesh.swapNodeOrder(whole, on.filler());
                }
            }
        }
        return new State(record, mesh.shape().nodes(), byName);
    }

    private int length(Field.OnMesh field) {
        return field.place() == Field.Place.FACE
                ? domain.mesh().faceCount()
                : domain.mesh().cellCount() * field.width();
    }

    public StoredState stored(State state) {
        return new StoredState() {
            @Override
            public StepRecord record() {
                return state.record();
            }

            @Override
            public boolean read(Field field) {
                double[] values = state.arrays().get(field.name());
                if (values == null) {
                    return false;
                } else if (field instanceof Field.Scalars scalars) {
                    scalars.set().accept(values);
                } else if (field instanceof Field.Unknowns unknowns
                        && values.length == unknowns.layout().total()) {
                    unknowns.layout().scatter(values, unknowns.vector());
                } else if (field instanceof Field.OnMesh on
                        && values.length == length(on)
                        && on.values() instanceof Field.Vector v) {
                    switch (on.place()) {
                        case FACE -> domain.scatterFaces(values, v.arrays());
                        case CELL -> domain.scatter(values, on.width(), v.arrays());
                        case NODE -> domain.scatter(state.nodalValues(domain.mesh()), on.width(), v.arrays());
                    }
                } else {
                    return false;
                }
                return true;
            }
        };
    }
}
