package org.miscible.formats;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Map;
import org.miscible.formats.array.HdfField;
import org.miscible.formats.array.NpyFile;
import org.miscible.formats.eclipse.EclipseDeck;
import org.miscible.formats.eclipse.EclipseField;
import org.miscible.formats.field.FieldData;
import org.miscible.formats.field.FieldRequest;
import org.miscible.formats.field.Listing;
import org.miscible.formats.field.Placement;
import org.miscible.formats.hdf5.HdfSource;
import org.miscible.formats.table.GslibField;
import org.miscible.formats.table.PlainField;
import org.miscible.formats.table.RasterText;
import org.miscible.formats.table.TextTable;
import org.miscible.formats.text.TextFile;
import org.miscible.model.InputException;

/** Tells a field file's format from its content, and reads it. */
public final class FieldFiles {
    /** Formats that are not read, by their first bytes. */
    private static final Map<String, String> OTHERS = Map.of(
            "\u001f\u008b", "compressed with gzip. Unpack it",
            "PK\3\4", "a zip archive, such as .npz or .xlsx. Save the values as .npy or CSV",
            "CDF\1", "classic netCDF. Save it as netCDF-4",
            "CDF\2", "classic netCDF. Save it as netCDF-4",
            "MATLAB 5", "an older MATLAB file. Save it with -v7.3",
            "II*\0", "a TIFF image. Save it as an ESRI ASCII grid",
            "MM\0*", "a TIFF image. Save it as an ESRI ASCII grid",
            "\0\0\0\20", "a binary Eclipse file. Export the property as GRDECL");

    private FieldFiles() {}

    public static FieldData read(FieldRequest request) {
        try {
            return Placement.onMesh(request, list(request));
        } catch (IOException | UncheckedIOException e) {
            throw new InputException(request.file() + " cannot be read (" + e + "). Check its permissions.");
        }
    }

    private static Listing list(FieldRequest request) throws IOException {
        String start = "";
        if (Files.isRegularFile(request.file())) {
            try (InputStream in = Files.newInputStream(request.file())) {
                start = new String(in.readNBytes(8), StandardCharsets.ISO_8859_1);
            }
        }
        if (start.startsWith(NpyFile.MAGIC)) {
            return NpyFile.read(request);
        }
        if (start.startsWith("\u0089HDF") || HdfSource.recognises(request.file())) {
            return HdfField.read(request);
        }
        for (Map.Entry<String, String> other : OTHERS.entrySet()) {
            if (start.startsWith(other.getKey())) {
                throw new InputException(request.file() + " is " + other.getValue() + ".");
            }
        }
        String text = TextFile.read(request.file());
        if (!request.options().axes().isEmpty()) {
            throw new InputException("axes is for the arrays of NumPy and HDF5 files. Leave it out.");
        }
        if (GslibField.recognises(text)) {
            return new GslibField(request, text).read();
        }
        return RasterText.read(request, text)
                .orElseGet(() -> EclipseDeck.recognises(request.file(), text)
                        ? new EclipseField(request, text).read()
                        : new PlainField(request, new TextTable(request, text, 0)).read());
    }
}
