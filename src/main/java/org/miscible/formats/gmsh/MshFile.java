package org.miscible.formats.gmsh;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.text.Numbers;
import org.miscible.formats.text.TextFile;

/** The nodes, elements and physical groups of a Gmsh file: MSH 2 or 4.1, text or binary. Sections may repeat, and add up. */
final class MshFile {
    /** An entity or a physical group. */
    record Id(int dimension, int number) {}

    /** The dimension of a name in MSH 2.0, which gives none. */
    static final int ANY_DIMENSION = -1;

    private static final int[] NONE = {};

    final MshNodes nodes = new MshNodes();
    final MshElements elements = new MshElements();

    /** The names of each group, the latest first. */
    final Map<Id, List<String>> groupNames = new LinkedHashMap<>();

    /** One of each kind: where the file contradicts itself harmlessly, and where it shows that elements are lost. */
    final Map<String, String> notes = new LinkedHashMap<>();

    final Map<String, String> losses = new LinkedHashMap<>();

    /** True for version 4.1. */
    final boolean modern;

    private final MshInput in;
    private final Map<Id, int[]> groupsOfEntity = new HashMap<>();

    /** The entities that have elements, and the place of each among them. */
    private final List<Id> entities = new ArrayList<>();

    private final Map<Id, Integer> ownerOfEntity = new HashMap<>();

    private final Set<Integer> partitions = new HashSet<>();
    private long statedPartitions;
    private final long[] corners = new long[MshType.HEXAHEDRON.nodes];

    /** Set by a later header of another format. Results may be appended in one, but no more of the mesh. */
    private @Nullable String otherFormat;

    MshFile(Path file, byte[] content) {
        String start = new String(content, 0, Math.min(content.length, 64), StandardCharsets.ISO_8859_1);
        boolean raw = start.stripLeading().matches("(?s)\\$[A-Z].*")
                && IntStream.range(0, content.length).anyMatch(i -> content[i] == 0);
        in = new MshInput(file, raw ? content : TextFile.decode(file, content).getBytes(StandardCharsets.UTF_8));
        modern = readFormat();
        for (String word = in.word(); !word.isEmpty(); word = in.word()) {
            if (!word.startsWith("$")) {
                throw in.error("expected a section such as $Nodes, but found " + Numbers.quote(word) + ".");
            }
            in.line();
            in.endSection(word.substring(1), !readSection(word.substring(1)));
        }
        checkEntities(file);
    }

    /** The numbers of an element's physical groups, perhaps with a sign. Its owner is a group in MSH 2, and an entity in 4.1. */
    int[] groups(int owner) {
        return modern ? groupsOfEntity.getOrDefault(entities.get(owner), NONE) : owner == 0 ? NONE : new int[] {owner};
    }

    private boolean readFormat() {
        String first = in.word();
        while (first.equals("$Comments")) {
            in.endSection("Comments", true);
            first = in.word();
        }
        if (!first.equals("$MeshFormat")) {
            throw in.error("this is not a Gmsh mesh: it does not start with $MeshFormat. Make one with"
                    + " 'gmsh -2 model.geo' or 'gmsh -3 model.geo'.");
        }
        String word = in.word();
        int version = major(word);
        if (version == 0) {
            throw in.error("MSH version " + Numbers.quote(word) + " is not supported. Save with gmsh -format msh41.");
        }
        boolean binary = in.textInteger() == 1;
        long size = in.textInteger();
        if (binary) {
            if (size != Long.BYTES && (size != Integer.BYTES || version == 2)) {
                throw in.error("a data size of " + size + " bytes is not supported. Save the mesh as text.");
            }
            in.startBinary((int) size);
        }
        in.endSection("MeshFormat", false);
        return version == 4;
    }

    /** 2 or 4, and 0 for a version that is not read. Gmsh takes it as a number, and reads all from 2 to below 3 alike. */
    private static int major(String word) {
        double version = Numbers.parse(word).orElse(0);
        return version == 4.1 ? 4 : version >= 2 && version < 3 ? 2 : 0;
    }

    /** False if the rest of the section is to be skipped. */
    private boolean readSection(String name) {
        if (otherFormat != null && name.matches("Nodes|Elements|(Partitioned)?Entities")) {
            throw in.error("the mesh goes on in another format, " + Numbers.quote(otherFormat)
                    + ". If the file was joined from several, merge them in Gmsh instead.");
        }
        switch (name) {
            case "PhysicalNames" -> readNames();
            case "Entities" -> readEntities(false);
            case "PartitionedEntities" -> readEntities(true);
            case "Nodes" -> {
                if (modern) {
                    readBlocks("nodes", nodes.count(), this::readNodeBlock, nodes::tag);
                } else {
                    readNodeList();
                }
            }
            case "Elements" -> {
                if (modern) {
                    readBlocks("elements", elements.count(), this::readElementBlock, elements::tag);
                } else {
                    readElementList();
                }
            }
            case "ParametricNodes" -> throw in.error("parametric nodes of MSH 2 are not supported. Save without them.");
            case "MeshFormat" -> {
                String version = in.word();
                String type = in.word();
                boolean same = major(version) == (modern ? 4 : 2) && type.equals("1") == in.isBinary();
                otherFormat = same ? null : version + " " + type;
                return false;
            }
            case "Periodic" -> {
                notes.put(name, in.file() + " has periodic faces. Miscible treats them as ordinary boundaries.");
                return false;
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private void readNames() {
        for (int k = in.count(in.textInteger()); k > 0; k--) {
            int first = in.narrow(in.textInteger());
            Id group = in.isAtQuote()
                    ? new Id(ANY_DIMENSION, Math.abs(first))
                    : new Id(first, Math.abs(in.narrow(in.textInteger())));
            String name = in.line();
            int from = name.startsWith("\"") ? 1 : 0;
            int to = name.length() > from && name.endsWith("\"") ? name.length() - 1 : name.length();
            groupNames.computeIfAbsent(group, key -> new ArrayList<>(1)).add(0, name.substring(from, to));
        }
    }

    private void readEntities(boolean partitioned) {
        if (partitioned) {
            statedPartitions = in.size();
            integers(2L * in.count(in.size()));
        }
        long[] counts = {in.size(), in.size(), in.size(), in.size()};
        for (int dimension = 0; dimension < 4; dimension++) {
            for (int k = in.count(counts[dimension]); k > 0; k--) {
                int tag = in.integer();
                int parentDimension = partitioned ? in.integer() : dimension;
                if (partitioned) {
                    in.integer();
                    int[] sharing = integers(in.size());
                    if (sharing.length == 1) {
                        partitions.add(sharing[0]);
                    }
                }
                for (int coordinate = 0; coordinate < (dimension == 0 ? 3 : 6); coordinate++) {
                    in.real();
                }
                int[] groups = integers(in.size());
                // A cut between partitions inherits the groups of the volume or surface that it runs through.
                addEntity(new Id(dimension, tag), parentDimension == dimension ? groups : NONE);
                integers(dimension == 0 ? 0 : in.size());
            }
        }
    }

    private void addEntity(Id entity, int[] groups) {
        int[] earlier = groupsOfEntity.put(entity, groups);
        if (earlier != null && !Arrays.equals(earlier, groups)) {
            note("entity", describe(entity) + " is defined again, in other physical groups. The later ones hold.");
        }
    }

    private static String describe(Id entity) {
        return "entity " + entity.number + " of dimension " + entity.dimension;
    }

    private void note(String kind, String message) {
        notes.computeIfAbsent(kind, key -> in.place() + ": " + message);
    }

    private void checkEntities(Path file) {
        if (groupsOfEntity.values().stream().anyMatch(groups -> groups.length > 0)) {
            entities.stream()
                    .filter(entity -> !groupsOfEntity.containsKey(entity))
                    .findFirst()
                    .ifPresent(entity -> notes.put(
                            "undefined",
                            file + " has elements of " + describe(entity)
                                    + ", which it does not define. They belong to no physical group."));
        }
        if (partitions.size() < statedPartitions) {
            notes.put(
                    "partitions",
                    file + " holds only " + partitions.size() + " of the mesh's " + statedPartitions
                            + " partitions. For the whole domain, save the mesh as one file.");
        }
    }

    private int[] integers(long count) {
        int[] values = new int[in.count(count)];
        Arrays.setAll(values, k -> in.integer());
        return values;
    }

    /** Reads a section of MSH 4.1, whose items are numbered from {@code first}, and holds it to its header. */
    private void readBlocks(String items, int first, IntSupplier block, IntToLongFunction tag) {
        int count = in.count(in.size());
        int stated = in.count(in.size());
        long lowest = in.size();
        long highest = in.size();
        int found = 0;
        for (; count > 0; count--) {
            found += block.getAsInt();
        }
        if (found != stated) {
            String mismatch = "the section says that it has " + stated + " " + items + ", but has " + found
                    + ". Write or copy the file again.";
            (found < stated && items.equals("elements") ? losses : notes)
                    .computeIfAbsent(items, key -> in.place() + ": " + mismatch);
        }
        IntStream.range(first, first + found)
                .mapToLong(tag)
                .filter(value -> value < lowest || value > highest)
                .findFirst()
                .ifPresent(value -> note(
                        "tags of " + items,
                        "the section says that its " + items + " are numbered from " + lowest + " to " + highest
                                + ", but one is " + value + ". Is the file damaged?"));
    }

    private void readNodeList() {
        int count = in.count(in.textInteger());
        in.line();
        for (int k = 0; k < count; k++) {
            addNode(in.tag());
        }
    }

    private int readNodeBlock() {
        int dimension = in.integer();
        in.integer();
        int parameters = in.integer() == 0 ? 0 : dimension;
        long[] tags = new long[in.count(in.size())];
        Arrays.setAll(tags, k -> in.size());
        for (long tag : tags) {
            addNode(tag);
            for (int k = 0; k < parameters; k++) {
                in.real();
            }
        }
        return tags.length;
    }

    private void addNode(long tag) {
        double x = in.real();
        double y = in.real();
        double z = in.real();
        if (!Double.isFinite(x) || !Double.isFinite(y) || !Double.isFinite(z)) {
            throw in.error("node " + tag + " has a coordinate that is not finite.");
        }
        nodes.add(tag, x, y, z);
    }

    private void readElementList() {
        int left = in.count(in.textInteger());
        in.line();
        int[] single = {0, 1, 0};
        while (left > 0) {
            // A binary header stands for a run of elements: their type, their count, and the count of their tags.
            int[] header = in.isBinary() ? integers(3) : single;
            if (header[1] < 1 || header[1] > left) {
                throw in.error("a block of " + header[1] + " elements does not fit the " + left + " that are left.");
            }
            for (int k = 0; k < header[1]; k++, left--) {
                long tag = in.tag();
                MshType type = MshType.of(in.isBinary() ? header[0] : in.integer(), tag, in);
                int labels = in.count(in.isBinary() ? header[2] : in.integer());
                int group = labels > 0 ? in.integer() : 0;
                for (int other = 1; other < labels; other++) {
                    in.tag();
                }
                for (int i = 0; i < type.nodes; i++) {
                    corners[i] = in.tag();
                }
                elements.add(tag, type, group, corners);
            }
        }
    }

    private int readElementBlock() {
        Id entity = new Id(in.integer(), in.integer());
        int number = in.integer();
        int count = in.count(in.size());
        if (count > 0 && ownerOfEntity.putIfAbsent(entity, entities.size()) == null) {
            entities.add(entity);
        }
        int owner = ownerOfEntity.getOrDefault(entity, 0);
        for (int k = 0; k < count; k++) {
            long tag = in.size();
            MshType type = MshType.of(number, tag, in);
            if (k == 0 && type.dimension != entity.dimension && groups(owner).length > 0) {
                note(
                        "dimension",
                        "element " + tag + " has dimension " + type.dimension + ", but is listed under "
                                + describe(entity) + ". Check its physical groups.");
            }
            for (int i = 0; i < type.nodes; i++) {
                corners[i] = in.size();
            }
            elements.add(tag, type, owner, corners);
        }
        return count;
    }
}
