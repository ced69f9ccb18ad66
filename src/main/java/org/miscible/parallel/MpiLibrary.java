package org.miscible.parallel;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.util.Map;

/**
 * The few MPI functions that are used, mapped directly by JNA. A handle is a pointer in Open MPI and an int in MPICH; on
 * 64-bit systems a long passes either. MPI's default error handler ends the job, so results need no check.
 */
final class MpiLibrary {
    final long world;
    final long float64;
    final int anySource;

    MpiLibrary() throws IOException {
        // These transports would replace the signal handlers that the JVM depends on.
        com.sun.jna.Function setenv =
                NativeLibrary.getInstance(Platform.C_LIBRARY_NAME).getFunction("setenv");
        Map.of("UCX_ERROR_SIGNALS", "", "IPATH_NO_BACKTRACE", "1", "HFI_NO_BACKTRACE", "1")
                .forEach((name, value) -> setenv.invokeVoid(new Object[] {name, value, 0}));
        NativeLibrary library = open();
        Native.register(MpiLibrary.class, library);
        long openWorld = address(library, "ompi_mpi_comm_world");
        world = openWorld != 0 ? openWorld : 0x44000000;
        float64 = openWorld != 0 ? address(library, "ompi_mpi_double") : 0x4c00080b;
        anySource = openWorld != 0 ? -1 : -2;
    }

    private static NativeLibrary open() throws IOException {
        for (String name : Launch.libraries()) {
            try {
                return NativeLibrary.getInstance(name);
            } catch (UnsatisfiedLinkError e) {
                // The next name may be there.
            }
        }
        throw new IOException("an MPI launcher started this run, but none of " + Launch.libraries()
                + " can be loaded. Put the library's folder on LD_LIBRARY_PATH, or its path in MISCIBLE_MPI. "
                + Launch.OR_ALONE);
    }

    private static long address(NativeLibrary library, String symbol) {
        try {
            return Pointer.nativeValue(library.getGlobalVariableAddress(symbol));
        } catch (UnsatisfiedLinkError e) {
            return 0;
        }
    }

    /** Starts to send so many words from an address. The request's handle goes to the last address. */
    void send(long from, int count, int peer, int tag, long request) {
        MPI_Isend(from, count, float64, peer, tag, world, request);
    }

    void receive(long into, int count, int peer, int tag, long request) {
        MPI_Irecv(into, count, float64, peer, tag, world, request);
    }

    static native int MPI_Init_thread(long argc, long argv, int required, long provided);

    static native int MPI_Comm_rank(long comm, long rank);

    static native int MPI_Comm_size(long comm, long size);

    static native int MPI_Comm_dup(long comm, long copy);

    static native int MPI_Isend(long buffer, int count, long type, int peer, int tag, long comm, long request);

    static native int MPI_Irecv(long buffer, int count, long type, int peer, int tag, long comm, long request);

    static native int MPI_Iallgatherv(
            long send, int count, long type, long receive, long counts, long starts, long as, long comm, long request);

    static native int MPI_Igather(
            long send, int count, long type, long receive, int each, long as, int root, long comm, long request);

    static native int MPI_Ialltoall(
            long send, int count, long type, long receive, int each, long as, long comm, long request);

    static native int MPI_Iprobe(int peer, int tag, long comm, long flag, long status);

    static native int MPI_Test(long request, long flag, long status);

    static native int MPI_Abort(long comm, int code);

    static native int MPI_Finalize();
}
