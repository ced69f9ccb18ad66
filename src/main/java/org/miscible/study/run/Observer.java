package org.miscible.study.run;

import org.miscible.casefile.Case;
import org.miscible.state.StepRecord;

/** Follows a command, and may ask it to stop. */
public interface Observer {
    /** A run is about to take so many steps. If they adapt, that tells only whether there are any. */
    default void started(Case study, StepRecord from, long steps) {}

    /** {@code stepsLeft} is an estimate if steps adapt. */
    default void stepped(StepRecord record, long stepsLeft) {}

    /** The run has ended, in whatever way. */
    default void ended() {}

    default void warn(String message) {}

    /** Something that the user may want to know, and that is no cause for doubt. */
    default void note(String message) {}

    /** Asked between steps: true interrupts the run. */
    default boolean wantsStop() {
        return false;
    }

    /** Asked between steps, in a run of one rank: true ends it as a limit of steps does. */
    default boolean hasEnough() {
        return false;
    }

    /** This many of the members that a command runs have finished or failed. */
    default void membersSettled(int settled, int members) {}
}
