package org.miscible.study.compare;

import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.miscible.casefile.Case;
import org.miscible.casefile.Variation;
import org.miscible.fem.Transfer;
import org.miscible.formats.text.Numbers;
import org.miscible.model.InputException;
import org.miscible.model.Model;
import org.miscible.model.settings.Scheme;
import org.miscible.report.FinestMesh;

/** The cases of a comparison, read and found comparable, in the order of its plan. */
public final class Variants {
    static final String BOUNDS = "transport.bounds";
    static final String SOLVER = "transport.solver";
    static final List<String> METHODS = List.of("vi-conservative", "vi", "clip", "none");
    static final List<String> SOLVERS = List.of("auto", "reduced-space", "semismooth", "trust-region");

    final ComparisonPlan plan;
    final List<Case> cases;
    final FinestMesh finest;

    Variants(ComparisonPlan plan, List<Case> cases) {
        this.plan = plan;
        this.cases = cases;
        for (int v = 1; v < cases.size(); v++) {
            requireAlike(v);
        }
        finest = new FinestMesh(cases.stream().map(Case::model).toList());
        for (int v = 0; v < cases.size(); v++) {
            if (!Transfer.overlap(model(v).mesh(), finest.model().mesh())) {
                throw refusal(v, finest.index(), "their meshes have no rock in common");
            }
        }
    }

    /** With no methods, all that suit the case. */
    public static Variants ofBounds(Path caseFile, List<String> overrides, List<String> methods) {
        Variation variation = new Variation("--bounds", BOUNDS, methods);
        if (methods.isEmpty()) {
            return ofBounds(caseFile, overrides, methodsFor(defaults(caseFile, overrides, variation)));
        }
        return read(caseFile, overrides, variation, (value, study) -> study.word(BOUNDS));
    }

    /** With no solvers, all that suit the case. */
    public static Variants ofSolvers(Path caseFile, List<String> overrides, List<String> solvers) {
        Variation variation = new Variation("--solvers", SOLVER, solvers);
        if (solvers.isEmpty()) {
            return ofSolvers(caseFile, overrides, solversFor(defaults(caseFile, overrides, variation)));
        }
        Variants variants = read(caseFile, overrides, variation, (value, study) -> study.word(SOLVER));
        if (!variants.model(0).transport().bounds().solvesInequality()) {
            throw new InputException(
                    "the solvers differ only in how they keep the bounds. Add --set transport.bounds=vi.");
        }
        return variants;
    }

    static List<String> methodsFor(Model model) {
        return METHODS.subList(model.transport().scheme().kind() == Scheme.Kind.DG ? 0 : 1, METHODS.size());
    }

    static List<String> solversFor(Model model) {
        return SOLVERS.subList(0, model.isSymmetric() ? 4 : 3);
    }

    /** From KEY=A,B,... */
    public static Variants ofValues(Path caseFile, List<String> overrides, String assignment) {
        Variation variation = Variation.parse(assignment);
        return read(caseFile, overrides, variation, (value, study) -> value.isEmpty() ? "\"\"" : value);
    }

    /** The case as given, and with its cells and steps halved up to so many times. */
    public static Variants ofLevels(Path caseFile, List<String> overrides, int halvings) {
        List<Case> levels = Levels.read(caseFile, overrides, halvings);
        List<String> labels =
                IntStream.rangeClosed(0, halvings).mapToObj(k -> "level-" + k).toList();
        return new Variants(plan(caseFile, "", labels, false), levels);
    }

    private static Model defaults(Path caseFile, List<String> overrides, Variation variation) {
        return variation.read(caseFile, overrides, "").model();
    }

    private static Variants read(
            Path caseFile, List<String> overrides, Variation variation, BiFunction<String, Case, String> label) {
        Map<String, Case> cases = new LinkedHashMap<>();
        for (String value : variation.values()) {
            Case study = variation.read(caseFile, overrides, value);
            if (cases.put(label.apply(value, study), study) != null) {
                throw new InputException(value + " is named twice. Name each once.");
            }
        }
        boolean solvers = variation.option().equals("--solvers");
        return new Variants(plan(caseFile, variation.key(), cases.keySet(), solvers), List.copyOf(cases.values()));
    }

    private static ComparisonPlan plan(Path caseFile, String key, Collection<String> labels, boolean solvers) {
        return new ComparisonPlan(
                key, ComparisonPlan.variantsOf(labels), Case.nameOf(caseFile), solvers, false, List.of());
    }

    Model model(int variant) {
        return cases.get(variant).model();
    }

    String label(int variant) {
        return plan.variants().get(variant).label();
    }

    private void requireAlike(int variant) {
        int axes = model(variant).mesh().axes();
        int first = model(0).mesh().axes();
        if (axes != first) {
            throw refusal(
                    variant, 0, "one is " + Math.min(axes, first) + "D and the other " + Math.max(axes, first) + "D");
        }
        if ((model(variant).timing() == null) != (model(0).timing() == null)) {
            throw refusal(variant, 0, "one is steady and the other transient");
        }
        if (!model(variant).chemistry().names().equals(model(0).chemistry().names())) {
            throw refusal(variant, 0, "they have different species");
        }
    }

    private InputException refusal(int variant, int other, String reason) {
        return new InputException(Numbers.quote(label(variant)) + " cannot be compared with "
                + Numbers.quote(label(other)) + ": " + reason + ". Run each by itself, with 'miscible run --set'.");
    }
}
