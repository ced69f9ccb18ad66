package org.miscible.transport.budget;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.miscible.model.Model;
import org.miscible.model.Step;
import org.miscible.model.chemistry.Reaction;
import org.miscible.parallel.Subdomains;
import org.miscible.state.Field;
import org.miscible.transport.local.LocalTerms;

/** The amounts of a solute's local terms in the last step: decay, ingrowth, and then each reaction that has a rate. */
final class LocalBudget {
    private static final int DECAYED = 0;
    private static final int GROWN = 1;
    private static final int REACTIONS = 2;

    private final List<LocalTerms> locals;
    private final Subdomains subdomains;
    private final List<Reaction> reactions;
    private final int species;

    /** As gains. */
    private double[] amounts;

    LocalBudget(Model model, List<LocalTerms> locals, Subdomains subdomains) {
        this.locals = locals;
        this.subdomains = subdomains;
        reactions = model.chemistry().kinetic();
        species = model.speciesNumber();
        amounts = new double[REACTIONS + reactions.size()];
    }

    /** The names of the reactions that change the solute. */
    Stream<String> terms() {
        return reactions.stream()
                .filter(reaction -> reaction.change()[species] != 0)
                .map(Reaction::name);
    }

    /** Collective. Adds a step's amounts to a row. Ingrowth is what comes in by decay. */
    void book(Step step, double[] row, int decay, ToIntFunction<String> termOf) {
        double[] rates = subdomains.sums(amounts.length, (own, s) -> {
            LocalTerms local = locals.get(s);
            own[DECAYED] = -local.decay();
            own[GROWN] = local.ingrowth();
            for (int j = 0; j < reactions.size(); j++) {
                own[REACTIONS + j] = reactions.get(j).change()[species] * local.extents[j];
            }
        });
        for (int k = 0; k < amounts.length; k++) {
            amounts[k] = step.amount(rates[k], amounts[k]);
            if (amounts[k] != 0 && k < REACTIONS) {
                Amounts.addOnSide(row, decay, Amounts.SOLUTE, k == GROWN, amounts[k]);
            } else if (amounts[k] != 0) {
                Amounts.add(row, termOf.applyAsInt(reactions.get(k - REACTIONS).name()), Amounts.SOLUTE, amounts[k]);
            }
        }
    }

    /** What came in if the sign is 1, or went out if -1. */
    double moved(int sign) {
        return sign * amounts[sign > 0 ? GROWN : DECAYED]
                + Arrays.stream(amounts, REACTIONS, amounts.length)
                        .map(amount -> Math.max(0, sign * amount))
                        .sum();
    }

    /** Its name tells which reactions it is for, so that a restart with others lacks it. */
    Field field(String start) {
        int signature = reactions.stream()
                .map(reaction -> reaction.name() + Arrays.toString(reaction.change()))
                .toList()
                .hashCode();
        return new Field.Scalars(
                start + Integer.toHexString(signature), () -> amounts, stored -> amounts = stored.clone());
    }
}
