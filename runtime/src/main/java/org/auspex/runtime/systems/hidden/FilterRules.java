package org.auspex.runtime.systems.hidden;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.numerics.Statistics;

/**
 * Which filters suit a system, and which of them is its default.
 *
 * @param movingSpread whether a state or a shock decides the spread of an observation that is no count
 */
record FilterRules(HiddenText text, boolean delayed, boolean linearEquations, boolean movingSpread) {
    /** Counts whose median is below this are too few for a normal update. */
    private static final double SMALL_COUNT = 20;

    /** With more noisy states than this, particles are too sparse to be the default. */
    private static final int MOST_FOR_PARTICLES = 12;

    /** The chosen filter if it suits, or else the default; none where no state has noise. */
    Optional<FilterChoice> given(Optional<FilterChoice> chosen, Consumer<Note> notes) {
        List<Observation> observations = text.observations;
        Optional<Observation> unerring =
                observations.stream().filter(Observation::isExact).findFirst();
        if (unerring.isPresent()
                && (text.shocks.isEmpty()
                        || chosen.filter(choice -> choice.kind() == FilterChoice.Kind.PARTICLE)
                                .isPresent())) {
            throw unerring.get()
                    .written()
                    .refusal(
                            text.shocks.isEmpty()
                                    ? "a series can be seen exactly only if some state has noise"
                                    : "no particle would ever match an exact observation",
                            "write `~` here, or in a state's equation");
        }
        if (chosen.isEmpty() && text.shocks.isEmpty()) {
            return chosen;
        }
        if (delayed) {
            throw Problem.inSpec("a filter cannot correct the past that a delay reads")
                    .hint("write the states' equations with `=`, or replace the delay by a chain of states")
                    .failure();
        }
        boolean whole = text.shocks.stream().anyMatch(HiddenText.Shock::counts);
        boolean odd = movingSpread || observations.stream().anyMatch(one -> one.family() == Family.STUDENT);
        boolean linear = linearEquations
                && !odd
                && observations.stream().noneMatch(one -> one.family().counts());
        if (whole
                && chosen.filter(choice -> choice.kind() != FilterChoice.Kind.PARTICLE)
                        .isPresent()) {
            throw Problem.inSpec("only the particle filter keeps a state a whole number")
                    .hint("leave `filter:` out")
                    .about("filter")
                    .failure();
        }
        if (!linear && chosen.filter(FilterChoice::isExact).isPresent()) {
            throw Problem.inSpec("the exact filter needs equations that are linear in the states, and normal errors")
                    .hint("leave `filter:` out")
                    .about("filter")
                    .failure();
        }
        boolean few = observations.stream()
                .anyMatch(one ->
                        one.family().counts() && Statistics.median(one.values().present()) < SMALL_COUNT);
        boolean abnormal = few || odd || text.shocks.stream().anyMatch(this::isScaledByAnother);
        if (chosen.isEmpty()
                && (whole || (abnormal && text.shocks.size() <= MOST_FOR_PARTICLES && unerring.isEmpty()))) {
            return Optional.of(FilterChoice.particles(0));
        }
        if (abnormal
                && !linear
                && chosen.map(FilterChoice::kind).orElse(FilterChoice.Kind.ENSEMBLE) == FilterChoice.Kind.ENSEMBLE) {
            notes.accept(Note.warn(
                    "The ensemble filter takes each update as normal, and so learns little from small counts and nothing from a spread.",
                    "If the system is small enough, write `filter: particle`."));
        }
        return chosen.or(() -> Optional.of(linear ? FilterChoice.EXACT : FilterChoice.ENSEMBLE));
    }

    /** Whether a state's noise has an sd that a state decides which no observation's mean reads. */
    private boolean isScaledByAnother(HiddenText.Shock shock) {
        return shock.sd().find(Formula.Param.class).stream()
                .anyMatch(param -> !param.name().equals(shock.state())
                        && text.shocks.stream().anyMatch(other -> other.state().equals(param.name()))
                        && text.written.equations().stream()
                                .noneMatch(
                                        one -> !one.left().find(Formula.class).contains(param)
                                                && meanOf(one.right())
                                                        .find(Formula.class)
                                                        .contains(param)));
    }

    private static Formula meanOf(Formula right) {
        return right instanceof Formula.Special law ? law.arguments().get(0) : right;
    }
}
