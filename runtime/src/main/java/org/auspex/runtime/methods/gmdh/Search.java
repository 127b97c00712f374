package org.auspex.runtime.methods.gmdh;

import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.selection.ExternalCriterion;
import org.auspex.runtime.numerics.selection.Iterative;
import org.auspex.runtime.numerics.selection.Multilayer;
import org.auspex.runtime.numerics.selection.Network;
import org.auspex.runtime.numerics.selection.Subsets;

/** One of the GMDH algorithms, with its options. */
public sealed interface Search extends Value {
    /** The most models that a search may judge: about ten seconds' work. */
    double MOST_MODELS = 2e7;

    Network run(double[][] inputs, ExternalCriterion judge, List<Note> notes);

    String title();

    /** What the steps of the search are called. */
    String stepName();

    /** Every subset of the terms. */
    record Combinatorial(Optional<Integer> mostTerms) implements Search {
        @Override
        public Network run(double[][] inputs, ExternalCriterion judge, List<Note> notes) {
            int wanted = Math.min(inputs.length, mostTerms.orElse(inputs.length));
            int size = wanted;
            while (Subsets.number(inputs.length, size) > MOST_MODELS) {
                size--;
            }
            String count = Numbers.rounded(Subsets.number(inputs.length, wanted), 2);
            if (size < wanted && mostTerms.isPresent()) {
                throw Problem.inSpec("up to " + wanted + " of " + inputs.length + " terms make " + count
                                + " models, too many to try")
                        .hint("lower `max_terms` to " + size + ", or use `search: multilayer`")
                        .about("search")
                        .failure();
            } else if (size < wanted) {
                notes.add(Note.warn("All subsets of " + inputs.length + " terms would be " + count
                        + " models, so the search was narrowed to those with at most " + size
                        + ". Offer fewer terms for a full search."));
            }
            return Network.combinatorial(inputs, judge, size);
        }

        @Override
        public String title() {
            return "combinatorial";
        }

        @Override
        public String stepName() {
            return "terms";
        }
    }

    /** Layers of partial descriptions. */
    record Layers(Multilayer.Partial partial, int freedom, int mostLayers) implements Search {
        @Override
        public Network run(double[][] inputs, ExternalCriterion judge, List<Note> notes) {
            requireWork(Math.pow(inputs.length + freedom, 2) * judge.y().length * 30, title());
            return Multilayer.search(inputs, judge, partial, freedom, mostLayers);
        }

        @Override
        public String title() {
            return "multilayer";
        }

        @Override
        public String stepName() {
            return "layers";
        }
    }

    /** Rounds of sums and products. */
    record Rounds(int freedom, int mostRounds) implements Search {
        @Override
        public Network run(double[][] inputs, ExternalCriterion judge, List<Note> notes) {
            requireWork(Math.pow(inputs.length + freedom, 3) * judge.y().length, title());
            return Iterative.search(inputs, judge, freedom, mostRounds);
        }

        @Override
        public String title() {
            return "iterative";
        }

        @Override
        public String stepName() {
            return "rounds";
        }
    }

    private static void requireWork(double operationsEachStep, String title) {
        if (operationsEachStep > 5e9) {
            throw Problem.inSpec("the " + title + " search would not finish with this many terms and rows")
                    .hint("offer fewer terms, or narrow them with `stepwise` first")
                    .about("search")
                    .failure();
        }
    }
}
