package org.auspex.runtime.report.panel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RoomTest {
    private static Room filled(long budget, int... ranks) {
        Room room = new Room(budget);
        for (int rank : ranks) {
            room.add(new Room.Piece(rank, "", "ten bytes."));
        }
        return room;
    }

    @Test
    void theEarliestRanksStayInWhateverOrderTheyCome() {
        Room joined = filled(35, 5, 3, 4, 1);
        joined.add(filled(35, 2, 6, 0));
        for (Room room : List.of(filled(35, 0, 1, 2, 3, 4), filled(35, 4, 3, 2, 1, 0), joined)) {
            assertThat(room.pieces()).extracting(Room.Piece::rank).containsExactly(0, 1, 2);
            assertThat(room.isFull()).isTrue();
        }
    }

    @Test
    void aSampleShowsWhichRanksWillNotFit() {
        Room room = filled(200, IntStream.range(0, 20).map(i -> 3 * i).toArray());
        room.foresee();
        assertThat(room.wants(19)).isTrue();
        assertThat(room.wants(20)).isFalse();
        assertThat(room.pieces()).hasSize(7);
    }
}
