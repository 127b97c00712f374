package org.auspex.runtime.decision;

import java.util.List;
import java.util.Map;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Value;

/** Computes a call's arguments under some choice of its params. What does not depend on those is computed once. */
public interface Trials {
    /** What a trial is for. */
    enum Purpose {
        SEARCH,
        /** The same search, with other random draws. */
        FRESH,
        /** The choice that was made, whose forecasts are looked over. */
        CHOSEN
    }
    /** The values under one choice. */
    interface Trial {
        Value argument(String name);
        /** Those of the forecasts that the choice went into. */
        List<Note> warnings();
    }

    Trial of(Key key, Map<String, Double> choice, Purpose purpose);
}
