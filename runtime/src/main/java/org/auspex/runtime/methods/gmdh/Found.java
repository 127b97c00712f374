package org.auspex.runtime.methods.gmdh;

import java.util.List;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.numerics.selection.Network;

/** The structure that a {@link Search} chose, and what it had to say, in the form that the cache keeps. */
record Found(Network network, List<Note> notes) {
    void write(Encoder out) {
        out.list(network.hidden(), node -> {
            writeProducts(node.products(), out);
            out.numbers(node.coefficients());
        });
        writeProducts(network.products(), out);
        out.number(network.criterion());
        out.numbers(network.progress());
        out.whole(network.chosenStep());
        out.whole(network.models());
        out.list(notes, out::note);
    }

    static Found read(Decoder in) {
        Network network = new Network(
                in.list(() -> new Network.Node(readProducts(in), in.numbers())),
                readProducts(in),
                in.number(),
                in.numbers(),
                in.integer(),
                in.whole());
        return new Found(network, in.list(in::note));
    }

    private static void writeProducts(List<List<Integer>> products, Encoder out) {
        out.list(products, signals -> out.list(signals, out::integer));
    }

    private static List<List<Integer>> readProducts(Decoder in) {
        return in.list(() -> in.list(in::integer));
    }
}
