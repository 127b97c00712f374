package org.auspex.runtime.models.forecast;

import org.auspex.runtime.data.value.Facts;

/**
 * What an ensemble was made of.
 *
 * @param diverged how many members had blown up by the last time
 * @param uncertain what was perturbed, in words
 */
public record Ensemble(int size, int diverged, String uncertain) {
    Facts describe() {
        return Facts.titled("Ensemble")
                .with("Members", size)
                .with("Diverged", diverged)
                .with("Uncertain", uncertain);
    }
}
