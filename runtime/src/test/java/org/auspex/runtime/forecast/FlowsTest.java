package org.auspex.runtime.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlowsTest {
    private static Series named(String name, double... values) {
        return Series.column(name, new Timeline(Calendar.COUNTING, 1, values.length), values);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sales",
                "#Passengers",
                "AirPassengers",
                "Revenue (USD, thousands)",
                "new_cases",
                "units",
                "sales_units",
                "Donations",
                "Выручка, руб"
            })
    void theseAddUp(String name) {
        assertThat(Flows.addsUp(named(name, 5, 7, 6))).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "y",
                "temperature",
                "sales_price",
                "avg_sales",
                "units in stock",
                "sales staff",
                "Revenue %",
                "active cases",
                "Rented units",
                "quantity on hand"
            })
    void theseDoNot(String name) {
        assertThat(Flows.addsUp(named(name, 5, 7, 6))).isFalse();
    }

    @Test
    void norDoesARunningTotalOrALogarithm() {
        assertThat(Flows.addsUp(named("cases", 100, 200, 199, 400))).isFalse();
        assertThat(Flows.addsUp(((Series) Arithmetic.apply(Operator.LOG, named("x", 5, 7, 6))).named("sales")))
                .isFalse();
    }
}
