package org.auspex.runtime.systems.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.series.Inversion;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;

/** The interpreter is the oracle of the generated code, and finite differences are that of the symbolic derivatives. */
class FormulaEnginesTest {
    private static final int SLOTS = 3;
    private static final int LANES = 19;
    private static final Set<Operator> BINARY = EnumSet.complementOf(EnumSet.range(Operator.LOG, Operator.ROUND));

    private static Formula random(Random random, int depth, List<Operator> operators) {
        if (depth == 0) {
            return random.nextInt(3) == 0
                    ? new Formula.Constant(1 + random.nextInt(3))
                    : new Formula.Slot(random.nextInt(SLOTS));
        }
        Operator operator = operators.get(random.nextInt(operators.size()));
        Formula left = random(random, depth - 1, operators);
        return BINARY.contains(operator) && operator != Operator.NOT && operator != Operator.NEGATE
                ? new Formula.Binary(operator, left, random(random, random.nextInt(depth), operators))
                : new Formula.Unary(operator, left);
    }

    private static double at(Formula formula, double[] slots) {
        return new Interpreter(Calendar.COUNTING, (slot, index) -> slots[slot]).at(formula, 0);
    }

    @Property(tries = 300, seed = "1")
    void generatedCodeGivesTheInterpretersBits(@ForAll long bits) {
        Formula formula = random(new Random(bits), 3, List.of(Operator.values()));
        double[][] registers = IntStream.rangeClosed(0, SLOTS)
                .mapToObj(slot -> new Seed(bits).child(slot).normals(LANES))
                .toArray(double[][]::new);
        KernelCompiler.compile(List.of(new Assignment(SLOTS, formula))).run(registers, LANES);
        double[][] byLane = Matrices.transpose(registers);
        assertThat(Arrays.equals(registers[SLOTS], Statistics.tabulate(LANES, lane -> at(formula, byLane[lane]))))
                .as(formula.text())
                .isTrue();
    }

    @Property(tries = 100, seed = "2")
    void stagesGiveTheInterpretersValues(@ForAll long bits) {
        Random random = new Random(bits);
        List<Operator> operators = List.of(Operator.LOG, Operator.EXP, Operator.ADD, Operator.MULTIPLY);
        Formula first = random(random, 3, operators);
        Formula second = random(random, 2, operators)
                .mapLeaves(leaf -> leaf.equals(new Formula.Slot(0)) ? new Formula.Slot(SLOTS) : leaf);
        double[][] registers = IntStream.range(0, SLOTS + 2)
                .mapToObj(slot -> new Seed(bits).child(slot).normals(LANES))
                .toArray(double[][]::new);
        new Stages(List.of(new Assignment(SLOTS, first), new Assignment(SLOTS + 1, second)), registers.length)
                .kernel(LANES)
                .run(registers, LANES);
        for (double[] lane : Matrices.transpose(registers)) {
            for (int i = 0; i < 2; i++) {
                double expected = at(i == 0 ? first : second, lane);
                assertThat(lane[SLOTS + i])
                        .isCloseTo(expected, within(Double.isFinite(expected) ? 1e-9 * (1 + Math.abs(expected)) : 0));
            }
        }
    }

    @Test
    void derivativesAgreeWithFiniteDifferences() {
        Random random = new Random(2);
        int compared = 0;
        for (int trial = 0; trial < 2000; trial++) {
            Formula formula = random(random, 2, List.copyOf(EnumSet.range(Operator.ADD, Operator.MOD)));
            double numeric = (at(formula, new double[] {0.7131 + 1e-6, 1.37, 0.291})
                            - at(formula, new double[] {0.7131 - 1e-6, 1.37, 0.291}))
                    / 2e-6;
            double symbolic = at(Calculus.derivative(formula, new Formula.Slot(0)), new double[] {0.7131, 1.37, 0.291});
            if (Double.isFinite(numeric + symbolic)) {
                assertThat(symbolic).as(formula.text()).isCloseTo(numeric, within(1e-5 * (1 + Math.abs(numeric))));
                compared++;
            }
        }
        assertThat(compared).isGreaterThan(1800);
    }

    @Test
    void inversionUndoesEveryOperationThatItAccepts() {
        Random random = new Random(3);
        double[] slots = {0.7131, 1.37, 0.291};
        int solved = 0;
        for (int trial = 0; trial < 2000; trial++) {
            Formula left = random(random, 2, List.copyOf(EnumSet.range(Operator.ADD, Operator.SQRT)));
            double value = at(left, slots);
            Optional<Inversion> inversion = Inversion.solve(
                    left, new Formula.Slot(0), new Formula.Constant(value), part -> at(part, slots) >= 0 ? 1 : -1);
            if (inversion.isPresent()
                    && Double.isFinite(value)
                    && Math.abs(at(Calculus.derivative(left, new Formula.Slot(0)), slots)) > 1e-6) {
                assertThat(at(inversion.get().solution(), slots))
                        .as(left.text())
                        .isCloseTo(slots[0], within(1e-9));
                solved++;
            }
        }
        assertThat(solved).isGreaterThan(300);
    }
}
