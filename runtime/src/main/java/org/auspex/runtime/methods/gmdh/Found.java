package org.auspex.runtime.methods.gmdh;

import java.util.List;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.numerics.selection.Network;

/** The structure that a {@link Search} chose, and what it had to say, in the form that the cache keeps. */
record Found(Network network, List<Note> notes) {}
