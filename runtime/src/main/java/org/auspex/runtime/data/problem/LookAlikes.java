package org.auspex.runtime.data.problem;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;

/** Names that look the same: a switched keyboard slips Cyrillic letters in, and some systems store accents apart. */
final class LookAlikes {
    private static final String CYRILLIC = "аеорсухіјѕкАВЕКМНОРСТУХІ";
    private static final String LATIN = "aeopcyxijskABEKMHOPCTYXI";

    private LookAlikes() {}

    /** Says what differs, if a candidate looks just like what was written. */
    static Optional<String> explain(String written, Collection<String> candidates) {
        return otherAccents(written, candidates).or(() -> otherScript(written, candidates));
    }

    private static Optional<String> otherAccents(String written, Collection<String> candidates) {
        String composed = Normalizer.normalize(written, Normalizer.Form.NFC);
        return candidates.stream()
                .filter(name -> !name.equals(written)
                        && Normalizer.normalize(name, Normalizer.Form.NFC).equals(composed))
                .min(Comparator.naturalOrder())
                .map(meant ->
                        "did you mean `" + meant + "`? Only one of the two has its accents as separate characters");
    }

    private static Optional<String> otherScript(String written, Collection<String> candidates) {
        String shape = latinised(written);
        return candidates.stream()
                .filter(candidate -> candidate.length() == written.length()
                        && !candidate.equals(written)
                        && latinised(candidate).equals(shape))
                .min(Comparator.naturalOrder())
                .map(meant -> {
                    int at = Arrays.mismatch(written.toCharArray(), meant.toCharArray());
                    boolean cyrillic = CYRILLIC.indexOf(written.charAt(at)) >= 0;
                    return "did you mean `" + meant + "`? Letter " + (at + 1) + ", `" + written.charAt(at) + "`, is "
                            + (cyrillic ? "Cyrillic here and Latin" : "Latin here and Cyrillic") + " there";
                });
    }

    private static String latinised(String text) {
        char[] letters = text.toCharArray();
        for (int i = 0; i < letters.length; i++) {
            int twin = CYRILLIC.indexOf(letters[i]);
            letters[i] = twin < 0 ? letters[i] : LATIN.charAt(twin);
        }
        return new String(letters);
    }
}
