package org.miscible.model;

import java.util.function.DoubleUnaryOperator;

/**
 * The mixture of two fluids, each given at its own concentration: viscosities in Pa s and densities in kg/m³. Gravity,
 * in m/s², pulls down the last axis.
 */
public record Fluid(
        double concentration0,
        double concentration1,
        double viscosity0,
        double viscosity1,
        Mixing mixing,
        double density0,
        double density1,
        double gravity) {

    /** In m/s². */
    public static final double STANDARD_GRAVITY = 9.80665;

    public enum Mixing {
        EXPONENTIAL,
        QUARTER_POWER,
        LINEAR
    }

    /** The concentration half way between the two fluids. */
    public double midpoint() {
        return (concentration0 + concentration1) / 2;
    }

    /** The share of fluid 1 at a concentration. */
    public double fraction(double c) {
        return (c - concentration0) / (concentration1 - concentration0);
    }

    /** Whether a concentration lies so far beyond fluid 1's that the laws of the mixture are guesses there. */
    public boolean isExtrapolatedAt(double c) {
        return dependsOnConcentration() && fraction(c) > 1.5;
    }

    /** μ(c). The laws that could turn negative hold the fraction within 0 and 1. */
    public DoubleUnaryOperator viscosity() {
        double logRatio = Math.log(viscosity1 / viscosity0);
        double rootRatio = Math.pow(viscosity0 / viscosity1, 0.25);
        return switch (mixing) {
            case EXPONENTIAL -> c -> viscosity0 * Math.exp(logRatio * fraction(c));
            case LINEAR -> c -> viscosity0 + (viscosity1 - viscosity0) * clampedFraction(c);
            case QUARTER_POWER ->
                c -> {
                    double root = 1 + (rootRatio - 1) * clampedFraction(c);
                    return viscosity0 / (root * root * root * root);
                };
        };
    }

    private double clampedFraction(double c) {
        return Math.max(0, Math.min(1, fraction(c)));
    }

    /** ρ₀g, in Pa/m. */
    public double weight() {
        return density0 * gravity;
    }

    /** The pressure of a metre of head, in Pa/m. Without gravity, as on a plan, standard gravity gives it. */
    public double headWeight() {
        return density0 * (gravity > 0 ? gravity : STANDARD_GRAVITY);
    }

    /** In m², of a hydraulic conductivity for fluid 0 in m/s. */
    public double permeability(double conductivity) {
        return conductivity * viscosity0 / headWeight();
    }

    /** At a height in a column of fluid of concentration c that stands up to a level. */
    public double pressure(double level, double height, double c) {
        return headWeight() * level - weight() * height + excessWeight(c) * (level - height);
    }

    /** That of fluid 0, for a pressure at a height. */
    public double head(double pressure, double height) {
        return (pressure + weight() * height) / headWeight();
    }

    /** (ρ(c) − ρ₀) g, in Pa/m. */
    public double excessWeight(double c) {
        return (density1 - density0) * gravity * fraction(c);
    }

    public boolean isBuoyant() {
        return density1 != density0 && gravity != 0;
    }

    public boolean dependsOnConcentration() {
        return viscosity0 != viscosity1 || isBuoyant();
    }
}
