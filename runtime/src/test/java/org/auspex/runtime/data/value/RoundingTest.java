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
                "1234.567|NaN|1,235",
                "3.14159265|0|3.1416",
                "3.30791e12|1.2e11|3.31e12",
                "4.5033e-11|4.5e-12|4.50e-11",
                "NaN|1|missing"
            })
    void keepsTheDigitsThatTheUncertaintySupports(double value, double uncertainty, String written) {
        assertThat(new Rounding(uncertainty).of(value)).isEqualTo(written);
    }

    @ParameterizedTest
    @CsvSource({"1.2e-14, < 0.001", "0.001, 0.001", "0.04449, 0.044", "1, 1.000", "NaN, –"})
    void aPValueHasThreeDecimals(double p, String written) {
        assertThat(Rounding.p(p).brief()).isEqualTo(written);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"rows|12345|12,345", "sd|0.123456|0.1235", "Median time|1946|1946"})
    void amountsAreRoundedAndMarkedButTimesAreNot(String label, double value, String written) {
        assertThat(Rounding.shown(label, Scalar.of(value))).isEqualTo(written);
    }
}
