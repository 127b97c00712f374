package org.auspex.runtime.data.layout;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.auspex.runtime.data.table.Read;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rows that hold no values are passed over, with a warning where they might have. */
class BodyTest {
    @TempDir
    Path folder;

    @Test
    void rowsWithoutTimesKeepTheirPlaces() throws IOException {
        assertThat(Read.of(folder, "y / 1,5 / ~ / 2,5 / Total", "").cells()).containsExactly("1.5", "", "2.5");
        assertThat(Read.of(folder, "x,y / a,1 / b,2 / Total,3", "").cells()).containsExactly("1", "2");
        Read.of(folder, "1,2 / 3,4", "").failsWith("`header: 0`");
        assertThat(Read.of(folder, "1,2\n3,4\n".getBytes(UTF_8), "header: 0", "column2")
                        .cells())
                .containsExactly("2", "4");
    }

    @Test
    void warnsOfAHeaderWhoseSecondLineIsSkipped() throws IOException {
        assertThat(Read.of(folder, "t,y,,z / ,a,b,c / 1,1,2,3", "time: 't'").warnings())
                .contains("line 2 seems to divide");
        assertThat(Read.of(folder, "t,y,z / ,kg,t / 1,1,2", "time: 't'").warnings())
                .isEmpty();
    }

    @Test
    void aFileThatEndsInsideATimeIsWarnedOf() throws IOException {
        assertThat(Read.of(folder, "t,y / 2020-01,1 / 2020-02,2 / 2020-0", "time: \"t\"")
                        .warnings())
                .contains("line 4", "may be cut short");
    }

    @Test
    void anErrorForATimeIsNoComment() throws IOException {
        assertThat(Read.of(folder, "t,y / 1,1 / #REF!,2 / 3,3", "time: 't'").warnings())
                .contains("`#REF!` on line 3");
    }
}
