package org.miscible.parallel;

import java.util.Arrays;

/** A {@link Halo} whose items (cells, matrix rows) are few enough to be numbered by ints. */
public final class Layout extends Halo {
    private final int[] start;
    private final int[][] ghosts;
    /** Takes the count that every subdomain owns, and for those of this rank, the ascending numbers of their ghosts. */
    public Layout(Subdomains subdomains, int[] owned, int[][] ghosts) {
        super(subdomains, owned, s -> Arrays.stream(ghosts[s]).asLongStream().toArray());
        this.ghosts = ghosts;
        start = starts(owned);
    }

    /** A layout with no ghosts. */
    public Layout(Subdomains subdomains, int[] owned) {
        this(subdomains, owned, new int[owned.length][0]);
    }

    /** The first number of each subdomain, and the total. */
    public static int[] starts(int[] owned) {
        int[] starts = new int[owned.length + 1];
        for (int s = 0; s < owned.length; s++) {
            starts[s + 1] = Sizes.of((long) starts[s] + owned[s]);
        }
        return starts;
    }

    public int total() {
        return start[start.length - 1];
    }

    /** The number of the first item that subdomain s owns. */
    public int first(int s) {
        return start[s];
    }

    /** The number of the item in a slot of subdomain s. */
    public int number(int s, int slot) {
        return slot < owned(s) ? start[s] + slot : ghosts[s][slot - owned(s)];
    }

    /** The slot of an item that subdomain s owns or has as a ghost. */
    public int slot(int s, int number) {
        return number >= start[s] && number < start[s + 1]
                ? number - start[s]
                : owned(s) + Arrays.binarySearch(ghosts[s], number);
    }

    /** Copies the owned items of every subdomain into one array, by number, on every rank. For small layouts. */
    public void allGather(double[][] x, double[] whole) {
        subdomains().forEach(s -> System.arraycopy(x[s], 0, whole, start[s], owned(s)));
        subdomains().share(whole, s -> start[s]);
    }

    /** Takes the owned items from an array that every rank has; ghosts are not set. */
    public void scatter(double[] whole, double[][] x) {
        subdomains().forEach(s -> System.arraycopy(whole, start[s], x[s], 0, owned(s)));
    }
}
