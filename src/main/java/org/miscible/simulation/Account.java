package org.miscible.simulation;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.miscible.state.Field;
import org.miscible.state.StepRecord;

/** The record of one species. */
interface Account {
    /** Its observations are those of probes and exchanges, with the rates of water, and then those of {@link #stores}. */
    StepRecord record();

    /** The names of the observations of solute that does not flow. */
    Set<String> stores();

    /** The state's nodal values in the flowing water. */
    double[][] concentration();

    /** The same in the stagnant pores; null without such. */
    double @Nullable [][] stagnant();

    /** What users see of it, and what a restart needs that is stored beside that. */
    List<Field> fields();
}
