package org.auspex.runtime.methods.ets;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.inference.LikelihoodSummary;
import org.auspex.runtime.methods.univariate.ExactPattern;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.methods.walk.RandomWalk;
import org.auspex.runtime.model.History;

/** Exponential smoothing in state space form. Each part that is not given is chosen by AICc. */
public record Ets(
        String title,
        Optional<Form.Component> error,
        Optional<Form.Component> trend,
        Optional<Boolean> damped,
        Optional<Form.Component> season,
        Rates rates)
        implements Method {
    public static final Ets AUTOMATIC =
            new Ets("ets", Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Rates.FREE);

    /** A form is considered only if it leaves this many values beyond its parameters. */
    private static final int SPARE_VALUES = 3;

    public Ets {
        boolean flat = trend.equals(Optional.of(Form.Component.NONE));
        refuseIf(flat && damped.orElse(false), "damped", "there is no trend to damp");
        refuseIf(flat && !Double.isNaN(rates.beta()), "beta", "`beta` smooths the trend, and there is none");
        refuseIf(
                (flat || !damped.orElse(true)) && !Double.isNaN(rates.phi()),
                "phi",
                "`phi` damps the trend, and there is no damped trend");
        refuseIf(
                season.equals(Optional.of(Form.Component.NONE)) && !Double.isNaN(rates.gamma()),
                "gamma",
                "`gamma` smooths the season, and there is none");
        refuseIf(!rates.relative() && rates.beta() > rates.alpha(), "beta", "`beta` may not exceed `alpha`");
        refuseIf(
                !rates.relative() && (rates.gamma() + rates.alpha() > 1 || rates.gamma() + rates.beta() > 1),
                "gamma",
                "`gamma` may not exceed 1 - alpha");
    }

    private static void refuseIf(boolean wrong, String option, String message) {
        if (wrong) {
            throw Problem.inSpec(message).about(option).failure();
        }
    }

    /** Holt and Winters's method: an undamped trend and a season, with errors of the season's kind. */
    public static Ets holtWinters(Optional<Form.Component> season, Rates rates) {
        return new Ets("holt_winters", season, Optional.of(Form.Component.ADDITIVE), Optional.of(false), season, rates);
    }

    /** The same method with nothing left to choose. */
    Ets fixedTo(Form form) {
        return new Ets(
                title,
                Optional.of(form.error()),
                Optional.of(form.trend()),
                Optional.of(form.damped()),
                Optional.of(form.season()),
                rates);
    }

    boolean isHoltWinters() {
        return rates.relative();
    }

    private boolean needsSeason() {
        return isHoltWinters()
                || !Double.isNaN(rates.gamma())
                || season.filter(kind -> kind != Form.Component.NONE).isPresent();
    }

    @Override
    public Fit fit(History history) {
        List<Note> notes = new ArrayList<>();
        int period = periodOf(history, notes);
        if (Stream.of(error, trend, season).anyMatch(Optional.of(Form.Component.MULTIPLICATIVE)::equals)) {
            history.requirePositive("a multiplicative form");
        }
        Optional<Fit> plain = ExactPattern.find(history).filter(this::canFollow).map(pattern -> pattern);
        if (plain.isEmpty() && equals(AUTOMATIC)) {
            plain = RandomWalk.ifTooShort(history);
        }
        return plain.orElseGet(() -> estimate(history, period, notes));
    }

    private int periodOf(History history, List<Note> notes) {
        if (needsSeason()) {
            return history.requireCycles("a seasonal `" + title + "`");
        }
        return season.isEmpty() ? history.usablePeriod(notes) : 1;
    }

    /**
     * The chosen form, the point at which its search ended, and how all the forms compared.
     *
     * @param trendMargin by how much its AICc is below that of the best form without a trend; infinite if none was tried
     */
    record Choice(Form form, double[] start, List<LikelihoodSummary.Candidate> compared, double trendMargin) {}

    private Fit estimate(History history, int period, List<Note> notes) {
        EtsEstimator estimator = new EtsEstimator(history.values(), period, rates);
        Choice choice = history.search(this, Choice.class, () -> choose(history, period, estimator));
        return new EtsFit(history, estimator.at(choice.form, choice.start), estimator.scale(), this, choice, notes);
    }

    private boolean canFollow(ExactPattern pattern) {
        boolean slopeOpen = !trend.equals(Optional.of(Form.Component.NONE)) && !damped.orElse(false);
        return rates.allFree()
                && (!pattern.isSloped() || slopeOpen)
                && (!pattern.isSeasonal() || !season.equals(Optional.of(Form.Component.NONE)));
    }

    private Choice choose(History history, int period, EtsEstimator estimator) {
        List<Form> forms = forms(period > 1, history.isPositive());
        List<Form> affordable = forms.stream()
                .filter(form -> estimator.parameterCount(form) + SPARE_VALUES < history.count())
                .toList();
        if (affordable.isEmpty()) {
            history.require(estimator.parameterCount(forms.get(0)), forms.get(0).toString());
        }
        List<EtsEstimator.Result> results = (affordable.isEmpty() ? forms.subList(0, 1) : affordable)
                .stream().flatMap(form -> estimator.screen(form).stream()).toList();
        // Forms are listed simplest first, and a later one must be better by more than rounding error.
        EtsEstimator.Result best = results.stream()
                .reduce((kept, next) -> next.aicc() < kept.aicc() - 1e-6 ? next : kept)
                .orElseThrow(() -> Problem.inData(
                                forms.get(0) + " cannot follow `" + history.label() + "` without going below zero")
                        .hint("use an additive form")
                        .failure());
        return new Choice(
                best.form(),
                estimator.complete(best).start(),
                results.stream()
                        .map(one -> new LikelihoodSummary.Candidate(one.form().toString(), one.aicc(), ""))
                        .toList(),
                results.stream()
                        .filter(one -> !one.form().hasTrend())
                        .mapToDouble(one -> one.aicc() - best.aicc())
                        .min()
                        .orElse(Double.POSITIVE_INFINITY));
    }

    /** Multiplicative trends and unstable forms are used only when asked for. */
    private List<Form> forms(boolean seasonal, boolean positive) {
        List<Form> forms = new ArrayList<>();
        List<Form.Component> both = List.of(Form.Component.ADDITIVE, Form.Component.MULTIPLICATIVE);
        for (Form.Component seasonKind : season.map(List::of)
                .orElse(seasonal ? List.of(Form.Component.values()) : List.of(Form.Component.NONE))) {
            for (Form.Component trendKind :
                    trend.map(List::of).orElse(List.of(Form.Component.NONE, Form.Component.ADDITIVE))) {
                for (boolean dampedKind : damped.map(List::of).orElse(List.of(false, true))) {
                    for (Form.Component errorKind : error.map(List::of).orElse(both)) {
                        forms.add(new Form(errorKind, trendKind, dampedKind, seasonKind));
                    }
                }
            }
        }
        List<Form> possible = forms.stream()
                .filter(form -> isPossible(form) && (positive || !form.needsPositive()))
                .toList();
        return possible.stream().allMatch(Form::isUnstable)
                ? possible
                : possible.stream().filter(form -> !form.isUnstable()).toList();
    }

    private boolean isPossible(Form form) {
        return (form.hasTrend() || (!form.damped() && Double.isNaN(rates.beta())))
                && (form.damped() || Double.isNaN(rates.phi()))
                && (form.hasSeason() || !needsSeason())
                && (!isHoltWinters() || form.error() == form.season());
    }
}
