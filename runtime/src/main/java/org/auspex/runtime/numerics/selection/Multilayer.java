package org.auspex.runtime.numerics.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Ivakhnenko's multilayer algorithm. Each layer fits a partial description to every pair of signals and passes the best
 * few on, beside the inputs, until the criterion stops falling. A description keeps only the terms that earn their place.
 */
public final class Multilayer {
    /** The terms of a partial description of u and v. */
    public enum Partial {
        LINEAR,
        BILINEAR,
        QUADRATIC;

        List<List<Integer>> products(int u, int v) {
            if (u == v) {
                return this == QUADRATIC ? List.of(List.of(u), List.of(u, u)) : List.of(List.of(u));
            }
            return switch (this) {
                case LINEAR -> List.of(List.of(u), List.of(v));
                case BILINEAR -> List.of(List.of(u), List.of(v), List.of(u, v));
                case QUADRATIC -> List.of(List.of(u), List.of(v), List.of(u, v), List.of(u, u), List.of(v, v));
            };
        }
    }

    private record Neuron(List<List<Integer>> products, double criterion, double penalised) {}

    private final ExternalCriterion judge;
    private final Partial partial;
    private final int inputCount;
    private final List<double[]> signals;
    private final List<Network.Node> hidden = new ArrayList<>();
    private long models;

    private Multilayer(double[][] inputs, ExternalCriterion judge, Partial partial) {
        this.judge = judge;
        this.partial = partial;
        this.inputCount = inputs.length;
        this.signals = new ArrayList<>(Arrays.asList(inputs));
    }

    /** {@code freedom} is how many descriptions a layer passes on. */
    public static Network search(
            double[][] inputs, ExternalCriterion judge, Partial partial, int freedom, int mostLayers) {
        return inputs.length == 0
                ? Network.combinatorial(inputs, judge, 0)
                : new Multilayer(inputs, judge, partial).search(freedom, mostLayers);
    }

    private Network search(int freedom, int mostLayers) {
        List<Neuron> leaders = new ArrayList<>();
        int firstNew = 0;
        int best = 0;
        for (int layer = 0; layer < mostLayers && firstNew < signals.size(); layer++) {
            List<Neuron> ranked = layer(firstNew);
            leaders.add(ranked.get(0));
            if (layer > 0 && !(ranked.get(0).penalised < leaders.get(best).penalised)) {
                break;
            }
            best = layer;
            firstNew = signals.size();
            ranked.stream()
                    .filter(entry -> !entry.products.isEmpty())
                    .limit(freedom)
                    .forEach(this::keep);
        }
        Neuron winner = leaders.get(best);
        return new Network(
                List.copyOf(hidden),
                winner.products,
                winner.criterion,
                leaders.stream().mapToDouble(Neuron::criterion).toArray(),
                best,
                models);
    }

    /** Pairs each signal from {@code firstNew} on with the inputs and with the others of its layer. */
    private List<Neuron> layer(int firstNew) {
        Map<List<List<Integer>>, Neuron> entries = new LinkedHashMap<>();
        for (int v = firstNew; v < signals.size(); v++) {
            for (int u = 0; u <= v; u++) {
                if (u < inputCount || u >= firstNew) {
                    List<List<Integer>> offered = partial.products(u, v);
                    Subsets search =
                            new Subsets(Network.columns(offered, signals, judge.y().length), judge, offered.size());
                    List<List<Integer>> kept =
                            Arrays.stream(search.best()).mapToObj(offered::get).toList();
                    models += search.visited();
                    entries.putIfAbsent(
                            kept,
                            new Neuron(
                                    kept,
                                    search.bestValue(),
                                    judge.penalised(
                                            search.bestValue(),
                                            kept.size() + Network.hiddenTerms(kept, hidden, inputCount))));
                }
            }
        }
        return entries.values().stream()
                .sorted(Comparator.comparingDouble(Neuron::penalised))
                .toList();
    }

    private void keep(Neuron entry) {
        Network.Trained trained = Network.fit(entry.products, signals, judge);
        hidden.add(trained.node());
        signals.add(trained.values());
    }
}
