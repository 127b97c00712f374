package org.auspex.runtime.library.methods;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.evaluation.Adequacy;
import org.auspex.runtime.library.analysis.CleaningFunctions;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.methods.automaton.ByState;
import org.auspex.runtime.methods.gmdh.Balance;
import org.auspex.runtime.methods.gmdh.Gmdh;
import org.auspex.runtime.methods.gmdh.Parts;
import org.auspex.runtime.methods.gmdh.Search;
import org.auspex.runtime.methods.regression.Regression;
import org.auspex.runtime.methods.regression.Stepwise;
import org.auspex.runtime.methods.univariate.Retimed;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.numerics.selection.ExternalCriterion;
import org.auspex.runtime.numerics.selection.Multilayer;
import org.auspex.runtime.systems.observed.WrittenEquations;

/** Models that select their own terms or evolve their own structure, and checks of adequacy. */
public final class SelfOrganisingModels {
    static final Parameter CHECKING = Parameter.number(
            "checking", 0.33, Range.between(0.05, 0.8), "the share of the history on which structures are judged");

    private static final Parameter TERMS = Parameter.required(
                    "regressors",
                    Type.listOf(Type.SERIES),
                    "the terms to choose from; lags of `y` are fed back when forecasting")
            .obeying(Rule::notEmpty);
    private static final Parameter FREEDOM =
            Parameter.number("freedom", 6, Range.whole(1, 50), "how many of the best go on to the next step");
    private static final int MOST_TERMS = 2000;

    public static final List<Builtin> SEARCHES = List.of(
            Builtin.choice("combinatorial", "every subset of the terms")
                    .takes(Parameter.optional(
                                    "max_terms",
                                    Type.NUMBER,
                                    "the largest subset; all unless that is over 20 million models")
                            .within(Range.whole(1, 100)))
                    .runs(call -> new Search.Combinatorial(call.optional("max_terms", call::integer))),
            Builtin.choice("multilayer", "layers of partial descriptions of two signals each")
                    .takes(
                            Parameter.choice(
                                    "partial",
                                    "the terms of a description of u and v",
                                    Builtin.word(Multilayer.Partial.QUADRATIC, "u, v, u v, u², v²"),
                                    Builtin.word(Multilayer.Partial.BILINEAR, "u, v, u v"),
                                    Builtin.word(Multilayer.Partial.LINEAR, "u, v")),
                            FREEDOM,
                            Parameter.number("max_layers", 5, Range.whole(1, 8), "the most layers"))
                    .runs(call -> new Search.Layers(
                            call.word("partial", Multilayer.Partial.class),
                            call.integer("freedom"),
                            call.integer("max_layers"))),
            Builtin.choice("iterative", "rounds of a z1 + b z2 z3, unfolded into one polynomial")
                    .takes(FREEDOM, Parameter.number("max_rounds", 12, Range.whole(1, 100), "the most rounds"))
                    .runs(call -> new Search.Rounds(call.integer("freedom"), call.integer("max_rounds"))));

    private SelfOrganisingModels() {}

    public static List<Builtin> all() {
        return List.of(
                Builtin.function("products", "Some terms, their squares, and the product of each pair.")
                        .takes(Parameter.required("terms", Type.listOf(Type.SERIES), "at most 60"))
                        .example("expect count(products([t, lag(y)])) == 5")
                        .returns(Type.listOf(Type.SERIES))
                        .runs(SelfOrganisingModels::products),
                Builtin.constant(
                                "time_functions",
                                "Eight terms for a trend: t, 1 / t, sqrt(t), sin(t), cos(t), atan(t), log(t) and exp(t / 100).")
                        .example("model shaped = stepwise(y, products(time_functions))")
                        .returns(Type.listOf(Type.SERIES))
                        .runs(call -> timeFunctions()),
                Builtin.function(
                                "stepwise",
                                "A regression on the terms that Efroymson's method lets in, by their partial F.")
                        .takes(
                                ModelTypes.Y,
                                TERMS,
                                Parameter.number("enter", 4, Range.between(0, 1e6), "the F that a term needs to enter"),
                                Parameter.optional(
                                                "leave", Type.NUMBER, "the F below which it leaves; `enter` by default")
                                        .within(Range.between(0, 1e6)),
                                Parameter.choice(
                                        "form",
                                        "of the model",
                                        Builtin.word("additive", "a sum of terms"),
                                        Builtin.word("multiplicative", "a product of powers, fitted on logarithms")))
                        .checks(Rule.that(
                                call -> !call.has("leave") || call.number("leave") <= call.number("enter"),
                                "leave",
                                "`leave` may not exceed `enter`, or a term could enter and leave for ever"))
                        .example("model chosen = stepwise(y, [t, lag(y), lag(y, 2), lag(y, 12)], form: multiplicative)")
                        .returns(ModelTypes.REGRESSION)
                        .runs(SelfOrganisingModels::stepwise),
                gmdh(),
                AutomatonEntry.automaton(),
                Builtin.function(
                                "by_state",
                                "A value through its state: one predictor for each of two states, mixed by the probability of each.")
                        .takes(
                                CleaningFunctions.Y,
                                Parameter.required("state", Type.MODEL, "a model of a series of 0 and 1"),
                                Parameter.optional(
                                        "predictors",
                                        Type.listOf(Type.MODEL),
                                        "for state 0 and state 1, usually of `only(y, ...)`; by default, each state's past values"))
                        .checks(Rule.that(
                                call -> !call.has("predictors")
                                        || List.of(0, 2)
                                                .contains(call.labels("predictors")
                                                        .size()),
                                "predictors",
                                "`predictors` is two models: one for state 0, then one for state 1"))
                        .example(
                                "series up = binarize(diff(y), by: 0)\nmodel mixed = by_state(y, automaton(up), [trend(only(y, up == 0)), trend(only(y, up == 1))])")
                        .returns(ModelTypes.ANY_MODEL)
                        .runs(call -> call.environment()
                                .model(new ByState(
                                        call.series("y"),
                                        call.as("state", Model.class),
                                        call.list("predictors", Model.class)))),
                Builtin.function(
                                "scores",
                                "The scores of a model's fitted values, S1 to S4 among them. They flatter; a `backtest` gives them on unseen values.")
                        .takes(
                                Parameter.required("model", Type.MODEL, "any model"),
                                Parameter.optional("of", Type.SERIES, "which variable, if it has several"))
                        .example("expect scores(m).s4 < 0.1")
                        .returns(ModelTypes.scores())
                        .runs(call -> Adequacy.scores(
                                call.as("model", Model.class),
                                variable(call, call.as("model", Model.class), List.of()))),
                Builtin.function(
                                "compare_factors",
                                "Compares the factors in a system's equation with those that a search selected from the data.")
                        .takes(
                                Parameter.required("system", Type.MODEL, "a system"),
                                Parameter.required(
                                        "selected",
                                        Type.MODEL,
                                        "a `gmdh` or `stepwise` model of that equation's left side"),
                                Parameter.optional(
                                        "of",
                                        Type.SERIES,
                                        "the equation's variable, if `selected` does not make it plain"))
                        .example(
                                "system s {\n  param a, b\n  y ~ a + b * lag(y)\n}\nlet verdict = compare_factors(s, gmdh(y, [lag(y), t]))")
                        .returns(Type.result("comparison of factors")
                                .with("adequate", Type.TRUTH, "whether the equation has every selected factor")
                                .with("verdict", Type.TEXT, "in words")
                                .with("missing", Type.listOf(Type.TEXT), "selected, but not in the equation")
                                .with("extra", Type.listOf(Type.TEXT), "in the equation, but not selected"))
                        .runs(SelfOrganisingModels::compareFactors));
    }

    private static Builtin gmdh() {
        return Builtin.function(
                        "gmdh",
                        "The group method of data handling: structures are fitted to a training part, and judged on a checking part.")
                .takes(
                        ModelTypes.Y,
                        TERMS,
                        Parameter.choice("search", "how structures are made", SEARCHES.toArray(Builtin[]::new)),
                        Parameter.choice(
                                "criterion",
                                "how they are judged",
                                Builtin.word(
                                        ExternalCriterion.Criterion.REGULARITY, "by their errors on the checking part"),
                                Builtin.word(
                                        ExternalCriterion.Criterion.CONSISTENCY,
                                        "by how far the fits to the two parts differ"),
                                Builtin.word(ExternalCriterion.Criterion.COMBINED, "by both"),
                                wordThatGivesWay(
                                        ExternalCriterion.Criterion.ALL_ROWS, "by their residual variance on all rows"),
                                wordThatGivesWay(
                                        ExternalCriterion.Criterion.CORRELATION,
                                        "by how their predictions correlate with the checking part"),
                                wordThatGivesWay(
                                        ExternalCriterion.Criterion.INTEGRATION,
                                        "by their errors on the checking part when they run on their own output"),
                                Builtin.choice(
                                                "balance",
                                                "by regularity, and by how near their forecasts come to a value that is known")
                                        .is(Builtin.Trait.GIVES_WAY)
                                        .takes(
                                                Parameter.required("at", Type.TIME, "a time after the history"),
                                                Parameter.required(
                                                        "value", Type.NUMBER, "of the series then, on its own scale"))
                                        .runs(call -> new Balance(call.time("at"), call.number("value"))),
                                wordThatGivesWay(
                                        ExternalCriterion.Criterion.DISCRIMINATING,
                                        "by what the omitted terms would explain: Yurachkovsky's optimal criterion")),
                        CHECKING,
                        Parameter.choice(
                                "split",
                                "which rows are for checking",
                                Builtin.word("latest", "the last"),
                                Builtin.word("interleaved", "spread evenly")),
                        Parameter.number(
                                "exam",
                                0,
                                Range.between(0, 0.5),
                                "the share at the end that is kept out of the choice, to test it"),
                        Parameter.number(
                                "parsimony",
                                1,
                                Range.between(0, 100),
                                "how much each term must gain; 0 takes the bare minimum of the criterion"))
                .example(
                        "model organised = gmdh(y, [t, lag(y), lag(y, 12)], search: multilayer(partial: bilinear), exam: 0.1)\nmodel steady = gmdh(y, [t, lag(y), lag(y, 12)], criterion: integration)")
                .returns(ModelTypes.REGRESSION
                        .withNumber("criterion", "of the chosen structure")
                        .withNumber("models", "how many were judged")
                        .withNumber("exam_rmse", "the error on the exam part"))
                .runs(call -> call.model(gmdhOf(call)));
    }

    private static Builtin wordThatGivesWay(ExternalCriterion.Criterion criterion, String help) {
        String name = criterion.name().toLowerCase(Locale.ROOT);
        return Builtin.choice(name, help)
                .is(Builtin.Trait.GIVES_WAY)
                .returns(Type.TEXT)
                .runs(call -> Scalar.of(name));
    }

    private static Gmdh gmdhOf(Call call) {
        Optional<Balance> balance =
                call.value("criterion") instanceof Balance point ? Optional.of(point) : Optional.empty();
        ExternalCriterion.Criterion criterion = balance.isPresent()
                ? ExternalCriterion.Criterion.BALANCE
                : call.word("criterion", ExternalCriterion.Criterion.class);
        Search search = call.as("search", Search.class);
        boolean interleaved = call.text("split").equals("interleaved");
        if (criterion.needsInputs() && !(search instanceof Search.Combinatorial)) {
            throw Problem.inSpec("`criterion: " + criterion.title() + "` needs `search: combinatorial`")
                    .hint("for a polynomial, offer `products(...)` of the terms")
                    .about("search")
                    .failure();
        } else if (criterion == ExternalCriterion.Criterion.INTEGRATION && interleaved) {
            throw Problem.inSpec("`criterion: integration` runs over checking rows that follow one another")
                    .hint("leave out `split:`")
                    .about("split")
                    .failure();
        }
        return new Gmdh(
                terms(call),
                search,
                new Parts(
                        call.number("checking"), call.number("exam"), interleaved, criterion, call.number("parsimony")),
                balance);
    }

    private static List<Term> terms(Call call) {

        // A search needs the first season too: it may be the one that stands out.
        List<Term> terms = call.terms("regressors", false);
        if (terms.size() > MOST_TERMS) {
            throw Problem.inSpec(
                            "a search takes at most " + Wording.count(MOST_TERMS, "term") + ", not " + terms.size())
                    .about("regressors")
                    .failure();
        }
        return terms;
    }

    private static Value stepwise(Call call) {
        boolean multiplicative = call.text("form").equals("multiplicative");
        Stepwise method = new Stepwise(
                terms(call),
                call.number("enter"),
                call.optional("leave", call::number).orElse(call.number("enter")),
                multiplicative);
        Series y = call.series("y");
        Series target = multiplicative ? logarithm(y) : y;
        return call.environment()
                .model(Retimed.of(target, method, call.environment().host().fits()));
    }

    /** A series that is made of several is given a name first, so that the logarithm can be undone. */
    private static Series logarithm(Series y) {
        boolean single = y.formula().find(Formula.Variable.class).size() == 1;
        return (Series) Arithmetic.apply(Operator.LOG, single ? y : y.named(y.label()));
    }

    private static Value products(Call call) {
        List<Term> terms = call.list("terms", Term.class);
        if (terms.size() > 60) {
            throw Problem.inSpec("the products of " + terms.size() + " terms are too many; the limit is 60")
                    .about("terms")
                    .failure();
        }
        List<Value> all = new ArrayList<>(terms);
        terms.forEach(term -> all.add(Arithmetic.apply(Operator.POWER, term, Scalar.of(2))));
        for (int i = 0; i < terms.size(); i++) {
            for (int j = i + 1; j < terms.size(); j++) {
                all.add(Arithmetic.apply(Operator.MULTIPLY, terms.get(i), terms.get(j)));
            }
        }
        return new ListValue(all);
    }

    private static Value timeFunctions() {
        Symbol t = new Symbol(new Formula.Position(OptionalLong.empty()));
        List<Value> all = new ArrayList<>(List.of(t, Arithmetic.apply(Operator.DIVIDE, Scalar.of(1), t)));
        Stream.of(Operator.SQRT, Operator.SIN, Operator.COS, Operator.ATAN, Operator.LOG)
                .forEach(function -> all.add(Arithmetic.apply(function, t)));
        all.add(Arithmetic.apply(Operator.EXP, Arithmetic.apply(Operator.DIVIDE, t, Scalar.of(100))));
        return new ListValue(all);
    }

    /** The model's variable that {@code of} names, or its only one, or the first that is among some names. */
    private static Series variable(Call call, Model model, List<String> likely) {
        List<Series> variables = model.recipe().variables();
        return variables.stream()
                .filter(variable -> call.has("of")
                        ? variable.isSameAs(call.series("of"))
                        : variables.size() == 1 || likely.contains(variable.label()))
                .findFirst()
                .orElseThrow(() -> Problem.inSpec("say which variable of `" + model.name() + "` is meant, with `of:`")
                        .hint(Wording.suggest(
                                "", variables.stream().map(Series::label).toList(), "it has"))
                        .about("of")
                        .failure());
    }

    private static Value compareFactors(Call call) {
        Model selected = call.as("selected", Model.class);
        Model model = call.as("system", Model.class);
        if (!(model.recipe().unwrapped() instanceof WrittenEquations system)
                || !selected.fields().has("factors")) {
            throw Problem.inSpec("`compare_factors` takes a system, and then a model that has selected its terms")
                    .failure();
        }
        Series variable = variable(
                call,
                model,
                Regression.factorsOf(
                        List.of(selected.recipe().variables().get(0).formula())));
        List<String> found = ((ListValue) selected.fields().get("factors"))
                .items().stream().map(name -> ((Scalar) name).exact()).toList();
        return Adequacy.factors(Regression.factorsOf(List.of(system.rightSideFor(variable))), found);
    }
}
