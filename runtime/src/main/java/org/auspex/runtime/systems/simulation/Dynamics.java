package org.auspex.runtime.systems.simulation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.CalendarTerm;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.model.input.Inputs;
import org.auspex.runtime.systems.equations.Between;
import org.auspex.runtime.systems.equations.Equation;
import org.auspex.runtime.systems.equations.Jump;
import org.auspex.runtime.systems.equations.Role;
import org.auspex.runtime.systems.kernel.Assignment;
import org.auspex.runtime.systems.kernel.Chance;
import org.auspex.runtime.systems.kernel.Kernel;
import org.auspex.runtime.systems.kernel.Stages;
import org.auspex.runtime.systems.solve.Motion;
import org.auspex.runtime.systems.solve.Ordering;
import org.auspex.runtime.systems.solve.Switches;
import org.auspex.runtime.systems.stability.Flow;

/**
 * A system's equations solved for their unknowns and put in order, as assignments to numbered registers.
 *
 * <p>With m variables the registers hold: the variables, their rates, the noise of each equation, the params (with those of the assumptions, the delayed values and the jumps), and last the drivers. A driver is whatever is known before a period is solved: a regressor, the time, or a lag.
 */
public final class Dynamics {
    private final EquationSet structure;
    private final List<Role> roles;
    private final List<Formula.Delay> delays;
    private final Memo<Kernel> jumpKernel;
    private final Memo<Kernel> startKernel;
    private final List<String> params;
    private final Inputs inputs;
    private final List<Formula> drivers = new ArrayList<>();
    private final Map<Integer, Formula> formulas = new LinkedHashMap<>();
    private final Ordering rates;
    private final Ordering levels;
    private final Flow.Layout layout;

    private final Steering steering;
    private final Memo<List<Integer>> held;
    private final Memo<Switches> switches;
    private final Memo<Kernel> rateKernel;
    private final Memo<Kernel> levelKernel;

    Dynamics(EquationSet structure, Inputs inputs, Steering steering) {
        this.structure = structure;
        this.roles = structure.roles();
        this.steering = steering;
        this.inputs = inputs;
        List<Formula> solved =
                IntStream.range(0, roles.size()).mapToObj(this::solved).toList();
        Delaying delaying = new Delaying(structure, inputs, solved);
        List<Formula> delayed =
                IntStream.range(0, roles.size()).mapToObj(delaying::of).toList();
        this.delays = delayed.stream()
                .flatMap(formula -> formula.find(Formula.Delay.class).stream())
                .distinct()
                .toList();
        this.params = Stream.concat(structure.params().stream(), steering.params().stream())
                .toList();
        for (int i = 0; i < roles.size(); i++) {
            formulas.put(target(i), toRegisters(delayed.get(i), i));
        }
        Map<Integer, Formula> withJumps = new HashMap<>(formulas);
        for (int k = 0; k < structure.jumps().size(); k++) {
            Jump jump = structure.jumps().get(k);
            withJumps.put(jump(k), toRegisters(inputs.bind(jump.size()), structure.variableOf(jump.state())));
        }
        this.jumpKernel = new Memo<>(() -> Ordering.of(
                        withJumps,
                        IntStream.range(0, structure.jumps().size())
                                .mapToObj(this::jump)
                                .toList())
                .compile(registerCount()));
        this.startKernel = new Memo<>(() -> atStart().compile(registerCount()));
        this.rates = ordered(Role::isRate);
        this.layout = new Flow.Layout(
                states().stream().map(i -> roles.get(i).variable().name()).toList(),
                states().stream().mapToInt(i -> i).toArray(),
                states().stream().mapToInt(this::rate).toArray(),
                param(0));
        this.levels = ordered(role -> !role.isRate());
        ordered(role -> true).simultaneous().forEach(this::refuseSelfRegression);

        this.held = new Memo<>(() -> IntStream.range(0, drivers.size())
                .filter(driver -> isHeld(drivers.get(driver)))
                .boxed()
                .toList());
        this.switches = new Memo<>(() -> new Switches(
                rates,
                states(),
                IntStream.range(0, delays.size()).mapToObj(this::delayed).toList(),
                driver(0),
                registerCount()));
        this.rateKernel = new Memo<>(() -> rates.compile(registerCount()));
        this.levelKernel = new Memo<>(() -> levels.compile(registerCount()));
    }

    /** A variable or its rate, over the inputs' slots. */
    private Formula solved(int i) {
        Role role = roles.get(i);
        // The noise stands in as a param with a name that no spec can write.
        Formula right = role.equation().estimated()
                ? new Formula.Binary(Operator.ADD, role.equation().right(), new Formula.Param(""))
                : role.equation().right();
        return inputs.bind(steering.solved(i, role.solve(steering.right(i, right), structure.times()))
                .anchoredAt(structure.times().first()));
    }

    public EquationSet structure() {
        return structure;
    }

    private int target(int equation) {
        return roles.get(equation).isRate() ? rate(equation) : equation;
    }

    int rate(int variable) {
        return roles.size() + variable;
    }

    int noise(int equation) {
        return 2 * roles.size() + equation;
    }

    public int param(int number) {
        return 3 * roles.size() + number;
    }

    int param(Formula.Param named) {
        return param(params.indexOf(named.name()));
    }

    public Steering steering() {
        return steering;
    }

    public int delayed(int number) {
        return param(params.size()) + number;
    }

    int jump(int number) {
        return delayed(delays.size()) + number;
    }

    public int driver(int number) {
        return jump(structure.jumps().size()) + number;
    }

    /** Each of a state's slot. */
    public List<Formula.Delay> delays() {
        return delays;
    }

    /** Computes the size of every jump. */
    Kernel jumpKernel() {
        return jumpKernel.get();
    }

    /** Computes the variables that are derived at the onset. */
    Kernel startKernel() {
        return startKernel.get();
    }

    private Ordering atStart() {
        Map<Integer, Formula> derived = new HashMap<>(formulas);
        derived.keySet()
                .removeIf(register ->
                        register < roles.size() && !structure.derived().contains(register));
        return Ordering.of(derived, structure.derived());
    }

    /** Those of {@link #reads} that count at the start itself, and not only after it. */
    public List<Formula> readsAtStart() {
        if (structure.between() == Between.PERIODS) {
            return List.of();
        }
        return states().isEmpty() ? driversOf(atStart()).toList() : reads();
    }

    /** The drivers, and the lags by which delays reach into the data. */
    public List<Formula> reads() {
        Stream<Formula> reached = structure.onset().isEmpty()
                ? delays.stream()
                        .map(delay -> new Formula.Lag(
                                delay.operand(), (int) Math.round(((Formula.Constant) delay.length()).value()
                                        / structure.times().calendar().stepLength())))
                : Stream.empty();
        return Stream.concat(drivers.stream(), reached).toList();
    }

    /** The longest lag at which a variable is read from the results; 0 if it is not. */
    public int depth(int variable) {
        return ownLags()
                .filter(use -> use.slot() == variable)
                .mapToInt(Inputs.Use::lag)
                .max()
                .orElse(0);
    }

    public int registerCount() {
        return driver(drivers.size());
    }

    /** The variables that have a differential equation. */
    public List<Integer> states() {
        return IntStream.range(0, roles.size())
                .filter(i -> roles.get(i).isRate())
                .boxed()
                .toList();
    }

    /** Formulas over the inputs' slots. */
    public List<Formula> drivers() {
        return drivers;
    }

    public Inputs inputs() {
        return inputs;
    }

    public int variableCount() {
        return roles.size();
    }

    private Stream<Inputs.Use> ownLags() {
        return drivers.stream().flatMap(driver -> Inputs.uses(driver).stream()).filter(use -> inputs.isOwn(use.slot()));
    }

    /** The variables whose present values the future depends on: the states, and those that are lagged. */
    public List<Integer> memory() {
        return Stream.concat(states().stream(), ownLags().map(Inputs.Use::slot))
                .distinct()
                .sorted()
                .toList();
    }

    /** Some variables, and all that have a bearing on them, now or later. */
    public Set<Integer> feeding(List<Integer> variables) {
        Set<Integer> found = new HashSet<>();
        Deque<Integer> waiting = new ArrayDeque<>(variables);
        while (!waiting.isEmpty()) {
            int variable = waiting.pop();
            if (found.add(variable)) {
                Objects.requireNonNull(formulas.get(target(variable)))
                        .find(Formula.Slot.class)
                        .forEach(slot -> waiting.addAll(variablesIn(slot.number())));
            }
        }
        return found;
    }

    /** Whether a regressor, or time itself, has a bearing on a variable. */
    public boolean isDriven(int variable) {
        return feeding(List.of(variable)).stream()
                .flatMap(one -> Objects.requireNonNull(formulas.get(target(one))).find(Formula.Slot.class).stream())
                .filter(slot -> slot.number() >= driver(0))
                .map(slot -> Inputs.uses(drivers.get(slot.number() - driver(0))))
                .anyMatch(uses -> uses.isEmpty() || uses.stream().anyMatch(use -> !inputs.isOwn(use.slot())));
    }

    private List<Integer> variablesIn(int register) {
        if (register >= driver(0)) {
            return Inputs.uses(drivers.get(register - driver(0))).stream()
                    .map(Inputs.Use::slot)
                    .filter(inputs::isOwn)
                    .toList();
        } else if (register >= delayed(0) && register < jump(0)) {
            return List.of(((Formula.Slot) delays.get(register - delayed(0)).operand()).number());
        }
        return register < noise(0) ? List.of(register % roles.size()) : List.of();
    }

    /** How many periods before its start a solution reads. */
    public int historyNeeded() {
        int longest = reads().stream()
                .flatMap(driver -> Inputs.uses(driver).stream())
                .mapToInt(Inputs.Use::lag)
                .max()
                .orElse(0);
        return Math.max(0, states().isEmpty() ? longest - 1 : longest);
    }

    /** Computes the rates from the state. */
    public Ordering rates() {
        return rates;
    }

    /** Computes the variables that have no differential equation. */
    public Ordering levels() {
        return levels;
    }

    /** The same, compiled. */
    Kernel levelKernel() {
        return levelKernel.get();
    }

    Motion motion(double[][] registers) {
        return Motion.of(rateKernel.get(), registers, layout.states(), layout.rates())
                .switching(switches());
    }

    public Switches switches() {
        return switches.get();
    }

    /** The numbers of the drivers that keep their values through a period. */
    public List<Integer> heldDrivers() {
        return held.get();
    }

    /** A driver is held if all that it reads is, which takes a pass over each regressor's history to tell. */
    private boolean isHeld(Formula driver) {
        List<Inputs.Use> uses = Inputs.uses(driver);
        List<Formula.Dated> terms = driver.find(Formula.Dated.class);
        return !(uses.isEmpty() && terms.isEmpty())
                && terms.stream().allMatch(dated -> dated.term().isHeld())
                && !driver.has(Formula.Time.class)
                && !driver.has(Formula.Position.class)
                && uses.stream()
                        .allMatch(use ->
                                !inputs.isOwn(use.slot()) && structure.between().holds(inputs.series(use.slot())));
    }

    public List<Note> notes() {
        return Stream.concat(
                        CalendarTerm.warningsIn(drivers, inputs.series(0).times()).stream(), noteOnSteps().stream())
                .toList();
    }

    /** Names the regressors that the rates read in steps though the spec does not say so. */
    private List<Note> noteOnSteps() {
        List<String> stepping = driversOfRates()
                .filter(driver -> structure.between() == Between.AUTOMATIC && isHeld(driver))
                .flatMap(driver -> Inputs.uses(driver).stream())
                .map(use -> inputs.series(use.slot()).label())
                .distinct()
                .toList();
        return stepping.isEmpty()
                ? List.of()
                : List.of(Note.of("Each value of " + Wording.joined(stepping, "and")
                        + " holds until the next, as a step. With `between: lines` it would move gradually."));
    }

    /** The names of the regressors that the rates read. */
    public List<String> regressorsOfRates() {
        return driversOfRates()
                .flatMap(driver -> Inputs.uses(driver).stream())
                .filter(use -> !inputs.isOwn(use.slot()))
                .map(use -> inputs.series(use.slot()).label())
                .distinct()
                .toList();
    }

    public List<Integer> driversOfRatesByNumber() {
        return driversOfRates().map(drivers::indexOf).distinct().toList();
    }

    /** Whether the rates read an earlier value of a variable that has no differential equation. */
    public boolean ratesReadResults() {
        return driversOfRates()
                .flatMap(driver -> Inputs.uses(driver).stream())
                .anyMatch(use -> inputs.isOwn(use.slot()));
    }

    private Stream<Formula> driversOfRates() {
        return driversOf(rates);
    }

    private Stream<Formula> driversOf(Ordering ordering) {
        return ordering.assignments().stream()
                .flatMap(one -> one.formula().find(Formula.Slot.class).stream())
                .filter(slot -> slot.number() >= driver(0))
                .map(slot -> drivers.get(slot.number() - driver(0)));
    }

    /** The derived variables in stages; empty if they need Newton's method, or if a lag would carry their last digits on. */
    public Optional<Stages> stagedLevels() {
        return levels.simultaneous().isEmpty()
                        && steering.isEmpty()
                        && delays.isEmpty()
                        && ownLags().findAny().isEmpty()
                ? Optional.of(new Stages(levels.assignments(), registerCount()))
                : Optional.empty();
    }

    /** The rates for a solver to compile into its step; empty if they need Newton's method or change within a period. */
    public Optional<Motion.Formulas> plainRates(boolean noisy) {
        if (driversOfRates().findAny().isPresent()
                || !steering.isEmpty()
                || !delays.isEmpty()
                || !rates.simultaneous().isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new Motion.Formulas(
                rates.assignments().stream()
                        .map(one -> noisy ? one : new Assignment(one.register(), withoutNoise(one.formula())))
                        .toList(),
                layout.states(),
                layout.rates()));
    }

    private Formula withoutNoise(Formula formula) {
        return formula instanceof Formula.Binary sum
                        && sum.operator() == Operator.ADD
                        && sum.right() instanceof Formula.Slot slot
                        && slot.number() >= noise(0)
                        && slot.number() < param(0)
                ? sum.left()
                : formula.mapParts(this::withoutNoise);
    }

    public Flow.Layout layout() {
        return layout;
    }

    /** The unknowns of each block of equations that must be solved together. */
    public List<List<String>> simultaneous() {
        return ordered(role -> true).simultaneous().stream()
                .map(block -> block.stream()
                        .map(one -> roles.get(one.register() % roles.size())
                                .unknown()
                                .text())
                        .toList())
                .toList();
    }

    /** Whether the rates depend on the present state and on regressors alone. */
    public boolean isAutonomous() {
        return delays.isEmpty()
                && structure.jumps().isEmpty()
                && !ratesReadResults()
                && driversOfRates().noneMatch(Formula::readsTime);
    }

    private Formula toRegisters(Formula formula, int equation) {
        if (formula instanceof Formula.Param param) {
            return new Formula.Slot(param.name().isEmpty() ? noise(equation) : param(param));
        } else if (formula instanceof Formula.Constant
                || (formula instanceof Formula.Slot slot && inputs.isOwn(slot.number()))) {
            return formula;
        } else if (formula instanceof Formula.Delay delay && delays.contains(delay)) {
            return new Formula.Slot(delayed(delays.indexOf(delay)));
        } else if (formula instanceof Formula.Lag lag
                && structure.onset().isPresent()
                && !lag.operand().parts().isEmpty()
                && !lag.has(Formula.Rate.class)) {
            return toRegisters(lagged(lag.operand(), lag.steps()), equation);
        } else if (formula instanceof Formula.Titled titled) {
            return toRegisters(titled.operand(), equation);
        } else if (formula instanceof Formula.Unary || formula instanceof Formula.Binary || Chance.isDraw(formula)) {
            return formula.mapParts(part -> toRegisters(part, equation));
        } else if (formula instanceof Formula.Rate rate
                && rate.operand() instanceof Formula.Slot slot
                && inputs.isOwn(slot.number())
                && roles.get(slot.number()).isRate()) {
            return new Formula.Slot(rate(slot.number()));
        }
        Equation written = roles.get(equation).equation();
        if (formula.has(Formula.Special.class) || formula.has(Formula.Delay.class)) {
            throw written.refusal("`" + formula.text().replaceFirst("\\(.*", "") + "` cannot stand here", "");
        } else if (formula.has(Formula.Param.class)) {
            throw written.refusal(
                    "a param stands inside `lag` or `d`", "move it outside: `a * lag(y)`, not `lag(a * y)`");
        }
        if (Inputs.uses(formula).stream().anyMatch(use -> inputs.isOwn(use.slot()) && use.rate())) {
            throw written.refusal(
                    "this equation needs a rate of change that the system does not give",
                    "on the right, `d` takes a regressor or a variable that has a differential equation");
        }
        if (formula instanceof Formula.Lag lag
                && Switches.areIn(lag)
                && !lag.operand().has(Formula.Rate.class)) {
            // A line between the values of a comparison would blur its switch, so the lag moves on to what is compared.
            return toRegisters(lagged(lag.operand(), lag.steps()), equation);
        }
        if (!drivers.contains(formula)) {
            drivers.add(formula);
        }
        return new Formula.Slot(driver(drivers.indexOf(formula)));
    }

    public static Formula lagged(Formula formula, int steps) {
        if (formula instanceof Formula.Lag lag) {
            return lagged(lag.operand(), steps + lag.steps());
        } else if (formula.parts().isEmpty()) {
            return formula.isTimeless() ? formula : new Formula.Lag(formula, steps);
        }
        return formula.mapParts(part -> lagged(part, steps));
    }

    private Ordering ordered(Predicate<Role> wanted) {
        return Ordering.of(
                formulas,
                IntStream.range(0, roles.size())
                        .filter(i -> wanted.test(roles.get(i)))
                        .mapToObj(this::target)
                        .toList());
    }

    private void refuseSelfRegression(List<Assignment> block) {
        Role role = roles.get(block.get(0).register() % roles.size());
        if (block.size() == 1 && role.equation().estimated()) {
            throw role.equation()
                    .refusal(
                            "`" + role.unknown().text() + "` depends on itself within one period",
                            "its earlier value is written with `lag`");
        }
    }
}
