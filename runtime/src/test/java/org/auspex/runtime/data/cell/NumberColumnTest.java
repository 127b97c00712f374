package org.auspex.runtime.data.cell;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.auspex.runtime.data.table.Read;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A column decides how its doubtful cells are read. */
class NumberColumnTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            t,y / 1,1.234 / 2,987 ¦ ¦ 1.234
            t;y / 1;1,234 / 2;2 ¦ ¦ 1.234
            t;y / 1;1.234 / 2;987 ¦ ¦ 1234
            t,y / 1,"1,234" / 2,987 ¦ ¦ 1234
            t;y;z / 1;1.234;0,5 ¦ ¦ 1234
            t→y / 1→1,234 / 2→5678 ¦ ¦ 1.234
            t→y / 1→1,234 ¦ , decimal: point ¦ 1234
            t→y / 1→1,234 ¦ , decimal: comma ¦ 1.234
            t→y / 1→12,34,567 ¦ ¦ 1234567
            t→y / 1→1’234.5 ¦ ¦ 1234.5
            t→y / 1→－１，２３４．５ ¦ ¦ -1234.5
            t→y / 1→1,1 % ¦ , percent: fraction ¦ 0.011
            """)
    void settlesDoubtfulNumbers(String text, String options, double first) throws IOException {
        assertThat(Read.of(folder, text, "time: 't'" + Objects.toString(options, ""))
                        .values()[0])
                .isEqualTo(first);
    }

    @ParameterizedTest
    @ValueSource(strings = {"#DIV/0!", "#ДЕЛ/0!", "#N/A", "#NV", "#¿NOMBRE?", "Err:502"})
    void aSpreadsheetsErrorIsMissingWithAWarning(String error) throws IOException {
        Read read = Read.of(folder, "y / " + error + " / 2 / " + error, null);
        assertThat(read.cells()).containsExactly("", "2", "");
        assertThat(read.warnings()).contains("`" + error + "` in column `y`, first on line 2");
        assertThat(Read.of(folder, "y / 1 / " + error, "missing: '" + error + "'")
                        .warnings())
                .isEmpty();
    }
}
