package org.miscible.casefile.syntax;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.special.Erf;
import org.miscible.model.InputException;

/** The functions that a formula may call. */
public final class Functions {
    private Functions() {}

    public static final List<String> NAMES =
            List.of("abs sqrt exp log ln log10 sin cos tan asin acos atan sinh cosh tanh erf erfc floor ceil round sign"
                    .concat(" atan2 pow hypot mod min max if")
                    .split(" ", -1));

    static Formula call(String name, List<Formula> arguments) {
        int needed = switch (name) {
            case "if" -> 3;
            case "atan2", "pow", "hypot", "mod" -> 2;
            case "min", "max" -> Math.max(2, arguments.size());
            default -> 1;
        };
        if (arguments.size() != needed) {
            throw new InputException(name + "(...) takes " + needed + " argument" + (needed == 1 ? "" : "s") + ", not "
                    + arguments.size() + ".");
        }
        if (name.equals("if")) {
            return arguments.get(0).choose(arguments.get(1), arguments.get(2));
        }
        return needed == 1
                ? arguments.get(0).map(unary(name))
                : arguments.stream()
                        .reduce((a, b) -> a.combine(binary(name), b))
                        .orElseThrow();
    }

    private static DoubleUnaryOperator unary(String name) {
        return switch (name) {
            case "abs" -> Math::abs;
            case "sqrt" -> Math::sqrt;
            case "exp" -> Math::exp;
            case "log", "ln" -> Math::log;
            case "log10" -> Math::log10;
            case "sin" -> Math::sin;
            case "cos" -> Math::cos;
            case "tan" -> Math::tan;
            case "asin" -> Math::asin;
            case "acos" -> Math::acos;
            case "atan" -> Math::atan;
            case "sinh" -> Math::sinh;
            case "cosh" -> Math::cosh;
            case "tanh" -> Math::tanh;
            case "erf" -> Erf::erf;
            case "erfc" -> Erf::erfc;
            case "floor" -> Math::floor;
            case "ceil" -> Math::ceil;
            case "round" -> x -> Math.copySign(Math.floor(Math.abs(x) + 0.5), x);
            case "sign" -> Math::signum;
            default -> throw new IllegalArgumentException(name);
        };
    }

    private static DoubleBinaryOperator binary(String name) {
        return switch (name) {
            case "atan2" -> Math::atan2;
            case "pow" -> Math::pow;
            case "hypot" -> Math::hypot;
            case "mod" -> (a, b) -> a - b * Math.floor(a / b);
            case "min" -> Math::min;
            case "max" -> Math::max;
            default -> throw new IllegalArgumentException(name);
        };
    }
}
