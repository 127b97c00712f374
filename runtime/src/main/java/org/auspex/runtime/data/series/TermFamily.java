package org.auspex.runtime.data.series;

import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;

/**
 * Several calendar terms under one call, such as a dummy for each season. Which they are is known only when they meet the
 * series of a model.
 *
 * @param instead what to write where one series is needed
 */
public record TermFamily(String text, String instead, Members members) implements CalendarTerm {
    /** Lists a family's terms. */
    @FunctionalInterface
    public interface Members {
        /** With a constant in the model, dummies that add up to 1 must leave one out. */
        List<CalendarTerm> of(Timeline history, boolean besideConstant);
    }

    @Override
    public double at(Calendar calendar, long index) {
        throw notOneTerm();
    }

    Failure notOneTerm() {
        return Problem.inSpec("`" + text + "` stands for several terms, so it belongs in a model's list of regressors")
                .hint("for one of them, write something like `" + instead + "`")
                .failure();
    }

    /** The first family in a formula. */
    static Optional<Formula.Dated> in(Formula formula) {
        return formula.find(Formula.Dated.class).stream()
                .filter(dated -> dated.term() instanceof TermFamily)
                .findFirst();
    }

    /** A term once for each member of a family in it, so that {@code seasons() * t} is a slope for each season. */
    public static List<Term> expand(Term term, Timeline history, boolean besideConstant) {
        return in(term.formula())
                .map(family -> ((TermFamily) family.term())
                        .members.of(history, besideConstant || !isAlone(family, term.formula())).stream()
                                .map(member -> new Symbol(replace(term.formula(), family, new Formula.Dated(member))))
                                .flatMap(one -> expand(one, history, besideConstant).stream())
                                .toList())
                .orElse(List.of(term));
    }

    /** Only dummies that stand by themselves can take the place of a constant. */
    private static boolean isAlone(Formula family, Formula formula) {
        return formula instanceof Formula.Titled titled ? isAlone(family, titled.operand()) : formula.equals(family);
    }

    /** A title over the family goes, since it would give all the members one name. */
    private static Formula replace(Formula formula, Formula.Dated family, Formula member) {
        if (formula instanceof Formula.Titled titled
                && titled.find(Formula.Dated.class).contains(family)) {
            return replace(titled.operand(), family, member);
        }
        return formula.equals(family) ? member : formula.mapParts(part -> replace(part, family, member));
    }
}
