package org.auspex.runtime.data.value;

/** One piece of a result's description of itself. The page, the terminal and the files all render these. */
public sealed interface Block permits Facts, Table, Equations, Chart, Diagram, Plane, Note, Sentence, Fold {}
