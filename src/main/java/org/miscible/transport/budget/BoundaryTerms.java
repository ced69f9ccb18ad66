package org.miscible.transport.budget;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.miscible.fem.CellMap;
import org.miscible.mesh.Mesh;
import org.miscible.model.Model;
import org.miscible.model.exchange.Exchange;
import org.miscible.model.field.PointFunction;
import org.miscible.transport.terms.BoundaryFaces;

/** What crosses the boundary, by the section that each face belongs to. These are a budget's first terms. */
final class BoundaryTerms {
    private static final int NONE = -1;

    final List<String> names = new ArrayList<>();

    private final Model model;
    private final CellBudget budget;

    /** By part of the boundary. Nothing crosses a part that has none. */
    private final int[] termOfPart;

    BoundaryTerms(Model model, CellBudget budget) {
        this.model = model;
        this.budget = budget;
        Mesh mesh = model.mesh();
        termOfPart = new int[mesh.wall() + 1];
        Arrays.fill(termOfPart, NONE);
        List<Exchange.OnFaces> sections = new ArrayList<>(model.exchanges().of(Exchange.OnFaces.class));
        sections.forEach(section -> termOf(section.name()));

        // A face counts once. Where sections overlap, the narrower has it.
        sections.sort(Comparator.comparingInt(section -> section.conditions().size()));
        for (Exchange.OnFaces section : sections) {
            for (int part : section.conditions().keySet()) {
                termOfPart[part] = termOfPart[part] == NONE ? termOf(section.name()) : termOfPart[part];
            }
        }
        if (model.prescribesVelocity()) {
            double[] crossed = budget.operator.domain.subdomains().sums(termOfPart.length, this::countCrossedFaces);
            for (int part = 0; part < termOfPart.length; part++) {
                if (termOfPart[part] == NONE && crossed[part] > 0) {
                    List<String> own = part == mesh.wall()
                            ? List.of("inactive")
                            : mesh.boundaryNames().get(part);
                    termOfPart[part] = termOf("boundary." + (own.isEmpty() ? "unnamed" : own.get(0)));
                }
            }
        }
    }

    private int termOf(String name) {
        if (!names.contains(name)) {
            names.add(name);
        }
        return names.indexOf(name);
    }

    /** By part, those that the prescribed velocity does not always run along. */
    private void countCrossedFaces(double[] counts, int s) {
        List<PointFunction> velocity = model.flow().velocity();
        BoundaryFaces faces = budget.terms.get(s).boundary;
        CellMap map = new CellMap(model.mesh());
        for (int f = 0; f < faces.count(); f++) {
            int j = budget.operator.domain.connections(s).position(faces.connection(f));
            map.moveTo(budget.operator.domain.patch(s).cell()[faces.cell(f)]);
            for (int p = 0; p < map.points(j) && counts[faces.part(f)] == 0; p++) {
                double[] normal = map.normal(map.point(j, p));
                for (int a = 0; a < velocity.size(); a++) {
                    counts[faces.part(f)] += normal[a] != 0 && !velocity.get(a).isZero() ? 1 : 0;
                }
            }
        }
    }

    /** Adds the water that crosses in so many seconds, and the solute that the cell budget has booked. */
    void add(double[] row, int s, double seconds) {
        BoundaryFaces faces = budget.terms.get(s).boundary;
        double[] outward = budget.operator.flow.outward()[s];
        for (int f = 0; f < faces.count(); f++) {
            int term = termOfPart[faces.part(f)];
            if (term != NONE) {
                int k = faces.connection(f);
                Amounts.add(row, term, Amounts.WATER, -seconds * outward[k]);
                Amounts.add(row, term, Amounts.SOLUTE, -budget.solute[s][budget.indexOf(k)]);
            }
        }
    }
}
