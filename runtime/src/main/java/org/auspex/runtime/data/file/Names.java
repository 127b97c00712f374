package org.auspex.runtime.data.file;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Matches the names that a spec writes with those in a file, whatever their case and spacing. */
public final class Names {
    private static final Pattern SPACING = Pattern.compile("[\\s\\p{Z}_]+");
    private static final Pattern INVISIBLE = Pattern.compile("\\p{Cf}");

    private Names() {}

    /** The name itself if it is there; otherwise the only one that differs in no more than case and spacing. */
    public static Optional<String> find(String wanted, Collection<String> names) {
        if (names.contains(wanted)) {
            return Optional.of(wanted);
        }
        String plain = plain(wanted);
        List<String> alike =
                names.stream().filter(name -> plain(name).equals(plain)).toList();
        return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
    }

    public static String plain(String name) {
        boolean ascii = StandardCharsets.US_ASCII.newEncoder().canEncode(name);
        String visible = ascii
                ? name
                : INVISIBLE
                        .matcher(Normalizer.normalize(name, Normalizer.Form.NFKC))
                        .replaceAll("");
        return SPACING.matcher(visible)
                .replaceAll(" ")
                .strip()
                .toLowerCase(Locale.ROOT)
                .replace('ё', 'е');
    }

    /** One spelling for texts that look the same: composed letters, single ordinary spaces, and no {@link Apostrophe}. */
    public static String tidy(String cell) {
        String text = Apostrophe.removed(cell);
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c > '~' || c < ' ' || (c == ' ' && text.startsWith(" ", i + 1))) {
                return Normalizer.normalize(text, Normalizer.Form.NFC).replaceAll("[\\s\\p{Z}]+", " ");
            }
        }
        return text;
    }

    /** As people would sort: H2 before H10. */
    public static int compareNaturally(String a, String b) {
        int i = 0;
        int j = 0;
        while (i < a.length() && j < b.length()) {
            int digitsA = digitsAt(a, i);
            int digitsB = digitsAt(b, j);
            if (digitsA > 0 && digitsB > 0 && digitsA != digitsB) {
                return digitsA - digitsB;
            }
            if (a.charAt(i) != b.charAt(j)) {
                return a.charAt(i) - b.charAt(j);
            }
            i++;
            j++;
        }
        return a.length() - b.length();
    }

    private static int digitsAt(String text, int from) {
        int end = from;
        while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
            end++;
        }
        return end - from;
    }
}
