package org.miscible.state;

import java.util.function.Predicate;

/** A sound state that a simulation can go on from. */
public record StoredState(StepRecord record, Predicate<Field> reader) {

    /** Gives a field its stored values. False, and no change, if there are none or they are of another size. Collective. */
    public boolean read(Field field) {
        return reader.test(field);
    }
}
