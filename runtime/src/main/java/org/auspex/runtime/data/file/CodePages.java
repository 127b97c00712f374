package org.auspex.runtime.data.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Tells one single-byte encoding from another. General detectors need paragraphs of prose, and a table may have one word
 * beyond ASCII; so this only tells Cyrillic words, whose bytes are all high, from Western ones, whose accents stand alone.
 * Each word counts once: a table repeats its keys, units and spaces between thousands on every row.
 */
public final class CodePages {
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final Charset CYRILLIC = Charset.forName("windows-1251");
    private static final String BY_FREQUENCY = "оеаинтсрвлкмдпуяыьгзбічйхжшюцщэфєїўъёґ";
    private static final String SIGNS = "\u00a0«»“”„‘’–—…№€£°²³·•±§";
    private static final Pattern ORDINARY = Pattern.compile("[А-яЁёІіЇїЄєÀ-ÿœµ®™‰" + SIGNS + "]");

    /** Logarithms of likelihoods. A letter's falls about evenly with its rank. */
    private static final double COMMONEST_LETTER = -2.2;

    private static final double EACH_RANK = -0.11;
    private static final double CAPITAL = -0.5;
    private static final double SIGN = -5;
    private static final double UNHEARD_OF = -10;
    private static final double RARE_PAGE = -4;

    private static final int MOST_WORDS = 2000;
    private static final int LONGEST_WORD = 40;
    private static final long ENOUGH_BYTES = 4_000_000;
    private static final long MOST_BYTES = 64_000_000;

    private CodePages() {}

    static Charset likeliest(ByteSource source) throws IOException {
        List<byte[]> words = words(source);
        if (!isCyrillic(words)) {
            return WESTERN;
        }
        Charset best = CYRILLIC;
        double toBeat = logLikelihood(words, best);
        for (String name : List.of("KOI8-R", "IBM866")) {
            double score = RARE_PAGE + logLikelihood(words, Charset.forName(name));
            if (score > toBeat) {
                best = Charset.forName(name);
                toBeat = score;
            }
        }
        return best;
    }

    /** Whether a code page turns over a tenth of the high bytes into characters that Russian and Western tables hardly use. */
    public static boolean isStrange(Charset page, ByteSource source) throws IOException {
        if (page.name().startsWith("UTF")) {
            return false;
        }
        String high = words(source).stream()
                .map(word -> new String(word, page).replaceAll("\\p{ASCII}", ""))
                .collect(joining());
        return 10 * ORDINARY.matcher(high).replaceAll("").length() > high.length();
    }

    /** The distinct runs of letters and high bytes that have a high byte. */
    private static List<byte[]> words(ByteSource source) throws IOException {
        Set<String> words = new HashSet<>();
        StringBuilder word = new StringBuilder();
        boolean high = false;
        byte[] buffer = new byte[1 << 16];
        try (InputStream in = source.open()) {
            for (long done = 0; done < MOST_BYTES && words.size() < MOST_WORDS; done += buffer.length) {
                int count = in.readNBytes(buffer, 0, buffer.length);
                for (int i = 0; i < count; i++) {
                    boolean inWord = buffer[i] < 0 || isAsciiLetter(buffer[i]);
                    if (inWord && word.length() < LONGEST_WORD) {
                        word.append((char) (buffer[i] & 0xff));
                        high |= buffer[i] < 0;
                    } else if (!inWord) {
                        if (high) {
                            words.add(word.toString());
                        }
                        word.setLength(0);
                        high = false;
                    }
                }
                if (count < buffer.length || (done > ENOUGH_BYTES && !words.isEmpty())) {
                    break;
                }
            }
        }
        words.add(word.toString());
        return words.stream().sorted().map(one -> one.getBytes(ISO_8859_1)).toList();
    }

    private static boolean isAsciiLetter(int c) {
        return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
    }

    private static boolean isCyrillic(List<byte[]> words) {
        int highPairs = 0;
        int latinPairs = 0;
        boolean russianSign = false;
        for (byte[] bytes : words) {
            String word = new String(bytes, WESTERN);
            // The Russian "г." after a year, and the euro sign of Windows-1251.
            russianSign |= word.contains("ã") || word.contains("ˆ");
            for (int i = 1; i < bytes.length; i++) {
                char a = word.charAt(i - 1);
                char b = word.charAt(i);
                boolean signs = a == '\u00a0' || b == '\u00a0' || (SIGNS.indexOf(a) >= 0 && SIGNS.indexOf(b) >= 0);
                highPairs += bytes[i - 1] < 0 && bytes[i] < 0 && !signs ? 1 : 0;
                latinPairs +=
                        isAsciiLetter(Math.min(a, b)) && Math.max(bytes[i - 1] & 0xff, bytes[i] & 0xff) >= 0xc0 ? 1 : 0;
            }
        }
        return highPairs > latinPairs || (latinPairs == 0 && russianSign);
    }

    private static double logLikelihood(List<byte[]> words, Charset page) {
        double sum = 0;
        for (byte[] bytes : words) {
            char before = ' ';
            for (char c : new String(bytes, page).toCharArray()) {
                sum += c < 128 ? 0 : logLikelihood(c, before);
                before = c;
            }
        }
        return sum;
    }

    private static double logLikelihood(char c, char before) {
        int rank = BY_FREQUENCY.indexOf(Character.toLowerCase(c));
        if (rank < 0) {
            return SIGNS.indexOf(c) >= 0 ? SIGN : UNHEARD_OF;
        } else if (Character.isUpperCase(c) && Character.isLowerCase(before)) {
            return UNHEARD_OF;
        }
        return COMMONEST_LETTER
                + EACH_RANK * rank
                + (Character.isUpperCase(c) && Character.isLetter(before) ? CAPITAL : 0);
    }
}
