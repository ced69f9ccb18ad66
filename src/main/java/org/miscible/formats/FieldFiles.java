package org.miscible.formats;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.miscible.formats.array.HdfField;
import org.miscible.formats.array.NpyFile;
import org.miscible.formats.eclipse.grid.GridField;
import org.miscible.formats.field.FieldData;
import org.miscible.formats.field.FieldRequest;
import org.miscible.formats.field.Listing;
import org.miscible.formats.field.Placement;
import org.miscible.formats.table.AsciiGrid;
import org.miscible.formats.table.GslibField;
import org.miscible.formats.table.PlainField;
import org.miscible.formats.text.TextFile;
import org.miscible.model.InputException;

/** Tells a field file's format from its content, and reads it. */
public final class FieldFiles {
    /** Reads one format. Empty if what it is shown of the file, the first bytes or the text, is of another. */
    private interface Format {
        Optional<Listing> read(FieldRequest request, String shown) throws IOException;
    }

    /** Each is shown the first eight bytes, as ISO 8859-1. */
    private static final List<Format> BINARY = List.of(NpyFile::read, HdfField::read, GridField::readOwn);

    /** Each is shown the whole text, in this order. What none takes is plain numbers or CSV. */
    private static final List<Format> TEXT = List.of(GslibField::read, AsciiGrid::read, GridField::readDeck);

    /** Formats that are not read, by their first bytes. */
    private static final Map<String, String> OTHERS = Map.of(
            "\u001f\u008b", "compressed with gzip. Unpack it",
            "PK\3\4", "a zip archive, such as .npz or .xlsx. Save the values as .npy or CSV",
            "CDF\1", "classic netCDF. Save it as netCDF-4",
            "CDF\2", "classic netCDF. Save it as netCDF-4",
            "MATLAB 5", "an older MATLAB file. Save it with -v7.3",
            "II*\0", "a TIFF image. Read it with raster(...)",
            "MM\0*", "a TIFF image. Read it with raster(...)",
            "\0\0\0\20", "a binary Eclipse file. Export the property as GRDECL");

    private FieldFiles() {}

    public static FieldData read(FieldRequest request) {
        return read(request, UnaryOperator.identity());
    }

    /** For MODFLOW's cells, whose order is that of its arrays. The request's mesh gives just the shape of those. */
    public static FieldData readAsListed(FieldRequest request) {
        String order = "MODFLOW's order: layer by layer from the top, and row by row from the north.";
        if (request.options().statesOrder() || !request.options().axes().isEmpty()) {
            throw request.error(" must have its values in " + order + " Leave out order and axes.");
        }
        return read(request, listing -> {
            boolean placed = !listing.positions().isEmpty();
            if (placed && !request.options().ignoresCoordinates()) {
                throw request.error(
                        " has coordinates or indices, by which MODFLOW's cells are not found. Read a map with raster(...) or"
                                + " points(...), or add coordinates = ignore to file(...) if the values are in "
                                + order);
            }
            Listing.Sequence own = listing.sequence();
            Listing.Sequence listed =
                    placed ? Listing.Sequence.PLAIN : new Listing.Sequence(own.item(), 1, false, own.misfit());
            return new Listing(listing.values(), listing.place(), listing.noData(), listing.label(), listed, List.of());
        });
    }

    private static FieldData read(FieldRequest request, UnaryOperator<Listing> view) {
        try {
            return Placement.onMesh(request, view.apply(list(request)));
        } catch (IOException | UncheckedIOException e) {
            throw request.error(" cannot be read (" + e + "). Check its permissions.");
        }
    }

    private static Listing list(FieldRequest request) throws IOException {
        String start = "";
        if (Files.isRegularFile(request.file())) {
            try (InputStream in = Files.newInputStream(request.file())) {
                start = new String(in.readNBytes(8), StandardCharsets.ISO_8859_1);
            }
        }
        for (Format format : BINARY) {
            Optional<Listing> listing = format.read(request, start);
            if (listing.isPresent()) {
                return listing.get();
            }
        }
        for (Map.Entry<String, String> other : OTHERS.entrySet()) {
            if (start.startsWith(other.getKey())) {
                throw request.error(" is " + other.getValue() + ".");
            }
        }
        String text = TextFile.read(request.file());
        if (!request.options().axes().isEmpty()) {
            throw new InputException("axes is for the arrays of NumPy and HDF5 files. Leave it out.");
        }
        for (Format format : TEXT) {
            Optional<Listing> listing = format.read(request, text);
            if (listing.isPresent()) {
                return listing.get();
            }
        }
        return PlainField.read(request, text);
    }
}
