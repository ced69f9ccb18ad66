package org.miscible.flow.darcy.assembly;

import java.util.Arrays;

/**
 * A walk along all grid lines of a subdomain, each in the direction of its axis. Every step is a face. A gap, which is a face
 * that conducts nothing, leads to the start of each line. More gaps pad the walk to two halves that share no line.
 *
 * @param to the pressure slot that each step reaches
 * @param gaps the steps that are gaps
 */
record LinePath(int[] to, int[] gaps) {
    /**
     * @param end for each side of each cell, the slot beyond it, or a negative number if its flux is given
     * @param step is given the step of each side that has one
     */
    static LinePath through(int[] end, int sides, int[] step) {
        int cells = end.length / sides;
        int lines = 0;
        int steps = 0;
        int longest = 0;
        int[] starts = new int[end.length / 2];
        for (int low = 0; low < sides; low += 2) {
            for (int k = low; k < end.length; k += sides) {
                if (end[k] < 0 || end[k] >= cells) {
                    int length = length(end, sides, k);
                    starts[lines++] = k;
                    steps += length;
                    longest = Math.max(longest, length);
                }
            }
        }
        int half = (steps + longest + 1) / 2;
        int[] to = new int[2 * half];
        int[] gaps = new int[lines + 2 * half - steps];
        int f = 0;
        int gap = 0;
        for (int line = 0; line < lines; line++) {
            if (f < half && f + length(end, sides, starts[line]) > half) {
                while (f < half) {
                    gaps[gap++] = f++;
                }
            }
            gaps[gap++] = f;
            f = walk(end, sides, starts[line], f, to, step);
        }
        while (f < to.length) {
            gaps[gap++] = f++;
        }
        return new LinePath(to, Arrays.copyOf(gaps, gap));
    }

    /** The steps of the line that starts at a low side, its gap included. */
    private static int length(int[] end, int sides, int start) {
        int length = end[start] < 0 ? 1 : 2;
        int low = start % sides;
        int next = end[start + 1];
        for (int cells = end.length / sides; next >= 0 && next < cells; next = end[next * sides + low + 1]) {
            length++;
        }
        return next < 0 ? length : length + 1;
    }

    /** Takes those steps from step f on, and returns the next. */
    private static int walk(int[] end, int sides, int start, int f, int[] to, int[] step) {
        int low = start % sides;
        if (end[start] >= 0) {
            to[f++] = end[start];
            step[start] = f;
        }
        to[f++] = start / sides;
        for (int k = start, cells = end.length / sides; end[k + 1] >= 0; ) {
            int next = end[k + 1];
            step[k + 1] = f;
            to[f++] = next;
            if (next >= cells) {
                break;
            }
            k = next * sides + low;
            step[k] = f - 1;
        }
        return f;
    }
}
