package org.auspex.runtime.inference;

import java.util.Comparator;
import java.util.List;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Table;

/** The figures that every model fitted by maximum likelihood reports. */
public record LikelihoodSummary(double sigma, double logLikelihood, double aicc) {
    /** A form that was tried, and why it was ruled out, if it was. */
    public record Candidate(String form, double aicc, String objection) {}

    public Fields fields() {
        return Fields.builder()
                .put("sigma", sigma)
                .put("loglik", logLikelihood)
                .put("aicc", aicc)
                .build();
    }

    public Facts facts() {
        return Facts.titled("")
                .with("sd(e)", sigma)
                .with("Log-likelihood", Rounding.toDecimals(2).cell(logLikelihood))
                .with("AICc", Rounding.toDecimals(1).cell(aicc));
    }

    /** A table of the forms that were compared, best first; nothing if there was just one. */
    public static List<Block> candidates(List<Candidate> entries) {
        Table.Builder table = Table.titled("The " + entries.size() + " candidates", "model", "AICc", "ruled out by");
        entries.stream()
                .sorted(Comparator.comparing((Candidate entry) -> !entry.objection.isEmpty())
                        .thenComparingDouble(Candidate::aicc))
                .forEach(entry -> table.add(entry.form)
                        .add(Rounding.toDecimals(1), entry.aicc)
                        .add(entry.objection));
        return entries.size() < 2 ? List.of() : List.of(table.build().folded());
    }
}
