package org.auspex.runtime.data.series;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.TruthValue;
import org.auspex.runtime.data.value.Value;

/** Applies operators to numbers and series alike. Series align by time and keep the times they share. */
public final class Arithmetic {
    /** Bounds the work of one evaluation, which nested differences would double at each level. */
    private static final int MOST_PARTS = 20_000;

    private Arithmetic() {}

    public static Value apply(Operator operator, Value x) {
        if (x instanceof Scalar) {
            return number(operator.apply(numberOf(x)), new Formula.Unary(operator, formulaOf(x)), x);
        }
        return pointwise(new Formula.Unary(operator, formulaOf(x)), List.of(x));
    }

    public static Value apply(Operator operator, Value left, Value right) {
        Value x = beside(left, right, false);
        Value y = beside(right, left, true);
        Formula formula = new Formula.Binary(operator, formulaOf(x, left, y), formulaOf(y, right, x));
        if (x instanceof Scalar && y instanceof Scalar) {
            return number(operator.apply(numberOf(x), numberOf(y)), formula, x, y);
        }
        return pointwise(formula, List.of(x, y));
    }

    /** A key's fact is a number beside a series, but keeps its name, so that a model does not take it for a transformation. */
    private static Formula formulaOf(Value operand, Value written, Value other) {
        return operand instanceof NumberValue number && written instanceof Series fact && other instanceof Series
                ? new Formula.Constant(number.number(), FormulaText.atom(fact.formula()))
                : formulaOf(operand);
    }

    /** An operand as it is beside another. Events go on through any calendar, and a series leaves out the other's closed times. */
    private static Value beside(Value operand, Value other, boolean givesWay) {
        if (operand instanceof Series own
                && other instanceof Series theirs
                && theirs.everywhere().isEmpty()) {
            Optional<Formula> events = own.everywhere();
            if (events.isPresent() && !theirs.isTimeless()) {
                return new Symbol(new Formula.Titled(own.label(), events.get()));
            }
            boolean fuller = theirs.calendar().isSparserThan(own.calendar())
                    || (givesWay && !own.calendar().isSparserThan(theirs.calendar()));
            if (fuller && own.calendar().overlaps(theirs.calendar())) {
                return own.on(theirs.calendar());
            }
        }
        return factBeside(operand, other);
    }

    /** A key's own fact becomes a number where it meets dates, or the params of an equation. */
    private static Value factBeside(Value operand, Value other) {
        if (!(operand instanceof Series fact) || !fact.isTimeless()) {
            return operand;
        }
        boolean dated = other instanceof Series series && fact.isNumberBeside(series);
        boolean inEquation = other instanceof Symbol symbol && symbol.formula().has(Formula.Param.class);
        return dated || inEquation ? fact.asNumber() : fact;
    }

    /** What is made of timeless values and numbers alone is timeless too. */
    private static Term pointwise(Formula formula, List<Value> operands) {
        Term result = build(formula, operands);
        if (!(result instanceof Series series) || operands.stream().noneMatch(Arithmetic::isTimeless)) {
            return result;
        }
        if (operands.stream().allMatch(operand -> operand instanceof Scalar || isTimeless(operand))) {
            return series.timeless();
        }
        return series.withNotes(
                List.of(
                        Note.warn(
                                "`" + series.label()
                                        + "` has a value at 1 only, since a table with one row a key counts as row 1 here; `first(...)` makes a number of its column.")));
    }

    private static boolean isTimeless(Value value) {
        return value instanceof Series series && series.isTimeless();
    }

    /** The term for a formula of the given operands. */
    public static Term build(Formula formula, List<? extends Value> operands) {
        if (formula.size() > MOST_PARTS) {
            throw Problem.inSpec("this formula has more than " + Wording.count(MOST_PARTS, "part"))
                    .hint("give some of them names with `series`")
                    .failure();
        }
        List<Series> all = operands.stream()
                .filter(Series.class::isInstance)
                .map(Series.class::cast)
                .toList();
        Formula step = onValuesOf(formula, all);
        if (all.isEmpty()
                || step.has(Formula.Param.class)
                || TermFamily.in(step).isPresent()) {
            return new Symbol(formula);
        }
        Timeline shared = all.get(0).times();
        for (Series other : all) {
            all.get(0).requireAligned(other);
            shared = shared.overlap(other.times());
            if (shared.length() == 0 && all.size() > 1) {
                throw Problem.inData("`" + all.get(0).label() + "` and `" + other.label() + "` have no time in common")
                        .hint("one covers " + all.get(0).times().span() + ", the other "
                                + other.times().span())
                        .failure();
            }
        }
        Series values = Series.evaluate(step, shared);
        Series result = values.withParts(Arithmetic::asWritten);
        requireDefined(result, values.formula());
        return result.withNotes(all.stream()
                        .flatMap(operand -> operand.notes().stream())
                        .toList())
                .withNotes(CalendarTerm.warningsIn(List.of(step), shared));
    }

    /**
     * One operation, in which each operand that is a series stands as a variable without a name. Its values are then read and
     * not computed again from its formula, which would make the cost of a long sum quadratic.
     */
    @SuppressWarnings("ReferenceEquality") // Comparing formulas would walk them.
    private static Formula onValuesOf(Formula formula, List<Series> operands) {
        if (!(formula instanceof Formula.Binary || formula instanceof Formula.Unary)) {
            return formula;
        }
        return formula.mapParts(part -> operands.stream()
                .filter(operand -> operand.formula() == part)
                .findFirst()
                .<Formula>map(operand -> new Formula.Variable("", operand))
                .orElse(part));
    }

    private static Formula asWritten(Formula part) {
        return part instanceof Formula.Variable operand && operand.name().isEmpty()
                ? operand.series().formula()
                : part;
    }

    /** A number, truth value, date or series as a formula. */
    public static Formula formulaOf(Value value) {
        if (value instanceof Term term) {
            return term.formula();
        }
        return value instanceof TextValue ? new Formula.Date(Times.of(value)) : new Formula.Constant(numberOf(value));
    }

    private static double numberOf(Value value) {
        if (value instanceof TruthValue truth) {
            return truth.truth() ? 1 : 0;
        } else if (value instanceof NumberValue number) {
            return number.number();
        }
        throw Problem.inSpec("only numbers, truth values and series can be computed with here")
                .failure();
    }

    private static Value number(double result, Formula formula, Value... operands) {
        if (!Double.isFinite(result) && Arrays.stream(operands).allMatch(x -> Double.isFinite(numberOf(x)))) {
            throw Problem.inData("`" + formula.text() + "` is not a finite number")
                    .failure();
        }
        return Scalar.of(result);
    }

    /** Values that exist must not turn into gaps unnoticed, as the logarithm of zero would. */
    private static void requireDefined(Series result, Formula step) {
        Formula formula = step instanceof Formula.Titled titled ? titled.operand() : step;
        if (formula instanceof Formula.Lag || formula instanceof Formula.Rate) {
            return;
        }
        Interpreter interpreter = Interpreter.on(result.calendar());
        for (int i = 0; i < result.length(); i++) {
            long index = result.times().first() + i;
            if (Double.isFinite(result.get(i))
                    || formula.parts().stream().anyMatch(part -> Double.isNaN(interpreter.at(part, index)))) {
                continue;
            }
            List<String> inputs = formula.parts().stream()
                    .filter(part -> !(part instanceof Formula.Constant))
                    .map(part -> "`" + asWritten(part).text() + "` is " + Numbers.brief(interpreter.at(part, index)))
                    .toList();
            boolean logarithm = formula instanceof Formula.Unary unary
                    && (unary.operator() == Operator.LOG || unary.operator() == Operator.LOG10);
            throw Problem.inData("`" + result.label() + "` is not defined at "
                            + result.times().label(i) + ", where " + Wording.joined(inputs, "and"))
                    .hint(logarithm ? "a logarithm needs positive values; try `sqrt`, or add a constant first" : "")
                    .failure();
        }
    }
}
