package org.auspex.runtime.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
    @Property(tries = 2000, seed = "1")
    void exactTextReadsBackAsTheSameNumber(@ForAll long bits) {
        double number = Double.longBitsToDouble(bits);
        if (Double.isFinite(number)) {
            assertThat(Double.parseDouble(Numbers.exact(number))).isCloseTo(number, within(0.0));
        } else {
            assertThat(Numbers.exact(number)).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "174.9437,174.94",
        "0.00013054,0.00013054",
        "6.51923e-6,6.5192e-6",
        "1234567.8,1234568",
        "-2,-2",
        "3e15,3e15"
    })
    void briefTextHasFiveDigits(double number, String text) {
        assertThat(Numbers.brief(number)).isEqualTo(text);
    }
}
