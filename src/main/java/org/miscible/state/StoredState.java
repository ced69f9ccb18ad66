package org.miscible.state;

/** A sound state that a simulation can go on from. */
public interface StoredState {
    StepRecord record();

    /** Gives a field its stored values. False, and no change, if there are none or they are of another size. Collective. */
    boolean read(Field field);
}
