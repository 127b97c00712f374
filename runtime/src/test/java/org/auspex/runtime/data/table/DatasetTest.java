package org.auspex.runtime.data.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Period;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What a file gives for a key and an origin, and the errors that name its faults. */
class DatasetTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '^', textBlock = """
            t,y / 01/02/2020,1 / 01/03/2020,2 ¦ d.csv:2 ¦ `dates: day_first` or `dates: month_first`
            t→y / 1→12 / 2→1,234 ¦ d.csv:3 ¦ may be 1.234 or 1234
            t;y / 1;1,234 / 2;987 ¦ d.csv:2 ¦ `decimal: point`
            t,y / 1,$5 / 2,€6 ¦ d.csv:3 ¦ one unit
            t,y / 1,0.5 / 2,6% ¦ d.csv:3 ¦ `percent: fraction`
            t,y / 1,5 / 2,<0.1 ¦ d.csv:3 ¦ `<0.1` in column `y`
            t,y / 1,5 / 2,1 23 ¦ d.csv:3 ¦ `1 23` in column `y`
            t,y, / 1,5, / 2,1,234 ¦ d.csv:3 ¦ needs quotes
            t,y,c / 1,5,"a / 2,6,b / 3,7,c ¦ d.csv:2 ¦ a quote opens here
            t,y / 1,5 / Exports / 2,6 ¦ d.csv:3 ¦ `last_line: 2`
            t,y / 2020-11,5 / 2020-12,5 / 2O21-01,6 ¦ d.csv:4 ¦ is not a time
            t,y / 2020-11,5 / ,6 ¦ d.csv:3 ¦ column `t` is empty
            t,y / 2020-10-25 01:00,1 / 2020-10-25 02:00,1 / 2020-10-25 02:00,2 ¦ 2020-10-25T02:00 stands twice ¦ `zone:
            t,y / 2020-01-01,1 / 2020-01-02,1 / 3020-01-03,2 ¦ only 3 rows ¦ mistyped
            """)
    void refusesWhatIsAmbiguousOrBroken(String text, String place, String remedy) throws IOException {
        Read.of(folder, text, "time: 't'").failsWith(place, remedy);
    }

    static List<Arguments> badFiles() {
        return List.of(
                Arguments.of("when,y\n1,2\n2,1d\n", "`1d` in column `y` is not a number", "d.csv:3"),
                Arguments.of("when,y\n1,2\n2,1e999\n", "`1e999` in column `y`", "d.csv:3"),
                Arguments.of("when,y\n1,2\n2,3\n1,4\n", "on lines 2 and 4", "`key:`"),
                Arguments.of("when,y\n2021-02-30,2\n", "is not a time", "d.csv:2"),
                Arguments.of("when,y\n2021-02,2\n7,1\n", "another kind of time", "d.csv:3"),
                Arguments.of("when,y\n1,2,5\n", "has 3 cells, but the header has 2", "d.csv:2"),
                Arguments.of("when,y,y\n1,2,3\n", "two columns are named `y`", "d.csv:1"),
                Arguments.of("when,y\n43831,1\n43862,2\n43891,3\n", "not evenly spaced", "`dates: excel`"),
                Arguments.of("when,y\n1,1\n2,2\n900000000,3\n", "spans more than", "mistyped"),
                Arguments.of("when,y\n", "no rows", "d.csv"),
                Arguments.of("", "is empty", "d.csv"));
    }

    @ParameterizedTest
    @MethodSource("badFiles")
    void badDataAreNamedWithTheirPlace(String csv, String cause, String place) throws IOException {
        Read.of(folder, csv.getBytes(UTF_8), "time: 'when'", "y").failsWith(cause, place);
    }

    @Test
    void anOriginHidesThePeriodsThatWereNotOverByThen() throws IOException {
        Dataset data = Read.of(folder, "t,y / 2020-Q1,1 / 2020-Q2,2 / 2020-Q3,3", "time: 't'")
                .dataset();
        Origin august = Origin.at(Period.parse("2020-08").orElseThrow());
        assertThat(data.frame(Key.NONE, Optional.of(august)).column("y").values())
                .containsExactly(1, 2);
    }

    @Test
    void aKeysFingerprintChangesWithItsOwnValuesOnly() throws IOException {
        String first = fingerprintOfFirstKey("k,t,y / a,1,1.5 / a,2,2 / b,1,3");
        assertThat(fingerprintOfFirstKey("k;t;y / b;1;9 / a;2;2 / a;1;1,5")).isEqualTo(first);
        assertThat(fingerprintOfFirstKey("k,t,y / a,1,1.5 / a,2,2.5 / b,1,3")).isNotEqualTo(first);
    }

    private String fingerprintOfFirstKey(String table) throws IOException {
        Dataset data = Read.of(folder, table, "time: 't', key: 'k'").dataset();
        return data.fingerprint(data.keys().get(0));
    }

    @Test
    void keysSortAsPeopleWould() throws IOException {
        assertThat(Read.of(folder, "k,t,y / H10,1,1 / H2,1,1 / G,1,1", "time: 't', key: 'k'")
                        .dataset()
                        .keys())
                .map(Key::toString)
                .containsExactly("G", "H2", "H10");
    }
}
