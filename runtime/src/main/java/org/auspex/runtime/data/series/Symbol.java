package org.auspex.runtime.data.series;

import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.Value;

/** A formula with no times of its own: one of time and the calendar alone, or one that holds a param. */
public record Symbol(Formula formula) implements Term {
    @Override
    public Value at(Value key) {
        if ((formula instanceof Formula.Param || formula instanceof Formula.Element) && !(key instanceof TextValue)) {
            return new Symbol(new Formula.Element(formula, Arithmetic.formulaOf(key)));
        }
        throw noValues();
    }

    @Override
    public Symbol named(String name) {
        return new Symbol(new Formula.Titled(name, formula));
    }

    public Failure noValues() {
        Optional<Formula.Dated> family = TermFamily.in(formula);
        if (family.isPresent()) {
            return ((TermFamily) family.get().term()).notOneTerm();
        }
        return formula.has(Formula.Param.class)
                ? Problem.inSpec("`" + label() + "` holds a param, so it has no values before the fit")
                        .hint("only arithmetic, functions of one number, `lag` and `d` apply to params")
                        .failure()
                : Problem.inSpec("`" + label() + "` has no times of its own")
                        .hint("combine it with a series from a file, or use it as a regressor")
                        .failure();
    }

    @Override
    public Fields fields() {
        return Fields.builder().put("formula", definition()).build();
    }

    private String definition() {
        return formula instanceof Formula.Titled titled ? titled.operand().text() : label();
    }

    @Override
    public List<Block> describe() {
        return List.of(Equations.of(definition()));
    }
}
