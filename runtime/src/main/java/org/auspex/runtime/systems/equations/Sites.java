package org.auspex.runtime.systems.equations;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.time.Calendar;

/** Writes out equations about {@code x[i]} or {@code x[i][j]} once for each site. An equation for one site, such as {@code x[1]}, takes precedence. */
final class Sites {
    private static final Formula INDEX = new Formula.Param(Lattice.INDEX);
    private static final Formula SECOND = new Formula.Param(Lattice.SECOND_INDEX);

    private final Map<Formula, Lattice> lattices = new HashMap<>();

    /** Without {@link #SECOND} if the spec has a param of that name. */
    private final List<Formula> indices;

    Sites(List<Unknown> unknowns) {
        unknowns.forEach(unknown ->
                unknown.lattice().ifPresent(lattice -> lattices.put(new Formula.Param(unknown.name()), lattice)));
        indices = unknowns.stream().anyMatch(unknown -> unknown.name().equals(Lattice.SECOND_INDEX))
                ? List.of(INDEX)
                : List.of(INDEX, SECOND);
    }

    /** Those with more indices give way to those with fewer. */
    List<Equation> expand(List<Equation> equations) {
        List<List<Equation>> written = equations.stream()
                .map(equation -> turns(equation).map(turn -> at(equation, turn)).toList())
                .toList();
        Map<Formula, Integer> fewest = new HashMap<>();
        for (int k = 0; k < written.size(); k++) {
            int count = indicesIn(equations.get(k).left()).size();
            written.get(k).stream()
                    .filter(one -> !Jump.isOne(one))
                    .forEach(one -> fewest.merge(subject(one), count, Math::min));
        }
        return IntStream.range(0, written.size())
                .boxed()
                .flatMap(k -> written.get(k).stream()
                        .filter(one -> Jump.isOne(one)
                                || Objects.equals(
                                        fewest.get(subject(one)),
                                        indicesIn(equations.get(k).left()).size())))
                .toList();
    }

    private static Formula subject(Equation equation) {
        return equation.left().find(Formula.Param.class).stream()
                .map(Formula.class::cast)
                .findFirst()
                .orElse(equation.left());
    }

    private List<Formula> indicesIn(Formula formula) {
        return indices.stream()
                .filter(index -> formula.find(Formula.Element.class).stream()
                        .anyMatch(element -> element.index().find(Formula.class).contains(index)))
                .toList();
    }

    /** Each set of values that the indices on an equation's left take. */
    private Stream<Map<Formula, Integer>> turns(Equation equation) {
        List<Map<Formula, Integer>> turns = List.of(Map.of());
        for (Formula index : indicesIn(equation.left())) {
            int size = extents(equation.left(), index, equation).get(0);
            turns = turns.stream()
                    .flatMap(turn -> IntStream.rangeClosed(1, size).mapToObj(site -> with(turn, index, site)))
                    .toList();
        }
        return turns.stream();
    }

    private static Map<Formula, Integer> with(Map<Formula, Integer> turn, Formula index, int site) {
        Map<Formula, Integer> more = new HashMap<>(turn);
        more.put(index, site);
        return more;
    }

    /** The lengths of all that an index picks from. */
    private List<Integer> extents(Formula formula, Formula index, Equation equation) {
        return formula.find(Formula.Element.class).stream()
                .filter(element -> element.index().find(Formula.class).contains(index))
                .map(element -> {
                    int direction = indicesOf(element).size() - 1;
                    Formula owner = ownerOf(element);
                    if (!isList(owner)) {
                        List<Integer> sizes = lattice(element, equation).sizes();
                        return sizes.get(Math.min(direction, sizes.size() - 1));
                    }
                    return (direction == 0 ? owner : owner.parts().get(0))
                            .parts()
                            .size();
                })
                .distinct()
                .toList();
    }

    private static Formula ownerOf(Formula formula) {
        return formula instanceof Formula.Element element ? ownerOf(element.owner()) : formula;
    }

    private static List<Formula> indicesOf(Formula formula) {
        return formula instanceof Formula.Element element
                ? Stream.concat(indicesOf(element.owner()).stream(), Stream.of(element.index()))
                        .toList()
                : List.of();
    }

    private static boolean isList(Formula formula) {
        return formula instanceof Formula.Special list && list.function().equals(Lattice.LIST);
    }

    private Equation at(Equation equation, Map<Formula, Integer> turn) {
        return new Equation(
                at(equation.left(), turn, equation),
                at(equation.right(), turn, equation),
                equation.estimated(),
                equation.place());
    }

    private Formula at(Formula formula, Map<Formula, Integer> turn, Equation equation) {
        if (formula instanceof Formula.Special sum && sum.function().equals(Lattice.SUM)) {
            return summed(sum.arguments().get(0), turn, equation);
        } else if (formula instanceof Formula.Element element) {
            List<Integer> place = indicesOf(element).stream()
                    .map(index -> number(at(index, turn, equation), element, equation))
                    .toList();
            return isList(ownerOf(element))
                    ? picked(ownerOf(element), place, equation)
                    : site(element, place, equation);
        } else if (lattices.containsKey(formula)) {
            throw equation.refusal(
                    "`" + formula.text() + "` has many sites",
                    "write `" + formula.text() + "[i]`, or pick one by number");
        } else if (indices.contains(formula) && !lattices.isEmpty()) {
            if (!turn.containsKey(formula)) {
                throw equation.refusal(
                        "`" + formula.text() + "` stands only on the right of this equation",
                        formula.equals(INDEX)
                                ? "put it on the left too, as in `d(x[i]) = ...`"
                                : "it is a grid's column, or runs over the sites within `sum(...)`");
            }
            return Calculus.constant(Objects.requireNonNull(turn.get(formula)));
        }
        return formula.mapParts(part -> at(part, turn, equation));
    }

    private static int number(Formula index, Formula.Element element, Equation equation) {
        boolean known = index.find(Formula.class).stream()
                .allMatch(part -> !part.parts().isEmpty() || part instanceof Formula.Constant);
        double number = known ? Interpreter.on(Calendar.COUNTING).at(index, 0) : Double.NaN;
        if (number != Math.rint(number)) {
            throw equation.refusal(
                    "the index of `" + element.text() + "` is not a whole number", "write it like `x[i + 1]`");
        }
        return (int) number;
    }

    private static Formula picked(Formula list, List<Integer> place, Equation equation) {
        Formula item = list;
        for (int number : place) {
            if (!isList(item) || number < 1 || number > item.parts().size()) {
                throw equation.refusal(
                        "a list here has no item " + number,
                        "it has " + Wording.count(item.parts().size(), "item") + ", counted from 1");
            }
            item = item.parts().get(number - 1);
        }
        if (isList(item)) {
            throw equation.refusal("a list of lists needs two indices", "write it like `sum(contacts[i][j] * x[j])`");
        }
        return item;
    }

    private Formula site(Formula.Element element, List<Integer> place, Equation equation) {
        Lattice lattice = lattice(element, equation);
        String name = ownerOf(element).text();
        if (place.size() != lattice.sizes().size()) {
            throw equation.refusal(
                    "`" + name + "` has " + (place.size() == 1 ? "rows and columns" : "one index"),
                    "write `" + name + (place.size() == 1 ? "[i][j]`" : "[i]`"));
        }
        for (int d = 0; d < place.size(); d++) {
            if (!indicesOf(element).get(d).has(Formula.Param.class) && !lattice.holds(d, place.get(d))) {
                throw equation.refusal(
                        "there is no `" + element.text() + "`",
                        "its sites run from 1 to " + lattice.sizes().get(d));
            }
        }
        return lattice.at(name, place);
    }

    /** A sum runs over {@code j} if it has that, and leaves {@code i} as it is outside. Otherwise bare names stand for each site in turn. */
    private Formula summed(Formula term, Map<Formula, Integer> turn, Equation equation) {
        boolean overSecond = indicesIn(term).contains(SECOND) && !turn.containsKey(SECOND);
        List<List<Integer>> shapes = overSecond
                ? extents(term, SECOND, equation).stream().map(List::of).toList()
                : term.find(Formula.Param.class).stream()
                        .filter(lattices::containsKey)
                        .map(lattices::get)
                        .map(Lattice::sizes)
                        .distinct()
                        .toList();
        if (shapes.size() != 1) {
            throw equation.refusal(
                    "`sum` here adds over sites, and `" + Wording.shortened(term.text()) + "` has "
                            + (shapes.isEmpty() ? "none" : "unequal numbers of them"),
                    "its rings, lines and lists must have one size");
        }
        List<Integer> shape = shapes.get(0);
        Formula total = Calculus.ZERO;
        for (int row = 1; row <= shape.get(0); row++) {
            Formula part = Calculus.ZERO;
            for (int column = 1; column <= (shape.size() == 1 ? 1 : shape.get(1)); column++) {
                Map<Formula, Integer> own = with(turn, overSecond ? SECOND : INDEX, row);
                part = Calculus.plus(
                        part,
                        at(
                                overSecond ? term : indexed(term, shape.size()),
                                shape.size() == 1 ? own : with(own, SECOND, column),
                                equation));
            }
            total = Calculus.plus(total, part);
        }
        return total;
    }

    private Formula indexed(Formula formula, int directions) {
        if (lattices.containsKey(formula)) {
            Formula row = new Formula.Element(formula, INDEX);
            return directions == 1 ? row : new Formula.Element(row, SECOND);
        }
        return formula instanceof Formula.Element ? formula : formula.mapParts(part -> indexed(part, directions));
    }

    private Lattice lattice(Formula.Element element, Equation equation) {
        return Optional.ofNullable(lattices.get(ownerOf(element)))
                .orElseThrow(() -> equation.refusal(
                        "`" + ownerOf(element).text() + "` has no sites",
                        "declare it like `state x = ring(40)`; an earlier value is written with `lag`"));
    }
}
