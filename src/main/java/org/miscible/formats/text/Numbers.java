package org.miscible.formats.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.OptionalDouble;

/** Reads numbers the same way in every locale. */
public final class Numbers {
    private Numbers() {}

    /** A decimal number, with E or Fortran's D before its exponent; also NaN and infinity, for the caller to refuse. */
    public static OptionalDouble parse(String token) {
        boolean plain = !token.isEmpty();
        for (int i = 0; i < token.length() && plain; i++) {
            char c = token.charAt(i);
            boolean last = i == token.length() - 1;
            plain = (c >= '0' && c <= '9') || c == '.' || (!last && "+-eEdD".indexOf(c) >= 0);
        }
        if (!plain) {
            return switch (token.toLowerCase(Locale.ROOT)) {
                case "nan", "-nan" -> OptionalDouble.of(Double.NaN);
                case "inf", "+inf", "infinity" -> OptionalDouble.of(Double.POSITIVE_INFINITY);
                case "-inf", "-infinity" -> OptionalDouble.of(Double.NEGATIVE_INFINITY);
                default -> OptionalDouble.empty();
            };
        }
        try {
            return OptionalDouble.of(Double.parseDouble(token.replace('d', 'e').replace('D', 'e')));
        } catch (NumberFormatException e) {
            return OptionalDouble.empty();
        }
    }

    /** Six digits at most, for messages and tables. */
    public static String brief(double value) {
        return brief(value, 6);
    }

    public static String brief(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "NaN" : value > 0 ? "inf" : "-inf";
        }
        BigDecimal rounded =
                new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        return exponent >= -3 && exponent < 7
                ? rounded.toPlainString()
                : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    }

    /** A user's text, cut to a length that fits in a message. */
    public static String quote(String text) {
        return "'" + (text.length() > 60 ? text.substring(0, 57) + "..." : text) + "'";
    }
}
