package org.auspex.runtime.systems.equations;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.time.Calendar;

/** Writes out equations about {@code x[i]} once for each site. An equation for one site, such as {@code x[1]}, takes precedence. */
final class Sites {
    private static final Formula INDEX = new Formula.Param(Lattice.INDEX);

    private final Map<Formula, Lattice> lattices = new HashMap<>();

    Sites(List<Unknown> unknowns) {
        unknowns.forEach(unknown ->
                unknown.lattice().ifPresent(lattice -> lattices.put(new Formula.Param(unknown.name()), lattice)));
    }

    List<Equation> expand(List<Equation> equations) {
        Map<Formula, Equation> special = new HashMap<>();
        equations.stream()
                .filter(equation -> !isGeneral(equation))
                .map(equation -> at(equation, 0))
                .filter(equation -> !Jump.isOne(equation))
                .forEach(equation -> special.put(subject(equation), equation));
        List<Equation> all = new ArrayList<>();
        for (Equation equation : equations) {
            if (isGeneral(equation)) {
                int size = lattice(equation.left().find(Formula.Element.class).get(0), equation)
                        .size();
                IntStream.rangeClosed(1, size)
                        .mapToObj(site -> at(equation, site))
                        .filter(one -> Jump.isOne(one) || !special.containsKey(subject(one)))
                        .forEach(all::add);
            } else {
                all.add(at(equation, 0));
            }
        }
        return all;
    }

    private static Formula subject(Equation equation) {
        return equation.left().find(Formula.Param.class).stream()
                .map(Formula.class::cast)
                .findFirst()
                .orElse(equation.left());
    }

    private static boolean isGeneral(Equation equation) {
        return equation.left().find(Formula.Element.class).stream()
                .anyMatch(element -> element.index().find(Formula.class).contains(INDEX));
    }

    private Equation at(Equation equation, int site) {
        return new Equation(
                at(equation.left(), site, equation),
                at(equation.right(), site, equation),
                equation.estimated(),
                equation.place());
    }

    private Formula at(Formula formula, int site, Equation equation) {
        if (formula instanceof Formula.Special sum && sum.function().equals(Lattice.SUM)) {
            return summed(sum.arguments().get(0), equation);
        } else if (formula instanceof Formula.Element element) {
            Formula index = at(element.index(), site, equation);
            boolean known = index.find(Formula.class).stream()
                    .allMatch(part -> !part.parts().isEmpty() || part instanceof Formula.Constant);
            double number = known ? Interpreter.on(Calendar.COUNTING).at(index, 0) : Double.NaN;
            if (number != Math.rint(number)) {
                throw equation.refusal(
                        "the index of `" + element.text() + "` is not a whole number", "write it like `x[i + 1]`");
            }
            Lattice lattice = lattice(element, equation);
            if (!element.index().has(Formula.Param.class) && (number < 1 || number > lattice.size())) {
                throw equation.refusal(
                        "there is no `" + element.text() + "`", "its sites run from 1 to " + lattice.size());
            }
            return lattice.at(element.owner().text(), (int) number);
        } else if (lattices.containsKey(formula)) {
            throw equation.refusal(
                    "`" + formula.text() + "` has many sites",
                    "write `" + formula.text() + "[i]`, or pick one by number");
        } else if (formula.equals(INDEX) && !lattices.isEmpty()) {
            if (site == 0) {
                throw equation.refusal(
                        "`i` stands only on the right of this equation",
                        "put it on the left too, as in `d(x[i]) = ...`");
            }
            return Calculus.constant(site);
        }
        return formula.mapParts(part -> at(part, site, equation));
    }

    private Formula summed(Formula term, Equation equation) {
        List<Integer> sizes = term.find(Formula.Param.class).stream()
                .filter(lattices::containsKey)
                .map(lattices::get)
                .map(Lattice::size)
                .distinct()
                .toList();
        if (sizes.size() != 1) {
            throw equation.refusal(
                    "`sum` here adds over sites, and `" + term.text() + "` has "
                            + (sizes.isEmpty() ? "none" : "unequal numbers of them"),
                    "its rings or lines must have one size");
        }
        return IntStream.rangeClosed(1, sizes.get(0))
                .mapToObj(site -> at(indexed(term), site, equation))
                .reduce(Calculus.ZERO, Calculus::plus);
    }

    /** Within a sum, a bare name stands for each site in turn. */
    private Formula indexed(Formula formula) {
        if (lattices.containsKey(formula)) {
            return new Formula.Element(formula, INDEX);
        }
        return formula instanceof Formula.Element ? formula : formula.mapParts(this::indexed);
    }

    private Lattice lattice(Formula.Element element, Equation equation) {
        return Optional.ofNullable(lattices.get(element.owner()))
                .orElseThrow(() -> equation.refusal(
                        "`" + element.owner().text() + "` has no sites",
                        "declare it like `state x = ring(40)`; an earlier value is written with `lag`"));
    }
}
