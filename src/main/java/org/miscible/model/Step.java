package org.miscible.model;

/**
 * A step of the variable-step BDF family: c − cₙ = bdf2Coefficient · (cₙ − cₙ₋₁) + implicit · ∂c/∂t at the step's end.
 *
 * @param end the time at which it ends, in s
 * @param length in s; zero for a steady problem, whose amounts are those of one second
 * @param ratio its length over that of the step before; zero for the first, and after a jump
 * @param bdf2Coefficient ratio² / (1 + 2 ratio); zero for backward Euler
 */
public record Step(double end, double length, double ratio, double implicit, double bdf2Coefficient) {
    public static final Step STEADY = new Step(0, 0, 0, 1, 0);

    public static Step backwardEuler(double end, double length, double ratio) {
        return new Step(end, length, ratio, length, 0);
    }

    /** With no step before it, this is backward Euler. */
    public static Step bdf2(double end, double length, double ratio) {
        return new Step(end, length, ratio, length * (1 + ratio) / (1 + 2 * ratio), ratio * ratio / (1 + 2 * ratio));
    }

    public int order() {
        return bdf2Coefficient == 0 ? 1 : 2;
    }

    public boolean isSteady() {
        return length == 0;
    }

    /** What passes in this step, from the rate at its end and from what passed in the step before. */
    public double amount(double rate, double last) {
        return bdf2Coefficient == 0 ? implicit * rate : implicit * rate + bdf2Coefficient * last;
    }

    /** The factor of the storage term, in 1/s. */
    public double rate() {
        return isSteady() ? 0 : 1 / implicit;
    }
}
