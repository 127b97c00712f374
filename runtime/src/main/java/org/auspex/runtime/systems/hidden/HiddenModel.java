package org.auspex.runtime.systems.hidden;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Moment;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.methods.univariate.Retimed;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.input.Scenario;
import org.auspex.runtime.model.scheme.InitialPerturbation;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.systems.equations.Between;
import org.auspex.runtime.systems.equations.SystemText;
import org.auspex.runtime.systems.equations.Unknown;
import org.auspex.runtime.systems.estimation.Specification;
import org.auspex.runtime.systems.kernel.Chance;
import org.auspex.runtime.systems.simulation.Dynamics;
import org.auspex.runtime.systems.simulation.EquationSet;
import org.auspex.runtime.systems.simulation.Simulation;
import org.auspex.runtime.systems.simulation.Steering;
import org.auspex.runtime.systems.solve.Solver;

/**
 * A system with hidden states, laid over its data. Its variables are the states, then the arguments of each observation; steps count from
 * the onset. A point holds the params of its {@link HiddenText}, then the starting values that are estimated.
 */
final class HiddenModel {
    /** Continuous noise is held through each of this many pieces of a period. */
    private static final int PIECES = 8;

    static final double ROUGH = 1e-6;

    /** One value of the data. */
    record Reading(int observation, int step, double value) {}

    final HiddenOptions options;
    final HiddenText text;
    final List<Observation> observations;
    final Specification exact;
    final EquationSet structure;
    final Dynamics dynamics;
    final Scenario history;
    final Optional<FilterChoice> filter;
    final List<Reading> readings = new ArrayList<>();
    final List<Note> notes = new ArrayList<>();
    final Starts starts;
    final Unknowns unknowns;

    /** The same equations with their twins. */
    final Memo<Dynamics> tangent;

    private final List<Formula> formulas;
    private final Request nothingAhead;

    HiddenModel(SystemText block, HiddenOptions options) {
        this.options = options;
        text = new HiddenText(block);
        observations = text.observations;
        Series first = observations.get(0).series();
        observations.forEach(one -> first.requireAligned(one.series()));
        block.options().start().ifPresent(start -> requireDate(start, first.calendar()));
        Moment onset = block.onset(
                first.calendar(),
                observations.stream()
                        .mapToLong(one -> one.series().times().first())
                        .min()
                        .orElseThrow());
        exact = new Specification(text.exact(), Optional.of(onset));
        formulas = exact.structure().formulas();
        Dynamics plain = exact.structure().dynamics(Assumptions.NONE, Steering.NONE);
        List<Integer> carried = plain.memory().stream()
                .filter(v -> plain.states().contains(v) || formulas.get(v).has(Formula.Lag.class) || isNoisy(v))
                .toList();
        structure = exact.structure()
                .deriving(IntStream.range(0, plain.variableCount())
                        .filter(v -> !carried.contains(v)
                                && (v >= stateCount() || stateAt(v).start().isEmpty()))
                        .boxed()
                        .toList());
        dynamics = structure.dynamics(Assumptions.NONE, Steering.NONE);
        tangent = new Memo<>(() -> structure.withTwins().dynamics(Assumptions.NONE, Steering.NONE));
        requireCalendar(onset.calendar());
        addNotesOnTime(onset.calendar());
        text.fed.keySet().stream()
                .map(observations::get)
                .filter(one -> shownStates() > 0
                        && one.series().observedTimes().length()
                                > 1.05 * one.series().present().length)
                .forEach(one -> notes.add(Note.warn(
                        "The states read " + one.series().label()
                                + ", whose gaps are filled with what was expected there; that biases the spreads.",
                        "If the gaps are days without trade, close them with `closed:` in `read`.")));
        IntStream.range(0, observations.size()).forEach(k -> addReadings(k, onset));
        readings.sort(Comparator.comparingInt(Reading::step));
        long end = observations.stream()
                .mapToLong(one -> one.values().observedTimes().last())
                .max()
                .orElseThrow();
        // With no time ahead, every regressor is read from the data, and across its gaps.
        nothingAhead = Request.nothingAfter(first.times(), end);
        history = historyOf(dynamics);
        filter = new FilterRules(
                        text,
                        !dynamics.delays().isEmpty(),
                        formulas.stream().allMatch(this::isLinear),
                        IntStream.range(0, observations.size())
                                .anyMatch(k ->
                                        !observations.get(k).family().counts() && moves(formulas.get(firstOf(k) + 1))))
                .given(options.filter(), notes::add);
        requireStarts(block);
        requireNoLoop();
        options.readyMade().ifPresent(made -> notes.addAll(made.notes()));
        starts = new Starts(this, carried);
        unknowns = new Unknowns(this);
    }

    Scenario historyOf(Dynamics equations) {
        return exact.scenario(equations, nothingAhead);
    }

    /** On dated data a number is read as a year, which `start: 0` does not mean. */
    private static void requireDate(Period start, Calendar calendar) {
        if (calendar.unit() != Unit.NUMBER && start.unit() == Unit.NUMBER && start.tick() <= Unit.NUMBER_SCALE) {
            throw Problem.inSpec("the data have dates, so `start:` must be a date too")
                    .hint("write it in quotes, as the file writes its times")
                    .about("start")
                    .failure();
        }
    }

    private void addNotesOnTime(Calendar calendar) {
        if (calendar.unit() != Unit.NUMBER
                && !dynamics.states().isEmpty()
                && (calendar.isUneven() || calendar.stepLength() != 1)) {
            notes.add(Note.of("Rates are per " + calendar.unit().noun() + ", not per row of the data."));
        }
        List<String> early = dynamics.regressorsOfRates();
        if (text.seesChanges() && structure.between() != Between.PERIODS && !early.isEmpty()) {
            String remark = "Each value of " + Wording.joined(early, "and")
                    + " also acts after its row, on the next row's `diff`. If it describes the same period as its row's count, write `between: periods`.";
            boolean meant = calendar.unit() == Unit.NUMBER && structure.between() != Between.AUTOMATIC;
            notes.add(meant ? Note.of(remark) : Note.warn(remark));
        }
    }

    private void requireCalendar(Calendar calendar) {
        if (calendar.isUneven() && dynamics.states().isEmpty() && stateCount() > 0) {
            throw Retimed.uneven(
                    "a system of difference equations", observations.get(0).series());
        }
        if (calendar.isUneven() && exact.solver() instanceof Solver.Fixed) {
            throw Problem.inSpec("the equal steps of `rk4` do not fit uneven times")
                    .hint("leave `solver:` out")
                    .about("solver")
                    .failure();
        }
        exact.solver().stepsPerPeriod(calendar);
    }

    private void addReadings(int observation, Moment onset) {
        Series values = observations.get(observation).values();
        Timeline seen = values.observedTimes();
        if (new Moment(seen.calendar(), seen.first(), 0).isBefore(onset)) {
            throw Problem.inSpec(
                            "`" + values.label() + "` has a value at " + seen.label(0) + ", before the system's start")
                    .hint("start earlier, or cut the data with `read(..., from:)`")
                    .about("start")
                    .failure();
        }
        long usable = onset.index() + reach(new Formula.Slot(firstOf(observation)), new HashSet<>());
        // A model of a series' own past takes its first values as given, and those after a gap.
        boolean readsOwnPast = shownStates() == 0;
        if (usable > seen.first() && text.fed.isEmpty()) {
            notes.add(
                    Note.warn(
                            "The value of " + values.label() + " at "
                                    + seen.between(seen.first(), usable - 1).span()
                                    + " is not used, since it is compared with a time before the start. An earlier `start:` would use it."));
        }
        for (long index = Math.max(usable, seen.first()); index <= seen.last(); index++) {
            if (!Double.isNaN(values.atIndex(index))
                    && !(readsOwnPast && followsGap(index, (int) (usable - onset.index())))) {
                readings.add(new Reading(observation, (int) (index - onset.index()), values.atIndex(index)));
            }
        }
    }

    /** How many steps back a formula reads the states, through those that are computed from others. A slot is a variable. */
    private int reach(Formula formula, Set<Integer> passed) {
        int variable = formula instanceof Formula.Slot slot ? slot.number() : structure.variableOf(formula);
        if (variable >= 0) {
            boolean computed =
                    structure.derived().contains(variable) || !dynamics.memory().contains(variable);
            return computed && passed.add(variable) ? reach(formulas.get(variable), passed) : 0;
        }
        int own = formula instanceof Formula.Lag lag
                        && (moves(lag)
                                || lag.find(Formula.class).stream().anyMatch(part -> structure.variableOf(part) >= 0))
                ? lag.steps()
                : 0;
        return own
                + formula.parts().stream()
                        .mapToInt(part -> reach(part, new HashSet<>(passed)))
                        .max()
                        .orElse(0);
    }

    /** A count that is drawn from what it changes at the same time is a slip, and no root solves it. */
    private void requireNoLoop() {
        for (int v = 0; v < stateCount(); v++) {
            Set<Integer> read = new HashSet<>();
            addReadAtOnce(formulas.get(v), read);
            if (Chance.isDraw(formulas.get(v)) && read.contains(v)) {
                throw Problem.inSpec("`" + nameOf(v) + "` is drawn from a state that it changes at the same time")
                        .hint("draw it from the value before, as in `binomial(lag(S), p)`")
                        .failure();
            }
        }
    }

    private void addReadAtOnce(Formula formula, Set<Integer> read) {
        int variable = structure.variableOf(formula);
        if (variable >= 0 && read.add(variable) && !dynamics.states().contains(variable)) {
            addReadAtOnce(formulas.get(variable), read);
        } else if (variable < 0 && !(formula instanceof Formula.Lag)) {
            formula.parts().forEach(part -> addReadAtOnce(part, read));
        }
    }
    /** Whether a reading is predicted from a value of an observed series that is missing. Its mean stands in, so the reading's spread would be too small. */
    private boolean followsGap(long index, int reach) {
        return text.fed.keySet().stream()
                .map(observations::get)
                .anyMatch(one -> LongStream.rangeClosed(index - reach, index - 1)
                        .anyMatch(before -> Double.isNaN(one.series().atIndex(before))));
    }
    /** The written params that decide a comparison. */
    int[] thresholds() {
        Set<String> names = formulas.stream()
                .flatMap(formula -> formula.find(Formula.Binary.class).stream())
                .filter(binary -> binary.operator().isComparison())
                .flatMap(binary -> binary.find(Formula.Param.class).stream())
                .map(Formula.Param::name)
                .collect(Collectors.toSet());
        return Arrays.stream(unknowns.free())
                .filter(j -> names.contains(unknowns.names.get(j)))
                .toArray();
    }

    private void requireStarts(SystemText block) {
        block.unknowns().stream()
                .filter(one -> one.isState()
                        && one.lattice().filter(sites -> !sites.stated()).isPresent())
                .forEach(one -> notes.add(Note.warn(
                        "The sites of " + one.name() + " have no starting values, so they start at 0.",
                        "Give them `values:`, which may be a param, to be estimated.")));
    }

    /** Whether a state's equation can have a stationary law: it and all that it reads are linear, undriven and no random walk. */
    boolean maySettle(int variable) {
        return !dynamics.isDriven(variable)
                && text.shocks.stream().noneMatch(HiddenText.Shock::counts)
                && dynamics.feeding(List.of(variable)).stream()
                        .allMatch(v -> isLinear(formulas.get(v))
                                && (dynamics.states().contains(v)
                                        ? formulas.get(v).find(Formula.Variable.class).stream()
                                                .anyMatch(leaf -> structure.variableOf(leaf) == v)
                                        : !addsOwnLag(formulas.get(v), v)));
    }

    private boolean addsOwnLag(Formula formula, int variable) {
        if (formula instanceof Formula.Lag lag) {
            return structure.variableOf(lag.operand()) == variable;
        }
        boolean sum = formula instanceof Formula.Binary binary
                ? binary.operator() == Operator.ADD || binary.operator() == Operator.SUBTRACT
                : formula instanceof Formula.Unary;
        return sum && formula.parts().stream().anyMatch(part -> addsOwnLag(part, variable));
    }

    /** One in which the observed series that are read follow the data. */
    Simulation simulation(Dynamics of, Scenario scenario, Solver solver, int lanes) {
        return new Simulation(of, scenario, solver, lanes).restarting(following(of, steps()));
    }

    /** Sets those series to their data up to a step, and their twins to zero. */
    Simulation.Restart following(Dynamics of, int lastStep) {
        int[] read = text.fed.keySet().stream().mapToInt(k -> k).toArray();
        return (step, variables) -> {
            for (int i = 0; i < read.length && step <= lastStep; i++) {
                double value = observations.get(read[i]).series().atIndex(history.start() + step);
                for (int v = shownStates() + i;
                        v < of.variableCount() && !Double.isNaN(value);
                        v += dynamics.variableCount()) {
                    Arrays.fill(variables[v], v < dynamics.variableCount() ? value : 0);
                }
            }
        };
    }

    /** Adds a reading's log-density to a sum for each lane. */
    void addLogDensities(Reading reading, Simulation simulation, double[] sums) {
        int first = firstOf(reading.observation());
        observations
                .get(reading.observation())
                .family()
                .addLogDensities(
                        reading.value(),
                        simulation.row(first, reading.step()),
                        simulation.row(first + 1, reading.step()),
                        simulation.row(first + text.arguments() - 1, reading.step()),
                        sums);
    }

    /** The states before those that only hold an observed series. */
    int shownStates() {
        return stateCount() - text.fed.size();
    }

    private boolean isShock(Formula leaf) {
        return leaf instanceof Formula.Param param
                && text.shocks.stream().anyMatch(shock -> shock.param().equals(param.name()));
    }

    private boolean isNoisy(int variable) {
        return formulas.get(variable).find(Formula.Param.class).stream().anyMatch(this::isShock);
    }

    /** Whether a formula reads a state or a shock. */
    private boolean moves(Formula formula) {
        return formula.parts().isEmpty()
                ? isShock(formula) || isMoving(exact.structure().variableOf(formula))
                : formula.parts().stream().anyMatch(this::moves);
    }

    /** An observed series is known to a filter. */
    private boolean isMoving(int variable) {
        return variable >= 0 && (variable < shownStates() || variable >= stateCount());
    }

    private boolean isLinear(Formula formula) {
        if (formula.parts().isEmpty() || !moves(formula)) {
            return true;
        }
        boolean allowed =
                formula instanceof Formula.Unary unary ? unary.operator() == Operator.NEGATE : !Chance.isDraw(formula);
        if (formula instanceof Formula.Binary binary) {
            allowed = switch (binary.operator()) {
                case ADD, SUBTRACT -> true;
                case MULTIPLY -> !moves(binary.left()) || !moves(binary.right());
                case DIVIDE -> !moves(binary.right());
                case WHEN -> !moves(binary.left());
                default -> false;
            };
        }
        return allowed && formula.parts().stream().allMatch(this::isLinear);
    }

    Dynamics dynamicsFor(Request request) {
        return structure.dynamics(request.assumptions(), exact.steering(request));
    }

    /** The states that a forecast shows. */
    List<String> hidden() {
        return IntStream.range(0, stateCount())
                .mapToObj(this::nameOf)
                .filter(text.declared::contains)
                .toList();
    }

    /** The written params that some equation reads. */
    List<String> felt() {
        return unknowns.names.subList(0, unknowns.written).stream()
                .filter(name -> formulas.stream()
                        .anyMatch(formula -> formula.find(Formula.Param.class).contains(new Formula.Param(name))))
                .toList();
    }

    InitialPerturbation byState(InitialPerturbation form) {
        return new InitialPerturbation(
                form.kind(), text.byState(form.errors()), form.vectors(), form.interval(), form.fromStart());
    }

    int stateCount() {
        return text.states.size();
    }

    String nameOf(int variable) {
        return exact.variables().get(variable).label();
    }

    /** As it was written. */
    Unknown stateAt(int variable) {
        return Objects.requireNonNull(text.states.get(nameOf(variable)));
    }

    /** The variable of an observation's first argument; the second follows it. */
    int firstOf(int observation) {
        return stateCount() + text.arguments() * observation;
    }

    /** The first step that is at a time of the calendar. */
    int firstShown() {
        return structure.onset().orElseThrow().fraction() > 0 ? 1 : 0;
    }

    /** Where sampling error is far larger than the solver's, the default tolerance is eased. */
    Solver roughSolver() {
        return exact.solver().equals(Solver.Adaptive.USUAL)
                ? exact.solver().rough(ROUGH, Solver.Adaptive.USUAL.mostSteps())
                : exact.solver();
    }

    int steps() {
        return history.steps();
    }

    /** From the onset to the last observation. */
    Timeline times() {
        return new Timeline(exact.structure().times().calendar(), history.start(), steps() + 1);
    }

    int pieces() {
        return text.shocks.stream().anyMatch(HiddenText.Shock::continuous) ? PIECES : 1;
    }

    /** The params of the exact equations at a point, with no shocks. */
    double[] paramsAt(double[] point) {
        return Arrays.copyOf(
                Arrays.copyOf(point, text.params.size()), structure.params().size());
    }

    /** Sets the shocks from standard normal draws, which are asked for by step, then by a number below {@code shocks * pieces}. */
    Simulation.Shocks shocks(Dynamics of, int firstShock, BiFunction<Integer, Integer, double[]> byLane) {
        int pieces = pieces();
        return (step, piece, length, registers) -> {
            for (int k = 0; k < text.shocks.size(); k++) {
                boolean continuous = text.shocks.get(k).continuous();
                double[] register = registers[of.param(firstShock + k)];
                Arrays.fill(register, 0);
                Rows.add(
                        register,
                        continuous ? 1 / Math.sqrt(length) : 1,
                        byLane.apply(step, k * pieces + (continuous ? piece : 0)));
                if (text.shocks.get(k).counts()) {
                    Arrays.setAll(register, lane -> Gaussian.cdf(register[lane]));
                }
            }
        };
    }
}
