package org.auspex.runtime.data.series;

import java.util.Optional;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.Value;

/** Reads the times that a spec writes: a number, or an ISO date in quotes. */
public final class Times {
    public static final String FORMS =
            "times look like 2020, \"1993-Q4\", \"1993-12\", \"1993-W07\", \"1973-05-01\"" + " or \"1973-05-01T13:00\"";

    private Times() {}

    public static Optional<Period> parse(Value written) {
        if (written instanceof NumberValue number) {
            return Period.of(number.number());
        }
        return written instanceof TextValue text ? Period.parse(text.text()) : Optional.empty();
    }

    public static Period of(Value written) {
        return parse(written).orElseThrow(() -> notATime(written).failure());
    }

    public static Problem notATime(Value written) {
        return Problem.inSpec(
                        (written instanceof Scalar scalar ? "`" + scalar.brief() + "`" : "this") + " is not a time")
                .hint(FORMS);
    }
}
