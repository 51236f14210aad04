package org.gramsteer.internal.spectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gramsteer.spi.SparseMatrix;

/** The strongly connected components of a matrix's graph: Tarjan, <i>SIAM J. Comput.</i> 1 (1972), 146, without recursion. */
final class StrongComponents {
    private static final int ASSIGNED = Integer.MAX_VALUE;

    private final SparseMatrix matrix;
    private final List<int[]> components = new ArrayList<>();

    /** When each node was first seen, counted from 1, or that it has its component. */
    private final int[] index;

    private final int[] lowLink;
    private final int[] nextEntry;

    /** The nodes on the path of the search, and those that are seen but have no component yet. */
    private final int[] path;

    private final int[] open;
    private int depth;
    private int openCount;
    private int seen;

    private StrongComponents(SparseMatrix matrix) {
        this.matrix = matrix;
        index = new int[matrix.rows()];
        lowLink = new int[index.length];
        nextEntry = new int[index.length];
        path = new int[index.length];
        open = new int[index.length];
    }

    /** Returns the nodes of each component, ascending. */
    static List<int[]> of(SparseMatrix matrix) {
        StrongComponents search = new StrongComponents(matrix);
        for (int node = 0; node < matrix.rows(); node++) {
            if (search.index[node] == 0) {
                search.searchFrom(node);
            }
        }
        return search.components;
    }

    private void searchFrom(int root) {
        enter(root);
        while (depth > 0) {
            int node = path[depth - 1];
            if (nextEntry[node] == matrix.rowStart(node + 1)) {
                leave(node);
            } else {
                int neighbour = matrix.column(nextEntry[node]++);
                if (index[neighbour] == 0) {
                    enter(neighbour);
                } else {
                    lowLink[node] = Math.min(lowLink[node], index[neighbour]);
                }
            }
        }
    }

    private void enter(int node) {
        index[node] = ++seen;
        lowLink[node] = seen;
        nextEntry[node] = matrix.rowStart(node);
        path[depth++] = node;
        open[openCount++] = node;
    }

    private void leave(int node) {
        depth--;
        if (lowLink[node] < index[node]) {
            lowLink[path[depth - 1]] = Math.min(lowLink[path[depth - 1]], lowLink[node]);
            return;
        }
        int end = openCount;
        do {
            index[open[--openCount]] = ASSIGNED;
        } while (open[openCount] != node);
        int[] members = Arrays.copyOfRange(open, openCount, end);
        Arrays.sort(members);
        components.add(members);
    }
}
