package org.miscible.mesh.domain;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import org.miscible.mesh.Mesh;
import org.miscible.mesh.Partition;
import org.miscible.mesh.Shape;
import org.miscible.parallel.Layout;
import org.miscible.parallel.Subdomains;
import org.miscible.parallel.ThreadPool;

/** A mesh cut into subdomains. The cut depends on the mesh alone, so results do not depend on who works on them. */
public final class Domain {
    /** Enough that halos are a small part, and few enough that a 3D subdomain's matrix fits in a last-level cache. */
    public static final int CELLS_OF_SUBDOMAIN = 4096;

    private final Mesh mesh;
    private final Partition partition;
    private final int[] first;
    private final Layout cells;
    private final List<Patch> patches;

    public Domain(Mesh mesh, ThreadPool pool) {
        this(mesh, pool, CELLS_OF_SUBDOMAIN);
    }

    public Domain(Mesh mesh, ThreadPool pool, int cellsOfSubdomain) {
        this.mesh = mesh;
        partition = mesh.partition(cellsOfSubdomain);
        Subdomains subdomains = new Subdomains(pool, partition.count());
        int width = mesh.connectionsOfCell();
        int[] owned = new int[partition.count()];
        Arrays.setAll(owned, partition::size);
        first = Layout.starts(owned);
        int[][] numbers = new int[owned.length][];
        int[][] ghosts = new int[owned.length][];
        subdomains.forEach(s -> {
            int[] mine = partition.cells(s);
            numbers[s] = new int[mine.length * width];
            BitSet outside = new BitSet();
            for (int k = 0; k < numbers[s].length; k++) {
                int cell = mesh.neighbour(mine[k / width], k % width);
                int number = cell < 0 ? cell : number(cell);
                numbers[s][k] = number;
                if (number >= 0 && (number < first[s] || number >= first[s + 1])) {
                    outside.set(number);
                }
            }
            ghosts[s] = outside.stream().toArray();
        });
        cells = new Layout(subdomains, owned, ghosts);
        patches = subdomains.map(s -> patch(mesh, cells, s, partition.cells(s), numbers[s]));
    }

    private static Patch patch(Mesh mesh, Layout layout, int s, int[] mine, int[] numbers) {
        int width = mesh.connectionsOfCell();
        int[] cell = Arrays.copyOf(mine, layout.size(s));
        int[] neighbour = numbers.clone();
        byte[] back = new byte[numbers.length];
        int[] face = new int[numbers.length];
        for (int k = 0; k < numbers.length; k++) {
            face[k] = mesh.face(mine[k / width], k % width);
            if (numbers[k] >= 0) {
                neighbour[k] = layout.slot(s, numbers[k]);
                back[k] = (byte) mesh.reverse(mine[k / width], k % width);
                if (neighbour[k] >= mine.length) {
                    cell[neighbour[k]] = mesh.neighbour(mine[k / width], k % width);
                }
            }
        }
        byte[] side = new byte[cell.length * width];
        for (int k = 0; k < side.length; k++) {
            side[k] = (byte) mesh.side(cell[k / width], k % width);
        }
        return new Patch(mine.length, cell, new Connections(width, neighbour, back, face, side));
    }

    /** The subdomain of an active cell. */
    public int owner(int cell) {
        return partition.owner(cell);
    }

    /** The layout's number of an active cell. */
    public int number(int cell) {
        return first[partition.owner(cell)] + partition.position(cell);
    }

    /** The slot of an active cell in subdomain s, or -1 if s does not own it. */
    public int ownedSlot(int s, int cell) {
        return partition.owner(cell) == s ? partition.position(cell) : -1;
    }

    public Mesh mesh() {
        return mesh;
    }

    public Shape shape() {
        return mesh.shape();
    }

    /** Of each cell, padding included. */
    public int nodes() {
        return shape().nodes();
    }

    /** The count of cells that a subdomain owns. */
    public int owned(int s) {
        return cells.owned(s);
    }

    public Layout cells() {
        return cells;
    }

    public Subdomains subdomains() {
        return cells.subdomains();
    }

    public Patch patch(int s) {
        return patches.get(s);
    }

    public Connections connections(int s) {
        return patch(s).connections();
    }

    /** One value for each connection of each cell, ghosts included. */
    public double[][] newConnectionVector() {
        return cells.newVector(mesh.connectionsOfCell());
    }

    /** Brings the ghosts of such a vector up to date. */
    public void exchangeConnections(double[][] vector) {
        cells.exchange(vector, mesh.connectionsOfCell());
    }

    /** The same, and does each subdomain's work as soon as it has them. */
    public void forEachWithGhostConnections(double[][] vector, IntConsumer work) {
        cells.forEachWithGhosts(vector, mesh.connectionsOfCell(), work);
    }
}
