package org.auspex.runtime.data.value;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoundingTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1234567.8|23456|1,235,000",
                "-1234.567|0.3|-1,234.57",
                "4|1.5|4.0",
                "-0.001|5|0.0",
                "1234.567|NaN|1,234.6",
                "3.14159265|0|3.1416",
                "NaN|1|missing"
            })
    void keepsTheDigitsThatTheUncertaintySupports(double value, double uncertainty, String written) {
        assertThat(new Rounding(uncertainty).of(value)).isEqualTo(written);
    }
}
