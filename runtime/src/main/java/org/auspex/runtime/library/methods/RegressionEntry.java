package org.auspex.runtime.library.methods;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.inference.ErrorModel;
import org.auspex.runtime.library.model.InferredTypes;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.model.Pools;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Expansion;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.methods.regression.ClassLikelihood;
import org.auspex.runtime.methods.regression.ClassRegression;
import org.auspex.runtime.methods.regression.CountRegression;
import org.auspex.runtime.methods.regression.MixedRegression;
import org.auspex.runtime.methods.regression.OrderedClasses;
import org.auspex.runtime.methods.regression.PooledRegression;
import org.auspex.runtime.methods.regression.Regression;
import org.auspex.runtime.methods.regression.UnorderedClasses;
import org.auspex.runtime.methods.regression.WeightedRegression;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.methods.univariate.UnivariateRecipe;
import org.auspex.runtime.model.estimate.Sandwich;

/** The table's entry for {@code regress}, and the {@code errors:} that it shares with systems. */
public final class RegressionEntry {
    private static final Builtin HC = Builtin.choice("hc", "of unequal variance: White's standard errors")
            .takes(Parameter.number("kind", 1, Range.whole(0, 3), "which of HC0 to HC3"))
            .runs(call -> sandwich(OptionalInt.of(0), call.integer("kind")));

    private static final Builtin HAC = Builtin.choice("hac", "autocorrelated too: Newey and West's standard errors")
            .takes(
                    Parameter.optional("lags", Type.NUMBER, "4 (n / 100)^(2/9) by default")
                            .within(Range.whole(0, 10_000)),
                    Parameter.truth("adjust", false, "multiply the covariance by n / df"))
            .runs(call -> sandwich(
                    call.has("lags") ? OptionalInt.of(call.integer("lags")) : OptionalInt.empty(),
                    call.truth("adjust") ? 1 : 0));

    private static final Builtin AR = Builtin.choice("ar", "autoregressive, in the estimates and in forecasts")
            .takes(
                    Parameter.number("order", 1, Range.whole(1, 60), "the number of lags"),
                    Parameter.optional(
                            "of",
                            Type.listOf(Type.SERIES),
                            "in a system, the variables whose equations have them; all by default"))
            .runs(call -> new ErrorModel(
                    Optional.empty(),
                    List.of(new ErrorModel.Autoregression(call.integer("order"), call.list("of", Series.class)))));

    public static final Parameter ERRORS = errorsAmong(HC, HAC, AR);

    /** For a model whose own lags take up any autoregression. */
    public static final Parameter COVARIANCES = errorsAmong(HC, HAC);

    private static final Type SIZE = Type.union(Type.NUMBER, Type.SERIES);

    /** A choice of {@code family:}. */
    private record Counts(Family family, Optional<Term> trials) implements Value {}

    private static final Parameter FAMILY = Parameter.optional(
            "family",
            Type.choice(
                    Builtin.choice("poisson", "counts, with a log link")
                            .runs(call -> new Counts(Family.POISSON, Optional.empty())),
                    Builtin.choice("negative_binomial", "counts that scatter more; the size is estimated")
                            .runs(call -> new Counts(Family.NEGATIVE_BINOMIAL, Optional.empty())),
                    Builtin.choice("binomial", "counts or shares of some trials, with a logit link")
                            .takes(Parameter.optional("trials", SIZE, "1 by default")
                                    .within(Range.whole(1, Integer.MAX_VALUE)))
                            .runs(call -> new Counts(Family.BINOMIAL, term(call, "trials"))),
                    Builtin.choice("ordered", "classes that have an order, such as grades")
                            .is(Builtin.Trait.GIVES_WAY)
                            .takes(Parameter.choice(
                                    "link",
                                    "the distribution of the hidden score that the cuts divide",
                                    Builtin.word(OrderedClasses.Link.LOGIT, "logistic"),
                                    Builtin.word(OrderedClasses.Link.PROBIT, "normal")))
                            .runs(call -> new OrderedClasses(call.word("link", OrderedClasses.Link.class))),
                    Builtin.choice("multinomial", "states that have no order, with a logit for each against the first")
                            .is(Builtin.Trait.GIVES_WAY)
                            .runs(call -> new UnorderedClasses())),
            "the distribution of `y`, if it is not normal");

    /** The argument that holds a key's rows for the pool. */
    private static final String SAMPLE = "@sample";

    private static final Expansion.Step KEYS_SAMPLE = Expansion.Step.of(Builtin.syntax("regression_rows")
                    .runs(call -> {
                        List<Term> terms = call.terms("regressors", true);
                        return new PooledRegression.Sample(
                                new UnivariateRecipe(call.series("y"), new Regression(terms, true, ErrorModel.PLAIN))
                                        .history(),
                                terms);
                    }))
            .passing("y", "regressors");
    private static final Builtin SLOPES = Pools.gather("pooled_slopes", new PooledRegression.Keys());

    private static final Type WITH_COUNTS = ModelTypes.REGRESSION
            .withNumber("deviance", "with `family`, twice the log-likelihood that the fit lacks")
            .withNumber("dispersion", "with `family`, the variance over what it allows")
            .withNumber("size", "of a negative binomial")
            .with("classes", Type.listOf(Type.NUMBER), "of an ordered or multinomial model, in rising order");

    private RegressionEntry() {}

    private static Parameter errorsAmong(Builtin... kinds) {
        return Parameter.optional(
                "errors", Type.listOf(Type.choice(kinds)), "what the errors are, if not independent and alike");
    }

    private static ErrorModel sandwich(OptionalInt lags, int correction) {
        return new ErrorModel(Optional.of(new Sandwich(lags, correction)), List.of());
    }

    public static ErrorModel errors(Call call) {
        return ErrorModel.joined(call.list("errors", ErrorModel.class));
    }

    private static Optional<Term> term(Call call, String name) {
        return call.optional(name, call::value)
                .map(value -> value instanceof Series fact && fact.isTimeless() ? fact.asNumber() : value)
                .map(value -> value instanceof Term own ? own : new Symbol(Arithmetic.formulaOf(value)));
    }

    private static final Builtin POPULATION = Pools.gather("random_slopes", new MixedRegression.Keys());

    private static Expansion.Step poolOf(Expansion.Written written) {
        return Expansion.Step.of(written.has("random") ? POPULATION : SLOPES);
    }

    private static List<String> randomTerms(Call call, List<Term> terms) {
        List<String> known = terms.stream().map(Term::label).toList();
        List<String> random =
                call.terms("random", true).stream().map(Term::label).toList();
        random.stream().filter(name -> !known.contains(name)).findFirst().ifPresent(name -> {
            throw Problem.inSpec("`" + name + "` is not among the regressors")
                    .hint("list it there too")
                    .about("random")
                    .failure();
        });
        return random;
    }

    private static boolean isPooled(Call call) {
        return call.has("pooled") && call.truth("pooled");
    }

    static Builtin regress() {
        return Builtin.function(
                        "regress",
                        "Least squares on the complete rows, or a model of counts or classes. Coefficients are named after their terms: `.coef.x`, `.coef[\"lag(y)\"]`.")
                .takes(
                        ModelTypes.Y,
                        Parameter.required(
                                "regressors",
                                Type.listOf(Type.SERIES),
                                "the terms; lags of `y` are fed back when forecasting"),
                        Parameter.truth("intercept", true, "whether to add a constant"),
                        ERRORS,
                        FAMILY,
                        Parameter.optional(
                                        "exposure",
                                        SIZE,
                                        "what the mean of a count is in proportion to, such as a population")
                                .within(Range.POSITIVE),
                        Parameter.optional(
                                "pooled",
                                Type.TRUTH,
                                "in a panel, one set of slopes for all keys and an intercept for each, with errors clustered by key"),
                        Parameter.optional(
                                "random",
                                Type.listOf(Type.SERIES),
                                "with `pooled`, the terms whose slopes vary normally by key, as the intercept then does; `[]` for that alone. It is fitted by REML"),
                        Parameter.optional(
                                "weights",
                                Type.SERIES,
                                "the variance of a row's error is `sigma^2 / weights`, as for means of that many values; their future sets the bands"))
                .checks(
                        Rule.onlyWith("exposure", "family"),
                        Rule.that(
                                call -> !call.has("weights") || !call.has("family"),
                                "weights",
                                "`weights:` is for least squares, and takes no `family:`",
                                "the size behind a count is its `exposure:`, or the `trials:` of a binomial"),
                        Rule.that(
                                call -> !call.has("weights") || !isPooled(call),
                                "weights",
                                "a pooled regression takes no `weights:`",
                                "leave out `pooled:`, to fit each key by itself"),
                        Rule.that(
                                call -> !call.has("random") || isPooled(call),
                                "random",
                                "`random` needs `pooled: true`"),
                        Rule.that(
                                call -> !isPooled(call)
                                        || (!call.has("family") && !call.has("errors") && call.truth("intercept")),
                                "pooled",
                                "a pooled regression has an intercept for each key and clustered errors, so it takes no `errors:`, `family:` or `intercept: false`"))
                .example(
                        "model memory = regress(log(y), [t, lag(log(y), 12)])\nmodel counted = regress(y, [t, seasons()], family: negative_binomial)\nmodel weighed = regress(y, [t], weights: 1 / t)\nmodel graded = regress((y > lag(y)) + (y > 1.1 * lag(y)), [t], family: ordered)")
                .returnsFor(RegressionEntry::type)
                .expands(written -> written.has("pooled") && Pools.mayPool(written, "pooled")
                        ? Map.of(
                                SAMPLE, KEYS_SAMPLE, Pools.POOL, poolOf(written).with("model", KEYS_SAMPLE))
                        : Map.of())
                .runs(call -> call.model(method(call)));
    }

    private static Type type(Map<String, Type> arguments) {
        return arguments.isEmpty() || arguments.containsKey("random")
                ? InferredTypes.mixed(ofFamily(arguments))
                : ofFamily(arguments);
    }

    private static Type ofFamily(Map<String, Type> arguments) {
        if (!arguments.containsKey("family")) {
            return arguments.isEmpty()
                    ? WITH_COUNTS
                    : WITH_COUNTS.without(
                            "only a model with `family:` has it", "deviance", "dispersion", "size", "classes");
        }
        Type counts = WITH_COUNTS.without(
                "a model of counts or classes has no sums of squares; see `.deviance`",
                "sigma",
                "r2",
                "adjusted_r2",
                "f",
                "f_p",
                "explained_squares",
                "residual_squares",
                "durbin_watson");
        String family = arguments.get("family").label();
        Type sized = family.equals("negative_binomial")
                ? counts
                : counts.without("only `family: negative_binomial` has it", "size");
        return family.equals("ordered") || family.equals("multinomial")
                ? sized.without("only a model of counts has it", "dispersion")
                : sized.without("only `family: ordered` and `multinomial` have it", "classes");
    }

    private static boolean readsItself(Series y, List<Term> terms) {
        return !Collections.disjoint(
                Regression.factorsOf(List.of(y.formula())),
                Regression.factorsOf(terms.stream().map(Term::formula).toList()));
    }

    private static Method ofClasses(Call call, List<Term> terms, ClassLikelihood likelihood) {
        String family = "`family: " + likelihood.word() + "`";
        for (String option : List.of("errors", "exposure")) {
            Rule.that(own -> !own.has(option), option, family + " takes no `" + option + ":`", "leave it out")
                    .enforce(call);
        }
        Rule.that(
                        own -> own.truth("intercept"),
                        "intercept",
                        family + " needs its constants, which give each class its share",
                        "leave out `intercept: false`")
                .enforce(call);
        return new ClassRegression(terms, likelihood);
    }

    private static Method method(Call call) {
        boolean intercept = call.truth("intercept");
        List<Term> terms = call.terms("regressors", intercept);
        ErrorModel errors = errors(call);
        if (errors.autoregressions().stream().anyMatch(one -> !one.of().isEmpty())) {
            throw Problem.inSpec("`of:` is for the equations of a system")
                    .about("errors")
                    .failure();
        }
        if (isPooled(call)) {
            Pool.Cohort panel = Pools.cohort(call, SAMPLE, Pool.Reach.CHEAP)
                    .orElseThrow(() -> Problem.inSpec("`pooled:` is for a panel, and these data have no keys")
                            .hint("give `read` a `key:`")
                            .about("pooled")
                            .failure());
            return call.has("random")
                    ? new MixedRegression(terms, randomTerms(call, terms), panel)
                    : new PooledRegression(terms, readsItself(call.series("y"), terms), panel);
        } else if (call.has("weights")) {
            if (errors.order() > 0) {
                throw Problem.inSpec("a weighted regression takes no autoregressive errors")
                        .hint("add a lag of the series as a term, or use `errors: hac`")
                        .about("errors")
                        .failure();
            }
            return new WeightedRegression(
                    terms, intercept, term(call, "weights").orElseThrow(), errors);
        } else if (!call.has("family")) {
            return new Regression(terms, intercept, errors);
        } else if (call.value("family") instanceof ClassLikelihood likelihood) {
            return ofClasses(call, terms, likelihood);
        }
        Counts counts = call.as("family", Counts.class);
        if (errors.order() > 0) {
            throw Problem.inSpec("a model of counts takes no autoregressive errors")
                    .hint("add a term such as `lag(log(y + 1))`, or use `errors: hac`")
                    .about("errors")
                    .failure();
        } else if (counts.family == Family.BINOMIAL && call.has("exposure")) {
            throw Problem.inSpec("a binomial has trials, not an exposure")
                    .hint("write `family: binomial(trials: ...)`")
                    .about("exposure")
                    .failure();
        }
        return new CountRegression(
                terms, intercept, counts.family, counts.trials.or(() -> term(call, "exposure")), errors);
    }
}
