package org.miscible.parallel;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * The ranks of an MPI job. No call blocks inside MPI: a rank that fails tells the root, which notices wherever it waits,
 * reports once and ends the job.
 */
@SuppressWarnings("ThreadPriorityCheck") // a yield here is a courtesy, and nothing depends on it
public final class Mpi implements Ranks {
    /** Another rank has failed, with an exit code and the text for the user. */
    public static final class RemoteFailure extends RuntimeException {
        private static final long serialVersionUID = 1;

        public final int code;

        RemoteFailure(int code, String report) {
            super(report);
            this.code = code;
        }
    }

    private static final int THREAD_FUNNELED = 1;
    private static final int DATA = 1;
    private static final int FAILURE = 2;
    private static final int LONGEST_REPORT = 8000;
    private static final int REPORT_WORDS = 1 + LONGEST_REPORT * Character.BYTES / Double.BYTES;

    /** After this many polls a rank yields its core, for there may be more ranks than cores. */
    private static final int SPINS = 200;

    private static final Duration WAIT_FOR_ROOT = Duration.ofMinutes(5);

    /** Words of {@link #control}; the requests follow the status. */
    private static final int FLAG = 0;

    private static final int STATUS = 1;
    private static final int REQUESTS = 16;

    private final MpiLibrary library = new MpiLibrary();
    private final NativeBuffer control = new NativeBuffer();
    private final NativeBuffer data = new NativeBuffer();
    private final NativeBuffer later = new NativeBuffer();

    /** Ranks start {@link #gatherLater} at different points among their other calls, so it has its own communicator. */
    private final long aside;

    private CompletableFuture<double[]> given = new CompletableFuture<>();
    private CompletableFuture<double[]> gathered = CompletableFuture.completedFuture(new double[0]);
    private boolean gathering;

    private final int rank;
    private final int size;
    private long exchanges;
    private long messages;
    private long wordsSent;
    private long gathers;
    private long wordsGathered;

    /** Joins the job that a launcher has started. Fails unless MPI finds as many ranks in it. */
    public Mpi(int started) throws IOException {
        MpiLibrary.MPI_Init_thread(0, 0, THREAD_FUNNELED, control.address(FLAG));
        MpiLibrary.MPI_Comm_rank(library.world, control.address(FLAG));
        rank = flag();
        MpiLibrary.MPI_Comm_size(library.world, control.address(FLAG));
        size = flag();
        if (size != started) {
            throw new IOException("the launcher started " + started + " ranks, but the MPI library sees " + size
                    + ". Use the library's own launcher, give srun an --mpi that it supports, or name the library in MISCIBLE_MPI. "
                    + Launch.OR_ALONE);
        }
        MpiLibrary.MPI_Comm_dup(library.world, later.address(0));
        aside = later.bytes().getLong(0);
    }

    private int flag() {
        return control.bytes().getInt(8 * FLAG);
    }

    @Override
    public int rank() {
        return rank;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void allGather(double[] values, int[] starts) {
        int total = starts[size];
        int own = starts[rank + 1] - starts[rank];
        data.reserve(total + own + 1L);
        data.doubles().put(total, values, starts[rank], own);
        control.reserve(REQUESTS + 1 + 2 * size);
        int counts = REQUESTS + 1;
        for (int r = 0; r < size; r++) {
            control.bytes().putInt(8 * counts + 4 * r, starts[r + 1] - starts[r]);
            control.bytes().putInt(8 * (counts + size) + 4 * r, starts[r]);
        }
        long type = library.float64;
        long mine = data.address(total);
        long lengths = control.address(counts);
        long places = control.address(counts + size);
        long request = control.address(REQUESTS);
        MpiLibrary.MPI_Iallgatherv(mine, own, type, data.address(0), lengths, places, type, library.world, request);
        await(1);
        data.doubles().get(0, values, 0, total);
        gathers++;
        wordsGathered += total;
    }

    @Override
    public void swap(List<Message> sends, List<Message> receives) {
        long total = 0;
        for (List<Message> list : List.of(sends, receives)) {
            for (Message message : list) {
                total += message.length();
            }
        }
        data.reserve(total);
        control.reserve(REQUESTS + sends.size() + receives.size());
        int at = 0;
        int request = REQUESTS;
        for (Message in : receives) {
            library.receive(data.address(at), in.length(), in.peer(), DATA, control.address(request++));
            at += in.length();
        }
        for (Message out : sends) {
            data.doubles().put(at, out.values(), 0, out.length());
            library.send(data.address(at), out.length(), out.peer(), DATA, control.address(request++));
            at += out.length();
            wordsSent += out.length();
        }
        await(request - REQUESTS);
        at = 0;
        for (Message in : receives) {
            data.doubles().get(at, in.values(), 0, in.length());
            at += in.length();
        }
        exchanges++;
        messages += sends.size();
    }

    @Override
    public double[][] allToAll(double[][] parts) {
        data.reserve(2L * size);
        IntStream.range(0, size).forEach(r -> data.doubles().put(r, parts[r].length));
        long type = library.float64;
        MpiLibrary.MPI_Ialltoall(
                data.address(0), 1, type, data.address(size), 1, type, library.world, control.address(REQUESTS));
        await(1);
        double[][] received = new double[size][];
        Arrays.setAll(received, r -> new double[(int) data.doubles().get(size + r)]);
        swap(messages(parts), messages(received));
        return received;
    }

    private List<Message> messages(double[][] parts) {
        return IntStream.range(0, size)
                .filter(r -> parts[r].length > 0)
                .mapToObj(r -> new Message(r, parts[r], parts[r].length))
                .toList();
    }

    @Override
    public CompletableFuture<double[]> gatherLater(CompletableFuture<double[]> own) {
        given = own;
        gathered = new CompletableFuture<>();
        gathering = false;
        return gathered;
    }

    /** Takes that gather as far as it can go now. Its words are the request, this rank's values, and those of all. */
    private void tendGather() {
        if (gathered.isDone() || !given.isDone()) {
            return;
        }
        int count = given.join().length;
        int total = isRoot() ? size * count : 0;
        if (!gathering) {
            gathering = true;
            later.reserve(1 + count + total);
            later.doubles().put(1, given.join());
            long type = library.float64;
            MpiLibrary.MPI_Igather(
                    later.address(1), count, type, later.address(1 + count), count, type, 0, aside, later.address(0));
        }
        if (isDone(later, 0)) {
            double[] all = new double[total];
            later.doubles().get(1 + count, all);
            gathered.complete(all);
        }
    }

    /** It need not listen for failures: a rank that fails does its part before it tells the root. */
    @Override
    public void awaitGather() {
        for (tendGather(); !gathered.isDone(); tendGather()) {
            LockSupport.parkNanos(100_000);
        }
    }

    private void await(int requests) {
        int done = 0;
        for (long polls = 1; done < requests; polls++) {
            tendGather();
            if (isDone(control, REQUESTS + done)) {
                done++;
            } else if (polls > SPINS) {
                Thread.yield();
                if (isRoot()) {
                    listen();
                }
            }
        }
    }

    private boolean isDone(NativeBuffer buffer, int request) {
        MpiLibrary.MPI_Test(buffer.address(request), control.address(FLAG), control.address(STATUS));
        return flag() != 0;
    }

    private void listen() {
        MpiLibrary.MPI_Iprobe(
                library.anySource, FAILURE, library.world, control.address(FLAG), control.address(STATUS));
        if (flag() != 0) {
            NativeBuffer report = new NativeBuffer().reserve(1 + REPORT_WORDS);
            library.receive(report.address(1), REPORT_WORDS, library.anySource, FAILURE, report.address(0));
            while (!isDone(report, 0)) {
                Thread.yield();
            }
            ByteBuffer bytes = report.bytes().position(Long.BYTES);
            throw new RemoteFailure(
                    bytes.getInt(), bytes.limit(bytes.getInt()).asCharBuffer().toString());
        }
    }

    /** Hands a failure to the root. Returns only if the root has not ended the job after a long wait. */
    public void tellRoot(int code, String text) {
        int length = Math.min(text.length(), LONGEST_REPORT);
        // After the request come the code, the byte at which the text ends, and the text.
        NativeBuffer report = new NativeBuffer().reserve(1 + REPORT_WORDS);
        ByteBuffer bytes = report.bytes().position(Long.BYTES).putInt(code).putInt(2 * Long.BYTES + 2 * length);
        bytes.asCharBuffer().put(text, 0, length);
        library.send(report.address(1), REPORT_WORDS, 0, FAILURE, report.address(0));
        boolean sent = false;
        for (long end = System.nanoTime() + WAIT_FOR_ROOT.toNanos(); System.nanoTime() - end < 0; ) {
            sent = sent || isDone(report, 0);
            LockSupport.parkNanos(10_000_000);
        }
    }

    /** Ends every rank, with an exit code for the launcher. */
    public void abort(int code) {
        MpiLibrary.MPI_Abort(library.world, code);
    }

    /** Collective. Ends MPI in good order. */
    public void finish() {
        meet();
        MpiLibrary.MPI_Finalize();
    }

    @Override
    public Map<String, Long> traffic() {
        Map<String, Long> counts = new LinkedHashMap<>();
        counts.put("exchanges", exchanges);
        counts.put("messages_sent", messages);
        counts.put("bytes_sent", 8 * wordsSent);
        counts.put("gathers", gathers);
        counts.put("bytes_gathered", 8 * wordsGathered);
        return counts;
    }
}
