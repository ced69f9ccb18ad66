package org.miscible.cli.launch;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** What a JVM's options say of its heap, and the options that give another JVM a share of it. */
record HeapOptions(List<String> options) {
    private static final String PERCENTAGE = "-XX:MaxRAMPercentage=";

    /** The JVM's own default. */
    private static final double UNTOLD = 25;

    /** What JVMs with that default may take together. */
    private static final double TOGETHER = 85;

    static HeapOptions ofThisJvm(List<String> more) {
        List<String> own = ManagementFactory.getRuntimeMXBean().getInputArguments();
        return new HeapOptions(Stream.concat(own.stream(), more.stream()).toList());
    }

    /** Whether the user has given a size. That is each process's, and is not divided. */
    private boolean isFixed() {
        return options.stream().anyMatch(option -> option.startsWith("-Xmx") || option.startsWith("-XX:MaxHeapSize="));
    }

    private OptionalDouble percentage() {
        return options.stream()
                .filter(option -> option.matches(PERCENTAGE + "\\d+(\\.\\d*)?"))
                .mapToDouble(option -> Double.parseDouble(option.substring(PERCENTAGE.length())))
                .reduce((earlier, later) -> later);
    }

    /** How many of this JVM's workers, from 1 to {@code most}, get a share of at least so many bytes. */
    int fitting(int most, double bytes) {
        double together =
                (double) Runtime.getRuntime().maxMemory() * (percentage().isPresent() ? 1 : TOGETHER / UNTOLD);
        return isFixed() ? most : (int) Math.max(1, Math.min(most, together / bytes));
    }

    /** Options for a part of the memory. The property tells messages that so many processes share it. */
    List<String> share(double part, String property, int sharers) {
        if (isFixed() || part >= 1) {
            return List.of();
        }
        double own = Math.min(percentage().orElse(UNTOLD), part * percentage().orElse(TOGETHER));
        return List.of(String.format(Locale.ROOT, "%s%.6f", PERCENTAGE, own), "-D" + property + "=" + sharers);
    }
}
