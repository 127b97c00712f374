package org.auspex.runtime.methods.boosting;

/**
 * A full binary tree whose leaves move all quantiles at once. Node 1 is the root, and node n has the children 2n and 2n + 1. One that
 * does not split sends every row to the left.
 *
 * @param thresholds a row goes right if its feature is above this
 * @param steps for each leaf, what it adds to each quantile
 * @param medianSteps for each node, the mean over its rows of what is added to the median
 */
record Tree(int[] features, float[] thresholds, float[] steps, float[] medianSteps) {
    private int child(int node, float[] row) {
        return 2 * node + (row[features[node]] > thresholds[node] ? 1 : 0);
    }

    void addTo(double[] quantiles, float[] row, double share) {
        int node = 1;
        while (node < features.length) {
            node = child(node, row);
        }
        int first = (node - features.length) * quantiles.length;
        for (int q = 0; q < quantiles.length; q++) {
            quantiles[q] += share * steps[first + q];
        }
    }

    /** Credits each feature on a row's path with how far its split moved the median (Saabas's rule). */
    void credit(double[] byFeature, float[] row, double share) {
        int node = 1;
        while (node < features.length) {
            int next = child(node, row);
            byFeature[features[node]] += share * (medianSteps[next] - medianSteps[node]);
            node = next;
        }
    }
}
