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
import java.util.stream.Stream;
import org.miscible.formats.text.Numbers;

/**
 * The elements of one dimension, and the physical groups that they are in. A group answers to its number and its names,
 * in any letter case. Elements with the same nodes are one item: MSH 2 lists an element once for each of its groups.
 */
final class PhysicalGroups {
    /** Gmsh's word for a group of this dimension. */
    final String kind;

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

    private final KeyIndex index;
    private final Map<List<Integer>, List<String>> namesOfOwners = new HashMap<>();

    PhysicalGroups(MshFile msh, int dimension) {
        this.msh = msh;
        this.dimension = dimension;
        kind = List.of("point", "curve", "surface", "volume").get(dimension);
        List<MshType> types = msh.elements().types();
        element = IntStream.range(0, types.size())
                .filter(e -> types.get(e).dimension == dimension)
                .toArray();
        index = new KeyIndex(element.length, k -> msh.elements().key(element[k]));
        int[] earliest = IntStream.range(0, element.length).map(index::add).toArray();
        first = IntStream.range(0, element.length).filter(k -> earliest[k] == k).toArray();
        item = Arrays.stream(earliest).map(k -> Arrays.binarySearch(first, k)).toArray();
        next = new int[element.length];
        Arrays.fill(next, -1);
        for (int k = element.length - 1; k >= 0; k--) {
            if (earliest[k] != k) {
                next[k] = next[earliest[k]];
                next[earliest[k]] = k;
            }
        }
        IntStream owners =
                IntStream.range(0, element.length).map(this::owner).sorted().distinct();
        numbers = owners.flatMap(this::groupsOf).sorted().distinct().toArray();
    }

    int count() {
        return first.length;
    }

    /** The element that first lists an item. */
    int element(int ofItem) {
        return element[first[ofItem]];
    }

    /** The tag of that element. */
    long tag(int ofItem) {
        return msh.elements().tags()[element(ofItem)];
    }

    /** The items that are listed again for another reason than a further group. */
    IntStream repeated() {
        return IntStream.range(0, count())
                .filter(i -> next[first[i]] >= 0)
                .filter(i -> msh.version4()
                        || listings(i).map(this::owner).distinct().count()
                                < listings(i).count());
    }

    private IntStream listings(int ofItem) {
        return IntStream.iterate(first[ofItem], k -> k >= 0, k -> next[k]);
    }

    private int owner(int listing) {
        return msh.elements().owners()[element[listing]];
    }

    private IntStream groupsOf(int owner) {
        return Arrays.stream(msh.groups().apply(owner)).map(Math::abs);
    }

    /** All that the item with these ascending nodes answers to. Items that are listed alike share one list. */
    List<String> namesOf(long[] nodes) {
        int listing = index.find(nodes);
        if (listing < 0) {
            return List.of();
        }
        List<Integer> owners = listings(item[listing]).mapToObj(this::owner).toList();
        return namesOfOwners.computeIfAbsent(
                owners,
                key -> owners.stream()
                        .distinct()
                        .flatMapToInt(this::groupsOf)
                        .mapToObj(this::namesOfGroup)
                        .flatMap(List::stream)
                        .distinct()
                        .toList());
    }

    /** Its names, then its number. */
    private List<String> namesOfGroup(int group) {
        List<String> names =
                new ArrayList<>(msh.groupNames().getOrDefault(new MshFile.DimTag(dimension, group), List.of()));
        names.addAll(msh.groupNames().getOrDefault(new MshFile.DimTag(MshFile.ANY_DIMENSION, group), List.of()));
        names.add(Integer.toString(group));
        return names;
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
                member = groupsOf(owner(k)).anyMatch(group -> Arrays.binarySearch(ascending, group) >= 0);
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
        Stream<String> spellings = Arrays.stream(groups)
                .boxed()
                .flatMap(group -> namesOfGroup(group).stream()
                        .filter(name::equalsIgnoreCase)
                        .limit(1));
        boolean alike = spellings.distinct().count() == 1;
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
