package org.auspex.runtime.data.layout;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.auspex.runtime.data.table.Read;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables as people lay them out give the values that a clean one does. */
class TableLayoutTest {
    private static final String CLEAN = "time,value\n2020-11,1234.5\n2020-12,-2\n2021-01,\n2021-02,0.25\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
            t;y / 2020-11;1234,5 / 2020-12;-2 / 2021-01; / 2021-02;0,25 ¦ time: 't'
            sep=| / t|y / 2020-11|1234.5 / 2020-12|−2 / 2021-01|NA / 2021-02|.25 ¦ time: 't'
            T→ Y → / Nov-20→1,234.5→ / Dec-20→(2)→ / Jan-21→n/a→ / Feb-21→0.25→ ¦ time: 't'
            Sales, "best" year / Source:,Office / ~ / t,y,, / ,tonnes,, / 2020M11,"$1,234.50",, / ,,, / 2020M12,-$2,, / 2021M02,$0.25,, / ~ / Source: Office, 2021 ¦ time: 't'
            t;y / 30.11.2020;1.234,5 € / 31.12.2020;-2 € / 31.01.2021;- / 28.02.2021;0,25 € / Итого;1232,75 ¦ time: 't'
            t,y / 11/1/2020,1234.5% / 12/1/2020,-2% / # a comment / t,y / 1/1/2021,-999 / 2/1/2021,0.25% ¦ time: 't', missing: -999
            t,y / 01/11/2020,1 234.5 / 01/12/2020,-2 / 01/01/2021,none / 01/02/2021,2.5E-1 ¦ time: 't'
            t        x       y / 2020-11  a  1234.5 / 2020-12         -2 / 2021-01  c / 2021-02  d    0.25 ¦ time: 't'
            t y / 202011 1234.5 / 202012 -2 / 202101 NA / 202102 0.25 ¦ time: 't'
            year,month,y / 2020,11,1234.5 / ,12,-2 / 2021,Jan, / ,II,0.25 ¦ time: ['year', 'month']
            Year,Jan,Feb,Mar,Nov,Dec,Annual / 2020,,,,1234.5,-2,1232.5 / 2021,,0.25,,,,0.25 ¦ value: 'y'
            ,2020,2021 / Jan,,NA / Feb,,0.25 / Nov,1234.5, / Dec,-2, ¦ value: 'y'
            name,unit,2020-11,2020-12,2021-01,2021-02 / x,kg,1,2,3,4 / y,t,1234.5,-2,..,0.25 ¦
            t,what,v / 2020-11,y,1234.5 / 2020-11,x,1% / 2020-12,y,-2 / 2021-02,y,0.25 ¦ time: 't', names: 'what'
            t,y / 2020-11-03,1234 / 2020-11-19,0.5 / 2020-12-07,-2 / 2021-02-27,0.25 ¦ time: 't', calendar: month, aggregate: sum
            t,y / 2020-11-01T00:00+03:00,1234.5 / 2020-12-01T00:00+03:00,-2 / 2021-02-01T00:00+04:00,0.25 ¦ time: 't'
            t,y / 44136,1234.5 / 44166,-2 / 44228,0.25 ¦ time: 't', dates: excel
            t,y / 2020-11,1234.5 / 2020-12,-2 / 2021-02,0.25 / Other table / 2020-11,7 ¦ time: 't', last_line: 4
            t, y, c / 2020-11, "1,234.5", "a, b" / 2020-12, -2, "two / lines" / 2021-02, 0.25, c ¦ time: 't'
            """)
    void givesTheCleanValues(String text, String options) throws IOException {
        assertThat(Read.of(folder, text, options).csv()).isEqualTo(CLEAN);
    }

    @Test
    void aWideTableIsAPanelEitherWayRound() throws IOException {
        String expected = Read.of(folder, "id,t,y / a,2001,1 / a,2002,2 / b,2001,3", "time: 't', key: 'id'")
                .csv();
        assertThat(Read.of(folder, "id,2001,2002 / a,1,2 / b,3,", "key: 'id', value: 'y'")
                        .csv())
                .isEqualTo(expected);
        assertThat(Read.of(folder, "t,a,b / 2001,1,3 / 2002,2,", "time: 't', key: 'id', value: 'y', layout: wide")
                        .csv())
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            ds,y / 2020-01-31,1 / 2020-02-29,2 ¦ ¦ time: "ds"
            y,when / 1,Q4 2020 / 2,Q1 2021 ¦ ¦ time: "when"
            p,y / 12.2020,1 / 01.2021,2 ¦ ¦ time: "p"
            Year,y / 2019,1 / 2020,2 ¦ ¦ time: "Year"
            anno,y / 2017,1 / 2018,2 / 2019,3 / 2020,4 ¦ ¦ time: "anno"
            year,month,y / 2020,11,1 / ,12,2 ¦ ¦ time: ["year", "month"]
            date,y / 44136,1 / 44166,2 ¦ ¦ time: "date", dates: excel
            k,month,y / a,202011,1 / b,202011,2 / a,202012,3 / b,202012,4 ¦ key: 'k' ¦ time: "month"
            """)
    void datesThatAreIgnoredGetAWarningThatSaysWhatToWrite(String text, String options, String remedy)
            throws IOException {
        Read read = Read.of(folder, text, options);
        assertThat(read.times()).startsWith("1", "2");
        assertThat(read.warnings()).contains("add `" + remedy + "`");
        assertThat(Read.of(folder, text, remedy + (options == null ? "" : ", " + options))
                        .warnings())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            t,y / 1,1 / 2,2 / 3,3 / 4,4 ¦
            monthly_sales,y / 1990,1 / 2013,2 / 1987,3 / 2001,4 ¦
            id,y / 2001,1 / 2002,2 / 2003,3 / 2004,4 ¦
            years,y / 3,1 / 12,2 ¦
            year,x,y / 2019,1,1 / 2020,1,2 ¦ key: 'year'
            year,y / 2019,1 / 2020,2 ¦ calendar: number
            """)
    void ordinaryNumbersAreNotTakenForDates(String text, String options) throws IOException {
        assertThat(Read.of(folder, text, options).warnings()).isEmpty();
    }
}
