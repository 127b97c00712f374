package org.auspex.runtime.systems;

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
                .forEach(equation -> special.put(subject(equation), equation));
        List<Equation> all = new ArrayList<>();
        for (Equation equation : equations) {
            if (isGeneral(equation)) {
                int size = lattice(equation.left().find(Formula.Element.class).get(0), equation)
                        .size();
                IntStream.rangeClosed(1, size)
                        .mapToObj(site -> at(equation, site))
                        .filter(one -> !special.containsKey(subject(one)))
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
        if (formula instanceof Formula.Element element) {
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

    private Lattice lattice(Formula.Element element, Equation equation) {
        return Optional.ofNullable(lattices.get(element.owner()))
                .orElseThrow(() -> equation.refusal(
                        "`" + element.owner().text() + "` has no sites",
                        "declare it like `state x = ring(40)`; an earlier value is written with `lag`"));
    }
}
