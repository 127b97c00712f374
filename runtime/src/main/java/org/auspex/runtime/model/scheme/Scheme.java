package org.auspex.runtime.model.scheme;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Value;

/**
 * The language's {@code perturbation}: what is uncertain in an ensemble. Whatever it leaves out is held fixed.
 *
 * @param ranges the ends of a uniform distribution for each of some fixed params
 * @param mostDiverged the share of members that may blow up before the forecast fails
 */
public record Scheme(
        int members,
        Optional<ParameterPerturbation> parameters,
        Map<String, double[]> ranges,
        Optional<InitialPerturbation> initial,
        Noise noise,
        double mostDiverged)
        implements Value {
    public static final int USUAL_MEMBERS = 4000;
    public static final double USUAL_MOST_DIVERGED = 0.01;

    /** For a system without data, whose forecast is certain unless a scheme says otherwise. */
    public static final Scheme NOTHING =
            new Scheme(2, Optional.empty(), Map.of(), Optional.empty(), Noise.NONE, USUAL_MOST_DIVERGED);

    /** Where each period's error comes from. */
    public enum Noise {
        NONE,
        NORMAL,
        RESAMPLED
    }

    /** What a model gets when a forecast names no scheme. */
    public static Scheme usual(boolean parameters) {
        return new Scheme(
                USUAL_MEMBERS,
                parameters ? Optional.of(ParameterPerturbation.USUAL) : Optional.empty(),
                Map.of(),
                Optional.empty(),
                Noise.NORMAL,
                USUAL_MOST_DIVERGED);
    }

    public boolean hasNoise() {
        return noise != Noise.NONE;
    }

    /**
     * A warning if the members are too few for a band. The k-th least of n members has on average k / (n + 1) of their
     * distribution below it, so a band of level a between their quantiles holds only a (n - 1) / (n + 1) of it. That may fall
     * short by one point, and by half of what the band leaves out.
     */
    public Optional<Note> tooFewFor(List<Double> levels) {
        ToDoubleFunction<Double> needed = level -> 2 * level / Math.min(1, (100 - level) / 2) - 1;
        return levels.stream()
                .filter(level -> !sources().isEmpty() && members < needed.applyAsDouble(level))
                .max(Double::compare)
                .map(level -> Note.warn(
                        Wording.count(members, "member") + " are too few for the " + Numbers.exact(level)
                                + "% band: it is too narrow, and holds on average "
                                + Numbers.rounded(level * (members - 1) / (members + 1), 3)
                                + "% of what a large ensemble would give.",
                        "Raise `members:` in the perturbation to "
                                + (long) (100 * Math.ceil(needed.applyAsDouble(level) / 100)) + " or more."));
    }

    /** The names of the options that are in use. */
    public List<String> sources() {
        return Stream.of(
                        parameters.isPresent() ? "parameters" : "",
                        ranges.isEmpty() ? "" : "ranges",
                        initial.isPresent() ? "initial" : "",
                        hasNoise() ? "noise" : "")
                .filter(name -> !name.isEmpty())
                .toList();
    }

    /** The scheme with at most one of its sources. */
    public Scheme only(String source, int size) {
        return new Scheme(
                size,
                source.equals("parameters") ? parameters : Optional.empty(),
                source.equals("ranges") ? ranges : Map.of(),
                source.equals("initial") ? initial : Optional.empty(),
                source.equals("noise") ? noise : Noise.NONE,
                1);
    }

    /** What is uncertain, in words. */
    public String summary() {
        List<String> parts = new ArrayList<>();
        parameters.ifPresent(perturbation -> parts.add(perturbation.summary()));
        ranges.forEach(
                (name, ends) -> parts.add(name + " from " + Numbers.brief(ends[0]) + " to " + Numbers.brief(ends[1])));
        initial.ifPresent(perturbation -> parts.add(perturbation.summary()));
        if (hasNoise()) {
            parts.add(noise.name().toLowerCase(Locale.ROOT) + " noise");
        }
        return parts.isEmpty() ? "nothing" : String.join("; ", parts);
    }

    @Override
    public Fields fields() {
        return Fields.builder()
                .put("members", members)
                .put("uncertain", summary())
                .build();
    }

    @Override
    public List<Block> describe() {
        return List.of(Facts.titled("").with("Members", members).with("Uncertain", summary()));
    }
}
