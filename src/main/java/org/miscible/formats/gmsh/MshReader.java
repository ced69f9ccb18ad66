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
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.miscible.formats.gmsh.MshFile.DimTag;
import org.miscible.formats.text.Numbers;
import org.miscible.formats.text.TextFile;

/** Reads MSH 2 or 4.1, text or binary. Sections may repeat, and add up. The lists grow with what is read, not with what is promised. */
final class MshReader {
    private static final int[] NONE = {};

    private final MshInput in;
    private final boolean version4;

    private final LongStream.Builder nodeTags = LongStream.builder();
    private final DoubleStream.Builder xyz = DoubleStream.builder();
    private final LongStream.Builder elementTags = LongStream.builder();
    private final List<MshType> types = new ArrayList<>();
    private final IntStream.Builder owners = IntStream.builder();
    private final LongStream.Builder corners = LongStream.builder();

    private final Map<DimTag, List<String>> groupNames = new LinkedHashMap<>();
    private final Map<DimTag, int[]> groupsOfEntity = new HashMap<>();

    /** The entities that have elements, and the place of each among them. */
    private final Map<DimTag, Integer> ownerOfEntity = new LinkedHashMap<>();

    /** One of each kind. */
    private final Map<String, String> notes = new LinkedHashMap<>();

    private final Map<String, String> losses = new LinkedHashMap<>();
    private final Set<Integer> partitions = new HashSet<>();
    private long statedPartitions;

    /** Set by a later header of another format. Results may be appended in one, but no more of the mesh. */
    private @Nullable String otherFormat;

    MshReader(Path file, byte[] content) {
        String start = new String(content, 0, Math.min(content.length, 64), StandardCharsets.ISO_8859_1);
        boolean raw = start.stripLeading().matches("(?s)\\$[A-Z].*")
                && IntStream.range(0, content.length).anyMatch(i -> content[i] == 0);
        in = new MshInput(file, raw ? content : TextFile.decode(file, content).getBytes(StandardCharsets.UTF_8));
        version4 = readFormat();
    }

    MshFile read() {
        for (String word = in.word(); !word.isEmpty(); word = in.word()) {
            if (!word.startsWith("$")) {
                throw in.error("expected a section such as $Nodes, but found " + Numbers.quote(word) + ".");
            }
            in.line();
            in.endSection(word.substring(1), !readSection(word.substring(1)));
        }
        checkEntities();
        int[] starts = new int[types.size() + 1];
        Arrays.setAll(starts, k -> k == 0 ? 0 : starts[k - 1] + types.get(k - 1).nodes);
        MshFile.Elements elements = new MshFile.Elements(
                elementTags.build().toArray(),
                types,
                owners.build().toArray(),
                starts,
                corners.build().toArray());
        List<int[]> ofEntities =
                ownerOfEntity.keySet().stream().map(this::groups).toList();
        return new MshFile(
                in.file,
                version4,
                nodeTags.build().toArray(),
                xyz.build().toArray(),
                elements,
                version4 ? ofEntities::get : group -> group == 0 ? NONE : new int[] {group},
                groupNames,
                List.copyOf(notes.values()),
                List.copyOf(losses.values()));
    }

    private int[] groups(DimTag entity) {
        return groupsOfEntity.getOrDefault(entity, NONE);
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
            case "Nodes" -> readItems("nodes", this::readNodeList, this::readNodeBlock);
            case "Elements" -> readItems("elements", this::readElementList, this::readElementBlock);
            case "ParametricNodes" -> throw in.error("parametric nodes of MSH 2 are not supported. Save without them.");
            case "MeshFormat" -> {
                String version = in.word();
                String type = in.word();
                boolean same = major(version) == (version4 ? 4 : 2) && type.equals("1") == in.binary;
                otherFormat = same ? null : version + " " + type;
                return false;
            }
            case "Periodic" -> {
                notes.put(name, in.file + " has periodic faces. Miscible treats them as ordinary boundaries.");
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
            DimTag group = in.isAtQuote()
                    ? new DimTag(MshFile.ANY_DIMENSION, Math.abs(first))
                    : new DimTag(first, Math.abs(in.narrow(in.textInteger())));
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
                addEntity(new DimTag(dimension, tag), parentDimension == dimension ? groups : NONE);
                integers(dimension == 0 ? 0 : in.size());
            }
        }
    }

    private void addEntity(DimTag entity, int[] groups) {
        int[] earlier = groupsOfEntity.put(entity, groups);
        if (earlier != null && !Arrays.equals(earlier, groups)) {
            note("entity", describe(entity) + " is defined again, in other physical groups. The later ones hold.");
        }
    }

    private static String describe(DimTag entity) {
        return "entity " + entity.number() + " of dimension " + entity.dimension();
    }

    private void note(String kind, String message) {
        notes.computeIfAbsent(kind, key -> in.place() + ": " + message);
    }

    private void checkEntities() {
        boolean grouped = groupsOfEntity.values().stream().anyMatch(groups -> groups.length > 0);
        for (DimTag entity : ownerOfEntity.keySet()) {
            if (grouped && !groupsOfEntity.containsKey(entity)) {
                String undefined = describe(entity) + ", which it does not define. They belong to no physical group.";
                notes.putIfAbsent("undefined", in.file + " has elements of " + undefined);
            }
        }
        if (partitions.size() < statedPartitions) {
            String share = in.file + " holds only " + partitions.size() + " of the mesh's " + statedPartitions;
            notes.put("partitions", share + " partitions. For the whole domain, save the mesh as one file.");
        }
    }

    private int[] integers(long count) {
        int[] values = new int[in.count(count)];
        Arrays.setAll(values, k -> in.integer());
        return values;
    }

    /** MSH 2 has one list. 4.1 has blocks, whose readers return their tags, and is held to its header. */
    private void readItems(String items, IntConsumer list, Supplier<long[]> block) {
        if (!version4) {
            int count = in.count(in.textInteger());
            in.line();
            list.accept(count);
            return;
        }
        int blocks = in.count(in.size());
        int stated = in.count(in.size());
        long lowest = in.size();
        long highest = in.size();
        int found = 0;
        Long stray = null;
        for (; blocks > 0; blocks--) {
            for (long tag : block.get()) {
                found++;
                if (stray == null && (tag < lowest || tag > highest)) {
                    stray = tag;
                }
            }
        }
        if (found != stated) {
            String mismatch = "the section says that it has " + stated + " " + items + ", but has " + found
                    + ". Write or copy the file again.";
            (found < stated && items.equals("elements") ? losses : notes)
                    .computeIfAbsent(items, key -> in.place() + ": " + mismatch);
        }
        if (stray != null) {
            String range = "the section says that its " + items + " are numbered from " + lowest + " to " + highest;
            note("tags of " + items, range + ", but one is " + stray + ". Is the file damaged?");
        }
    }

    private void readNodeList(int count) {
        for (int k = 0; k < count; k++) {
            addNode(in.tag());
        }
    }

    private long[] readNodeBlock() {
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
        return tags;
    }

    private void addNode(long tag) {
        double x = in.real();
        double y = in.real();
        double z = in.real();
        if (!Double.isFinite(x) || !Double.isFinite(y) || !Double.isFinite(z)) {
            throw in.error("node " + tag + " has a coordinate that is not finite.");
        }
        nodeTags.add(tag);
        xyz.add(x).add(y).add(z);
    }

    private void readElementList(int count) {
        int[] single = {0, 1, 0};
        for (int left = count; left > 0; ) {
            // A binary header stands for a run of elements: their type, their count, and the count of their tags.
            int[] header = in.binary ? integers(3) : single;
            if (header[1] < 1 || header[1] > left) {
                throw in.error("a block of " + header[1] + " elements does not fit the " + left + " that are left.");
            }
            for (int k = 0; k < header[1]; k++, left--) {
                long tag = in.tag();
                MshType type = MshType.of(in.binary ? header[0] : in.integer(), tag, in);
                int labels = in.count(in.binary ? header[2] : in.integer());
                int group = labels > 0 ? in.integer() : 0;
                for (int other = 1; other < labels; other++) {
                    in.tag();
                }
                addElement(tag, type, group);
            }
        }
    }

    private long[] readElementBlock() {
        DimTag entity = new DimTag(in.integer(), in.integer());
        int number = in.integer();
        long[] tags = new long[in.count(in.size())];
        int owner = tags.length == 0 ? 0 : ownerOfEntity.computeIfAbsent(entity, key -> ownerOfEntity.size());
        for (int k = 0; k < tags.length; k++) {
            tags[k] = in.size();
            MshType type = MshType.of(number, tags[k], in);
            if (k == 0 && type.dimension != entity.dimension() && groups(entity).length > 0) {
                String element = "element " + tags[k] + " has dimension " + type.dimension;
                note(
                        "dimension",
                        element + ", but is listed under " + describe(entity) + ". Check its physical groups.");
            }
            addElement(tags[k], type, owner);
        }
        return tags;
    }

    private void addElement(long tag, MshType type, int owner) {
        for (int i = 0; i < type.nodes; i++) {
            corners.add(version4 ? in.size() : in.tag());
        }
        elementTags.add(tag);
        types.add(type);
        owners.add(owner);
    }
}
