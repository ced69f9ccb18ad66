package org.miscible.parallel;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;

/** Memory outside the heap, which MPI may use while the collector moves arrays. It grows as needed. */
final class NativeBuffer {
    private static final int MOST_WORDS = Sizes.LONGEST / Double.BYTES;

    private ByteBuffer bytes = ByteBuffer.allocate(0);
    private DoubleBuffer doubles = bytes.asDoubleBuffer();
    private long address;

    NativeBuffer() {
        reserve(1024);
    }

    /** Makes room for this many words of 8 bytes. Growing loses the content.  */
    NativeBuffer reserve(long words) {
        requireRoom(words);
        if (words > doubles.capacity()) {
            bytes = ByteBuffer.allocateDirect(Sizes.grown(Double.BYTES * words)).order(ByteOrder.nativeOrder());
            doubles = bytes.asDoubleBuffer();
            address = Pointer.nativeValue(Native.getDirectBufferPointer(bytes));
        }
        return this;
    }

    static void requireRoom(long words) {
        if (words > MOST_WORDS) {
            throw new Sizes.TooLargeException(
                    "an exchange of " + words + " values between ranks, above the limit of " + MOST_WORDS);
        }
    }

    long address(int word) {
        return address + 8L * word;
    }

    DoubleBuffer doubles() {
        return doubles;
    }

    ByteBuffer bytes() {
        return bytes;
    }
}
