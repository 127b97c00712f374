package org.auspex.runtime.systems.kernel;

import java.util.ArrayList;
import java.util.List;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.numerics.Elementary;

/**
 * Assignments that are cut at each logarithm and exponential, which {@link Elementary} then takes for all lanes at once. The last
 * digit may differ from that of {@link KernelCompiler}.
 */
public final class Stages {
    private final List<Kernel> stages = new ArrayList<>();
    private final List<Assignment> waiting = new ArrayList<>();

    /** The first register beyond the system's own. Others follow, for the values that pass between stages. */
    private final int spare;

    private int registerCount;

    public Stages(List<Assignment> assignments, int ownRegisters) {
        spare = ownRegisters;
        registerCount = spare + 1;
        for (Assignment assignment : assignments) {
            if (assignment.formula() instanceof Formula.Unary call && isElementary(call)) {
                take(call, assignment.register());
            } else {
                waiting.add(new Assignment(assignment.register(), cut(assignment.formula())));
            }
        }
        close();
    }

    private static boolean isElementary(Formula.Unary call) {
        return call.operator() == Operator.LOG || call.operator() == Operator.EXP;
    }

    private Formula cut(Formula formula) {
        if (formula instanceof Formula.Unary call && isElementary(call)) {
            int result = registerCount++;
            take(call, result);
            return new Formula.Slot(result);
        }
        return formula.mapParts(this::cut);
    }

    private void take(Formula.Unary call, int result) {
        int argument = registerOf(cut(call.operand()));
        close();
        stages.add(
                call.operator() == Operator.LOG
                        ? (registers, lanes) -> Elementary.log(registers[argument], registers[result], registers[spare])
                        : (registers, lanes) ->
                                Elementary.exp(registers[argument], registers[result], registers[spare]));
    }

    private int registerOf(Formula formula) {
        if (formula instanceof Formula.Slot slot) {
            return slot.number();
        }
        waiting.add(new Assignment(registerCount, formula));
        return registerCount++;
    }

    private void close() {
        if (!waiting.isEmpty()) {
            stages.add(KernelCompiler.compile(List.copyOf(waiting)));
            waiting.clear();
        }
    }

    /** A kernel with room of its own, for one thread and for registers of just so many lanes. */
    public Kernel kernel(int width) {
        double[][] all = new double[registerCount][];
        for (int register = spare; register < registerCount; register++) {
            all[register] = new double[width];
        }
        return (registers, lanes) -> {
            System.arraycopy(registers, 0, all, 0, spare);
            stages.forEach(stage -> stage.run(all, lanes));
        };
    }
}
