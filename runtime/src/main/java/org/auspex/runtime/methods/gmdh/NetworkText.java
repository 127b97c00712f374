package org.auspex.runtime.methods.gmdh;

import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.numerics.selection.Network;

/**
 * Writes a network in the user's names; the hidden nodes that it uses are z1, z2 and so on.
 *
 * @param labels the inputs as factors of a product, in brackets where they need them
 */
public record NetworkText(Network network, List<String> names, List<String> labels) {
    private List<Integer> hiddenSignals() {
        return network.signals(names.size()).stream()
                .filter(signal -> signal >= names.size())
                .toList();
    }

    /** A lone input keeps its own name. */
    public String name(List<Integer> product) {
        return product.size() == 1 && product.get(0) < names.size() ? names.get(product.get(0)) : label(product);
    }

    public String label(List<Integer> product) {
        return product.stream()
                .distinct()
                .map(signal -> {
                    String base = signal < names.size()
                            ? labels.get(signal)
                            : "z" + (hiddenSignals().indexOf(signal) + 1);
                    int power = Collections.frequency(product, signal);
                    if (power == 1) {
                        return base;
                    }
                    return (base.matches("[^ ^]*|\\(.*\\)") ? base : "(" + base + ")") + "^" + power;
                })
                .collect(Collectors.joining(" * "));
    }

    public List<String> hiddenLines() {
        return hiddenSignals().stream()
                .map(signal -> {
                    Network.Node node = network.hidden().get(signal - names.size());
                    return label(List.of(signal)) + " = "
                            + Equations.linear(
                                    node.coefficients(),
                                    Stream.concat(
                                                    Stream.of(""),
                                                    node.products().stream().map(this::label))
                                            .toList());
                })
                .toList();
    }
}
