package org.auspex.runtime.data.panel;

import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.table.Key;

/** Something that the keys of a {@link Pool} make together, each giving a part. {@code details} say what was asked for. */
public interface Pooled {
    void contribute(Gather.Member member, Decoder details, Encoder part);

    Merger merger(Decoder details);

    /** Takes the parts in key order. A key that fails has nothing to give, and says so in its own results. */
    interface Merger {
        void add(Key member, Decoder part);

        void finish(Encoder result);
    }
}
