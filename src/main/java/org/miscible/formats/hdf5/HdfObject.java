package org.miscible.formats.hdf5;

import io.jhdf.FractalHeap;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.SymbolTableMessage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A group or a dataset. Its header is read when it is first needed, so one that cannot be read does not spoil the others. */
public final class HdfObject {
    private final HdfSource source;
    private final long address;
    private @Nullable HdfHeader header;
    private @Nullable Map<String, HdfAttribute> attributes;

    HdfObject(HdfSource source, long address) {
        this.source = source;
        this.address = address;
    }

    /** What references to it hold. */
    public long address() {
        return address;
    }

    private HdfHeader header() {
        if (header == null) {
            header = HdfFault.guard(() -> new HdfHeader(source, address));
        }
        return header;
    }

    public boolean isDataset() {
        return header().has(DataLayoutMessage.MESSAGE_TYPE);
    }

    public HdfDataset dataset() {
        return HdfFault.guard(() -> new HdfDataset(source, header()));
    }

    /** The members of a group, by name; none for any other object. Soft and external links are not followed. */
    public Map<String, HdfObject> members() {
        return HdfFault.guard(() -> {
            Map<String, HdfObject> members = new TreeMap<>();
            header().all(SymbolTableMessage.MESSAGE_TYPE, SymbolTableMessage.class)
                    .forEach(table -> addSymbols(table, members));
            for (LinkMessage link : links()) {
                if (link.getLinkType() == LinkMessage.LinkType.HARD) {
                    members.put(link.getLinkName(), new HdfObject(source, link.getHardLinkAddress()));
                }
            }
            return members;
        });
    }

    private void addSymbols(SymbolTableMessage table, Map<String, HdfObject> members) {
        ByteBuffer names = new LocalHeap(source, table.getLocalHeapAddress()).getDataBuffer();
        for (long node :
                BTreeV1.createGroupBTree(source, table.getBTreeAddress()).getChildAddresses()) {
            for (SymbolTableEntry entry : new GroupSymbolTableNode(source, node).getSymbolTableEntries()) {
                boolean softLink = entry.getCacheType() == 2;
                if (!softLink) {
                    String name = Utils.readUntilNull(names.position(entry.getLinkNameOffset()));
                    members.put(name, new HdfObject(source, entry.getObjectHeaderAddress()));
                }
            }
        }
    }

    private List<LinkMessage> links() {
        List<LinkMessage> links = new ArrayList<>(header().all(LinkMessage.MESSAGE_TYPE, LinkMessage.class));
        for (LinkInfoMessage info : header().all(LinkInfoMessage.MESSAGE_TYPE, LinkInfoMessage.class)) {
            if (source.isDefined(info.getBTreeNameIndexAddress())) {
                FractalHeap heap = new FractalHeap(source, info.getFractalHeapAddress());
                var index = new BTreeV2<LinkNameForIndexedGroupRecord>(source, info.getBTreeNameIndexAddress());
                for (LinkNameForIndexedGroupRecord name : index.getRecords()) {
                    links.add(LinkMessage.fromBuffer(heap.getId(name.getId()), source.getSuperblock()));
                }
            }
        }
        return links;
    }

    public Map<String, HdfAttribute> attributes() {
        if (attributes == null) {
            attributes = HdfFault.guard(() -> {
                Map<String, HdfAttribute> all = new TreeMap<>();
                for (ByteBuffer message : attributeMessages()) {
                    HdfAttribute attribute = new HdfAttribute(source, message);
                    all.put(attribute.name, attribute);
                }
                return all;
            });
        }
        return attributes;
    }

    private List<ByteBuffer> attributeMessages() {
        List<ByteBuffer> messages = new ArrayList<>(header().bytes(AttributeMessage.MESSAGE_TYPE));
        for (AttributeInfoMessage info : header().all(AttributeInfoMessage.MESSAGE_TYPE, AttributeInfoMessage.class)) {
            if (source.isDefined(info.getFractalHeapAddress())) {
                FractalHeap heap = new FractalHeap(source, info.getFractalHeapAddress());
                long index = info.getAttributeNameBTreeAddress();
                for (var name : new BTreeV2<AttributeNameForIndexedAttributesRecord>(source, index).getRecords()) {
                    messages.add(heap.getId(name.getHeapId()).slice().order(ByteOrder.LITTLE_ENDIAN));
                }
            }
        }
        return messages;
    }

    /** The text of an attribute; empty if there is none. */
    public String text(String attribute) {
        HdfAttribute found = attributes().get(attribute);
        return found == null ? "" : found.texts().stream().findFirst().orElse("");
    }

    /** The numbers of an attribute; none if it is absent. */
    public double[] numbers(String attribute) {
        HdfAttribute found = attributes().get(attribute);
        return found == null ? new double[0] : found.numbers();
    }
}
