package org.miscible.cli.console;

import java.util.concurrent.CountDownLatch;

/** Turns Ctrl-C and SIGTERM into a request to stop after the current step, and holds the JVM open until then. */
public final class Interruption {
    private static final CountDownLatch DONE = new CountDownLatch(1);
    private static volatile boolean requested;
    private static volatile boolean stepping;

    private Interruption() {}

    public static void install() {
        Runtime.getRuntime().addShutdownHook(new Thread(Interruption::holdOpen));
    }

    private static void holdOpen() {
        requested = true;
        if (stepping && DONE.getCount() > 0) {
            System.err.println("\nStopping after this step...");
            try {
                DONE.await();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** From now on there are results to leave in good order. */
    static void protect() {
        stepping = true;
    }

    public static boolean isRequested() {
        return requested;
    }

    public static void release() {
        DONE.countDown();
    }
}
