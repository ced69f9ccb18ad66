package org.miscible.formats.gmsh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.miscible.formats.text.Numbers;

/**
 * The elements of one dimension, and the physical groups that they are in. A group answers to its number and its names,
 * in any letter case. Elements with the same nodes are one item: MSH 2 lists an element once for each of its groups.
 */
final class GmshGroups {
    private final MshFile msh;
    private final int dimension;

    /** For each listing: its element, its item, and the item's next listing or -1. */
    private final int[] element;

    private final int[] item;
    private final int[] next;

    /** The first listing of each item. */
    private final int[] first;

    /** Of the groups that have elements, ascending. */
    private final int[] numbers;

    private final MshIndex index;
    private final Map<List<Integer>, List<String>> namesOfOwners = new HashMap<>();

    GmshGroups(MshFile msh, int dimension) {
        this.msh = msh;
        this.dimension = dimension;
        int[] listed = msh.elements.ofDimension(dimension).toArray();
        element = listed;
        item = new int[listed.length];
        next = new int[listed.length];
        index = new MshIndex(listed.length, k -> msh.elements.key(listed[k]));
        int[] last = new int[listed.length];
        int[] firsts = new int[listed.length];
        int count = 0;
        for (int k = 0; k < listed.length; k++) {
            int earliest = index.add(k);
            if (earliest == k) {
                firsts[count] = k;
                item[k] = count++;
            } else {
                item[k] = item[earliest];
                next[last[earliest]] = k;
            }
            last[earliest] = k;
            next[k] = -1;
        }
        first = Arrays.copyOf(firsts, count);
        numbers = distinct(Arrays.stream(distinct(Arrays.stream(listed).map(msh.elements::owner)))
                .flatMap(owner -> Arrays.stream(msh.groups(owner)))
                .map(Math::abs));
    }

    int count() {
        return first.length;
    }

    /** The element that first lists an item. */
    int element(int ofItem) {
        return element[first[ofItem]];
    }

    /** The items that are listed again for another reason than a further group. */
    IntStream repeated() {
        return IntStream.range(0, count()).filter(i -> {
            if (next[first[i]] < 0 || msh.modern) {
                return next[first[i]] >= 0;
            }
            int[] groups = listings(i).map(this::owner).toArray();
            return Arrays.stream(groups).distinct().count() < groups.length;
        });
    }

    private IntStream listings(int ofItem) {
        return IntStream.iterate(first[ofItem], k -> k >= 0, k -> next[k]);
    }

    private int owner(int listing) {
        return msh.elements.owner(element[listing]);
    }

    /** All that the item with these ascending nodes answers to. Items that are listed alike share one list. */
    List<String> namesOf(long[] nodes) {
        int listing = index.find(nodes);
        return listing < 0
                ? List.of()
                : namesOfOwners.computeIfAbsent(
                        listings(item[listing]).mapToObj(this::owner).toList(),
                        owners -> owners.stream()
                                .distinct()
                                .flatMapToInt(owner -> Arrays.stream(msh.groups(owner)))
                                .mapToObj(signed -> namesOfGroup(Math.abs(signed)))
                                .flatMap(List::stream)
                                .distinct()
                                .toList());
    }

    /** Its names, then its number. */
    private List<String> namesOfGroup(int group) {
        List<String> names = new ArrayList<>(msh.groupNames.getOrDefault(new MshFile.Id(dimension, group), List.of()));
        names.addAll(msh.groupNames.getOrDefault(new MshFile.Id(MshFile.ANY_DIMENSION, group), List.of()));
        names.add(Integer.toString(group));
        return names;
    }

    /** Ascending, and without the boxes of {@link IntStream#distinct}. */
    private static int[] distinct(IntStream values) {
        int[] sorted = values.toArray();
        Arrays.sort(sorted);
        return IntStream.range(0, sorted.length)
                .filter(k -> k == 0 || sorted[k] != sorted[k - 1])
                .map(k -> sorted[k])
                .toArray();
    }

    SortedSet<String> names() {
        SortedSet<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        Arrays.stream(numbers).forEach(group -> names.addAll(namesOfGroup(group)));
        return names;
    }

    /** The numbers of the groups that answer to a name, ascending. */
    int[] answering(String name) {
        return Arrays.stream(numbers)
                .filter(group -> isAmong(name, namesOfGroup(group)))
                .toArray();
    }

    static boolean isAmong(String name, Collection<String> names) {
        return names.stream().anyMatch(name::equalsIgnoreCase);
    }

    /** The items of the groups that answer to a name. */
    BitSet items(String name) {
        int[] ascending = answering(name);
        BitSet items = new BitSet();
        boolean member = false;
        for (int k = 0; k < element.length && ascending.length > 0; k++) {
            if (k == 0 || owner(k) != owner(k - 1)) {
                member = false;
                for (int signed : msh.groups(owner(k))) {
                    member |= Arrays.binarySearch(ascending, Math.abs(signed)) >= 0;
                }
            }
            if (member) {
                items.set(item[k]);
            }
        }
        return items;
    }

    /** The groups that a name means, in words, if the file tells them apart and the name does not. Else none. */
    List<String> confused(String name) {
        int[] groups = answering(name);
        boolean alike = Arrays.stream(groups)
                        .mapToObj(group -> namesOfGroup(group).stream()
                                .filter(name::equalsIgnoreCase)
                                .findFirst()
                                .orElseThrow())
                        .distinct()
                        .count()
                == 1;
        boolean byNumber = Arrays.stream(groups).anyMatch(group -> name.equals(Integer.toString(group)));
        return groups.length < 2 || (alike && !byNumber)
                ? List.of()
                : Arrays.stream(groups).mapToObj(this::describe).toList();
    }

    private String describe(int group) {
        List<String> names = namesOfGroup(group);
        return group + (names.size() > 1 ? " (" + Numbers.quote(names.get(0)) + ")" : "");
    }
}
