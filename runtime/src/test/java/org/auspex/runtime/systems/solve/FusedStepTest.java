package org.auspex.runtime.systems.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.systems.kernel.Assignment;
import org.auspex.runtime.systems.kernel.KernelCompiler;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FusedStepTest {
    private static Motion motion(List<Assignment> rates, int lanes) {
        double[][] registers = new double[5][];
        Arrays.setAll(registers, r -> new Seed(r).normals(lanes));
        return Motion.of(KernelCompiler.compile(rates), registers, new int[] {0, 1}, new int[] {2, 3});
    }

    @ParameterizedTest
    @ValueSource(ints = {24, 32})
    void givesTheBitsOfThePlainLoops(int lanes) {
        Formula u = new Formula.Slot(0);
        Formula v = new Formula.Slot(1);
        List<Assignment> rates = List.of(
                new Assignment(
                        2,
                        Calculus.minus(
                                Calculus.times(new Formula.Slot(4), v),
                                new Formula.Unary(Operator.SQRT, new Formula.Unary(Operator.ABS, u)))),
                new Assignment(
                        3,
                        Calculus.over(
                                new Formula.Unary(Operator.NEGATE, new Formula.Slot(2)),
                                Calculus.plus(Calculus.ONE, Calculus.power(v, Calculus.constant(2))))));
        Motion plain = motion(rates, lanes);
        Motion fused = motion(rates, lanes).showing(new Motion.Formulas(rates, new int[] {0, 1}, new int[] {2, 3}));
        assertThat(FusedStep.of(fused, 0.25)).isPresent();
        new RungeKutta(plain, 0.25).advance(2, Drive.NONE);
        new RungeKutta(fused, 0.25).advance(2, Drive.NONE);
        assertThat(fused.states()).isDeepEqualTo(plain.states());
    }
}
