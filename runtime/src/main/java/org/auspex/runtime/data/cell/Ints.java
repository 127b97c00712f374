package org.auspex.runtime.data.cell;

import java.util.Arrays;

/** A growing list of ints, without a box for each. */
public final class Ints {
    private int[] items = new int[16];
    private int size;

    public void add(int item) {
        if (size == items.length) {
            items = Arrays.copyOf(items, size + size / 2);
        }
        items[size++] = item;
    }

    public int get(int index) {
        return items[index];
    }

    public int size() {
        return size;
    }
}
