package org.auspex.runtime.methods.univariate;

import java.util.List;
import java.util.function.Supplier;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.input.Inputs;
import org.auspex.runtime.numerics.Statistics;

/** A method's regressors as they would be if the series had taken other values, as it does when a model runs on its own output. */
public final class Feedback {
    private final Target target;
    private final List<Formula> regressors;
    private final Supplier<Interpreter> data;

    Feedback(Target target, List<Formula> regressors, Supplier<Interpreter> data) {
        this.target = target;
        this.regressors = regressors;
        this.data = data;
    }

    /** The series on its own scale. */
    public Series variable() {
        return target.variable();
    }

    /** Whether a regressor is made from the series' past. */
    public boolean feeds(int regressor) {
        return Inputs.uses(regressors.get(regressor)).stream().anyMatch(use -> use.slot() == 0);
    }

    /** A run over the first positions of a history, which may reach beyond its end. */
    public Run over(History history, int length) {
        return new Run(history.times().first(), length);
    }

    /** The series has its observed value at each position until another is set. */
    public final class Run {
        private final long first;
        private final double[] values;
        private final Interpreter interpreter;

        private Run(long first, int length) {
            this.first = first;
            this.values = Statistics.tabulate(length, t -> variable().atIndex(first + t));
            Interpreter.Slots observed = data.get().slots();
            this.interpreter = new Interpreter(
                    variable().calendar(), (slot, index) -> slot == 0 ? valueAt(index) : observed.at(slot, index));
        }

        private double valueAt(long index) {
            return index >= first && index < first + values.length
                    ? values[(int) (index - first)]
                    : variable().atIndex(index);
        }

        public double regressor(int number, int position) {
            return interpreter.at(regressors.get(number), first + position);
        }

        /** Takes a value on the working scale, and gives it on the series' own. */
        public double set(int position, double working) {
            values[position] = target.undo(working, first + position, this::valueAt);
            return values[position];
        }
    }
}
