package org.auspex.runtime.decision;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Workers;

/** The choices of all keys that share some budgets, which make the sum of their aims best. Each budget gets a price, at which the keys decide for themselves; the prices are set on all the choices tried so far, so each round adds better ones (Dantzig and Wolfe, 1960). What is left over then goes to those that gain most by it. */
public final class Allotment implements Value {
    private static final int ROUNDS = 10;
    private static final int TOPPED_UP = 8;
    /** A sum across keys, and the most that it may be. Both have their signs turned if it is to be at least something. */
    public record Budget(String text, double limit, double sign) implements Value {}

    private record Option(double[] point, double gain, double[] uses) {
        double net(double[] prices) {
            return gain - Statistics.dot(prices, uses);
        }
    }

    private final List<Key> keys;
    private final List<Goal> goals;
    private final List<Budget> budgets;
    private final Workers workers;
    private final List<Map<List<Double>, Option>> options;
    private final Option[] chosen;
    private final double[] prices;
    /** How much better any allotment could be, among the choices that were tried. */
    private double gap;

    private final Memo<Optional<Allotment>> fresh;

    public Allotment(Map<Key, Goal> byKey, List<Budget> budgets, Workers workers) {
        this.keys = List.copyOf(byKey.keySet());
        this.goals = List.copyOf(byKey.values());
        this.budgets = budgets;
        this.workers = workers;
        this.options = goals.stream()
                .<Map<List<Double>, Option>>map(goal -> new LinkedHashMap<>())
                .toList();
        this.chosen = new Option[goals.size()];
        this.prices = new double[budgets.size()];
        this.fresh = new Memo<>(this::again);
        workers.forEach(goals.size(), this::begin);
        for (int round = 0; setPrices() && round < ROUNDS; round++) {
            double[] charged = prices.clone();
            workers.forEach(
                    goals.size(),
                    k -> add(
                            k,
                            new Search(
                                            goals.get(k).levers,
                                            point -> goals.get(k).at(point).charged(charged))
                                    .run()));
            double before = Arrays.stream(chosen)
                    .mapToDouble(option -> option.net(charged))
                    .sum();
            if (IntStream.range(0, chosen.length)
                                    .mapToDouble(k -> bestAt(k, charged).net(charged))
                                    .sum()
                            - before
                    <= 1e-9 * Math.abs(total())) {
                break;
            }
        }
        setPrices();
        requireMet();
        double bound = total() + Statistics.dot(prices, left());
        topUp();
        gap = bound - total();
    }

    private void begin(int k) {
        Goal goal = goals.get(k);
        goal.levers.stream()
                .filter(lever -> Double.isInfinite(lever.width()))
                .findFirst()
                .ifPresent(lever -> {
                    throw Problem.inSpec("under a budget, `" + lever.name() + "` needs two limits")
                            .hint("write them like `given 0 <= " + lever.param() + " <= 100`")
                            .failure();
                });
        try {
            add(k, goal.solve());
        } catch (Failure failure) {
            throw failure.problem()
                    .during("key " + keys.get(k))
                    .hint("the budget needs every key; mend this one, or leave it out with `keep`")
                    .failure();
        }
    }

    private void add(int k, Search search) {
        for (double[] point : Stream.concat(
                        Stream.<double[]>of(search.best()).filter(best -> search.isMet()), search.allowed().stream())
                .toList()) {
            Outcome outcome = goals.get(k).at(point);
            options.get(k)
                    .putIfAbsent(
                            Arrays.stream(point).boxed().toList(),
                            new Option(
                                    point,
                                    outcome.gain(),
                                    Statistics.tabulate(
                                            prices.length, b -> outcome.uses().get(b))));
        }
    }

    private Option bestAt(int k, double[] charged) {
        return Collections.max(options.get(k).values(), Comparator.comparingDouble(option -> option.net(charged)));
    }

    private double total() {
        return Arrays.stream(chosen).mapToDouble(Option::gain).sum();
    }

    private double[] left() {
        return Statistics.tabulate(prices.length, b -> {
            double limit = budgets.get(b).limit;
            return limit
                    + 1e-12 * Math.abs(limit)
                    - Arrays.stream(chosen)
                            .mapToDouble(option -> option.uses[b])
                            .sum();
        });
    }

    private boolean fitsAt(int b, double price) {
        prices[b] = price;
        Arrays.setAll(chosen, k -> bestAt(k, prices));
        return left()[b] >= 0;
    }
    /** Each in turn becomes the least at which its budget holds; in the last turns none falls. False if none is needed. */
    private boolean setPrices() {
        int turns = prices.length == 1 ? 1 : 30;
        for (int turn = 0; turn < turns; turn++) {
            for (int b = 0; b < prices.length; b++) {
                if (!fitsAt(b, turn < 20 ? 0 : prices[b])) {
                    double low = turn < 20 ? 1e-15 : Math.max(1e-15, prices[b]);
                    double high = 1e15;
                    for (int halving = 0; halving < 40; halving++) {
                        double middle = Math.sqrt(low * high);
                        if (fitsAt(b, middle)) {
                            high = middle;
                        } else {
                            low = middle;
                        }
                    }
                    fitsAt(b, turn < 20 ? high : 1.01 * high);
                }
            }
        }
        return Statistics.sum(prices) > 0;
    }

    private void requireMet() {
        double[] left = left();
        for (int b = 0; b < left.length; b++) {
            Budget budget = budgets.get(b);
            if (left[b] < 0) {
                throw Problem.inData("no choice meets `" + Wording.shortened(budget.text) + "`; the nearest miss has "
                                + Numbers.rounded(budget.sign * (budget.limit - left[b]), 5) + " against "
                                + Numbers.rounded(budget.sign * budget.limit, 5))
                        .hint("ease a condition, or widen a param's limits")
                        .failure();
            }
        }
    }
    /** Keys move to better choices that fit, by the least loss at the prices. The few that are nearest to wanting more then search with all that is left. */
    private void topUp() {
        fill();
        Comparator<Integer> keenest = Comparator.comparingDouble(k -> options.get(k).values().stream()
                .filter(option -> option.gain > chosen[k].gain)
                .mapToDouble(option -> (chosen[k].gain - option.gain)
                        / Math.max(
                                Double.MIN_NORMAL,
                                option.gain - chosen[k].gain + chosen[k].net(prices) - option.net(prices)))
                .min()
                .orElse(0));
        for (int k : IntStream.range(0, chosen.length)
                .boxed()
                .sorted(keenest)
                .limit(Statistics.sum(prices) > 0 ? TOPPED_UP : 0)
                .toList()) {
            add(k, withinRest(k, goals.get(k)).run());
            fill();
        }
    }

    /** A key's search among the choices that its own share and all that is left can pay for. */
    private Search withinRest(int k, Goal goal) {
        double[] caps = left();
        Rows.add(caps, 1, chosen[k].uses);
        return new Search(goal.levers, point -> goal.at(point).capped(caps));
    }

    private void fill() {
        while (true) {
            double[] left = left();
            Optional<Map.Entry<Integer, Option>> move = IntStream.range(0, chosen.length)
                    .boxed()
                    .flatMap(k -> options.get(k).values().stream()
                            .filter(option -> option.gain > chosen[k].gain
                                    && IntStream.range(0, left.length)
                                            .allMatch(b -> option.uses[b] - chosen[k].uses[b] <= left[b]))
                            .map(option -> Map.entry(k, option)))
                    .min(Comparator.comparingDouble(one ->
                            (chosen[one.getKey()].net(prices) - one.getValue().net(prices))
                                    / (one.getValue().gain - chosen[one.getKey()].gain)));
            if (move.isEmpty()) {
                return;
            }
            chosen[move.get().getKey()] = move.get().getValue();
        }
    }

    private Optional<Allotment> again() {
        Map<Key, Goal> others = new LinkedHashMap<>();
        IntStream.range(0, chosen.length)
                .forEach(k -> others.put(keys.get(k), goals.get(k).onFreshDraws()));
        List<Goal> all = List.copyOf(others.values());
        return workers.map(
                                chosen.length,
                                k -> all.get(k)
                                        .at(chosen[k].point)
                                        .equals(goals.get(k).at(chosen[k].point)))
                        .contains(false)
                ? Failure.attempt(() -> new Allotment(others, budgets, workers))
                : Optional.of(this);
    }
    /** Settles the fresh draws too, so that keys only read it afterwards. */
    public Allotment checked() {
        fresh.get();
        return this;
    }

    public Decision decisionOf(Key key, Goal goal) {
        int k = Collections.binarySearch(keys, key);
        if (k < 0) {
            throw Problem.inData("this key has no share in the budget, since it has no rows")
                    .failure();
        }
        double[] left = left();
        List<Condition> spent = IntStream.range(0, left.length)
                .mapToObj(b -> new Condition(
                        budgets.get(b).text,
                        Operator.AT_MOST,
                        budgets.get(b).sign * (budgets.get(b).limit - left[b]),
                        budgets.get(b).sign * budgets.get(b).limit))
                .toList();

        return new Decision(
                goal,
                withinRest(k, goal),
                chosen[k].point,
                fresh.get()
                        .map(other -> new Decision.Fresh(
                                other.chosen[k].point, other.goals.get(k).aimAt(other.chosen[k].point))),
                Optional.of(new Decision.Shared(spent, prices, goal.signed(total()), k == 0 ? gap : 0)));
    }
}
