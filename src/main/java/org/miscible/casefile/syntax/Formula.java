package org.miscible.casefile.syntax;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.miscible.model.InputException;
import org.miscible.model.field.PointFunction;

/**
 * A parsed formula. Parts without variables are folded into constants.
 *
 * @param depth of its tree, which evaluation recurses through
 */
public record Formula(PointFunction function, boolean usesSpace, boolean usesTime, int depth) implements PointFunction {
    /** Deeper formulas would overflow the stack. */
    static final int DEEPEST = 1000;

    public Formula {
        if (depth > DEEPEST) {
            throw new InputException("the formula chains more than the limit of " + DEEPEST
                    + " operations. Use file(...) for tabulated values.");
        }
    }

    public static Formula constant(double value) {
        return new Formula(new PointFunction.Constant(value), false, false, 0);
    }

    /** A function that evaluates the given operands. */
    static Formula of(PointFunction function, Formula... operands) {
        boolean space = false;
        boolean time = false;
        int depth = 0;
        for (Formula operand : operands) {
            space |= operand.usesSpace;
            time |= operand.usesTime;
            depth = Math.max(depth, operand.depth);
        }
        return space || time ? new Formula(function, space, time, depth + 1) : constant(function.at(0, 0, 0, 0));
    }

    Formula map(DoubleUnaryOperator operator) {
        PointFunction a = function;
        return of((x, y, z, t) -> operator.applyAsDouble(a.at(x, y, z, t)), this);
    }

    Formula combine(DoubleBinaryOperator operator, Formula other) {
        PointFunction a = function;
        if (other.isConstant()) {
            double value = other.value();
            return of((x, y, z, t) -> operator.applyAsDouble(a.at(x, y, z, t), value), this, other);
        }
        PointFunction b = other.function;
        return of((x, y, z, t) -> operator.applyAsDouble(a.at(x, y, z, t), b.at(x, y, z, t)), this, other);
    }

    /** Evaluates only the branch that this condition selects. */
    Formula choose(Formula ifTrue, Formula ifFalse) {
        PointFunction a = function;
        PointFunction b = ifTrue.function;
        PointFunction c = ifFalse.function;
        return of((x, y, z, t) -> a.at(x, y, z, t) != 0 ? b.at(x, y, z, t) : c.at(x, y, z, t), this, ifTrue, ifFalse);
    }

    public boolean isConstant() {
        return !usesSpace && !usesTime;
    }

    /** Of a constant. */
    public double value() {
        return function.at(0, 0, 0, 0);
    }

    @Override
    public double at(double x, double y, double z, double t) {
        return function.at(x, y, z, t);
    }

    @Override
    public boolean variesInTime() {
        return usesTime;
    }

    @Override
    public boolean isZero() {
        return function.isZero();
    }
}
