package org.miscible.transport;

/**
 * A step of the variable-step BDF family: c − cₙ = memory · (cₙ − cₙ₋₁) + implicit · ∂c/∂t at the step's end.
 *
 * @param end the time at which it ends, in s
 * @param length in s; zero for a steady problem, whose amounts are those of one second
 * @param ratio the length over that of the step before, or zero for the first
 */
public record Step(double end, double length, double ratio, double implicit, double memory) {
    public static final Step STEADY = new Step(0, 0, 0, 1, 0);

    public static Step backwardEuler(double end, double length, double ratio) {
        return new Step(end, length, ratio, length, 0);
    }

    /** With no step before it, this is backward Euler. */
    public static Step bdf2(double end, double length, double ratio) {
        return new Step(end, length, ratio, length * (1 + ratio) / (1 + 2 * ratio), ratio * ratio / (1 + 2 * ratio));
    }

    public int order() {
        return memory == 0 ? 1 : 2;
    }

    public boolean isSteady() {
        return length == 0;
    }

    /** What passes in this step, from the rate at its end and from what passed in the step before. */
    double amount(double rate, double last) {
        return memory == 0 ? implicit * rate : implicit * rate + memory * last;
    }

    /** The factor of the storage term, in 1/s. */
    double rate() {
        return isSteady() ? 0 : 1 / implicit;
    }
}
