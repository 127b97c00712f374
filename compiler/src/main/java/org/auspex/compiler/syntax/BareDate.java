package org.auspex.compiler.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.antlr.v4.runtime.Token;
import org.auspex.grammar.AuspexLexer;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.time.Period;

/**
 * A date without quotes, such as {@code 2010-01-01}, which the grammar reads as arithmetic. It is told from a real sum by
 * how it is written: by a leading zero, which no sum has, or by a likely year and no spaces.
 *
 * @param readings the ISO times that it may stand for
 */
public record BareDate(Span span, List<String> readings) {
    private static final String END = "(?![\\p{L}\\p{N}_]|\\.\\d| ?[*^])";
    private static final String CLOCK = "(?<clock>[T ]\\d\\d?:\\d\\d(?::00)?)?";
    private static final Pattern YEAR_FIRST = Pattern.compile(
            "(?<year>\\d{4})(?<mark> ?[-/] ?|\\.)(?<a>\\d\\d?)(?:\\k<mark>(?<b>\\d\\d?)" + CLOCK + ")?" + END);
    private static final Pattern YEAR_LAST = Pattern.compile(
            "(?<a>\\d\\d?)(?<mark> ?[-/] ?|\\.)(?:(?<b>\\d\\d?)\\k<mark>)?(?<year>\\d{4}|\\d\\d)" + END);
    private static final Pattern LETTERED = Pattern.compile("(?<year>\\d{4})-?(?<part>[Qq][1-4]|W\\d\\d)" + END);
    private static final Pattern LIKELY_YEAR = Pattern.compile("(1[6-9]|2[01])\\d\\d");
    private static final Pattern LEADING_ZERO = Pattern.compile("(?<!\\d)0\\d");
    private static final int LONGEST = 32;

    /** Those of a spec, in order. */
    public static List<BareDate> in(Source source, List<Token> tokens) {
        List<BareDate> found = new ArrayList<>();
        int end = 0;
        for (int i = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            int start = token.getStartIndex();
            if (token.getType() == AuspexLexer.NUMBER && start >= end) {
                int last = tokens.get(tokens.size() - 1).getStopIndex();
                String text = source.slice(start, Math.min(start + LONGEST, last + 1));
                boolean againstTime = i >= 2
                        && tokens.get(i - 2).getText().equals("time")
                        && tokens.get(i - 1).getText().matches("[<>]=?|[=!]=");
                Optional<BareDate> date = Stream.of(LETTERED, YEAR_FIRST, YEAR_LAST)
                        .map(form -> form.matcher(text))
                        .filter(Matcher::lookingAt)
                        .map(match -> new BareDate(
                                new Span(source, start, start + match.end()), read(match, tokens, againstTime)))
                        .filter(candidate -> !candidate.readings.isEmpty())
                        .findFirst();
                date.ifPresent(found::add);
                end = date.map(one -> one.span.end()).orElse(end);
            }
        }
        return found;
    }

    private static List<String> read(Matcher match, List<Token> tokens, boolean againstTime) {
        String year = match.group("year");
        Stream<String> readings;
        if (match.pattern().equals(LETTERED)) {
            String part = match.group("part");
            readings = isDeclared(part, tokens) ? Stream.of() : Stream.of(year + "-" + part.toUpperCase(Locale.ROOT));
        } else if (!isWrittenAsDate(match) && !(againstTime && mayBeDate(match))) {
            readings = Stream.of();
        } else if (match.group("b") == null) {
            readings = Stream.of(year + padded(match.group("a")));
        } else if (match.pattern().equals(YEAR_FIRST)) {
            readings = Stream.of(year
                    + padded(match.group("a"))
                    + padded(match.group("b"))
                    + Optional.ofNullable(match.group("clock")).orElse(""));
        } else {
            String century = year.compareTo("69") < 0 ? "20" : "19";
            String whole = year.length() == 4 ? year : century + year;
            readings = Stream.of(
                    whole + padded(match.group("b")) + padded(match.group("a")),
                    whole + padded(match.group("a")) + padded(match.group("b")));
        }
        return readings.filter(time -> Period.parse(time).isPresent())
                .distinct()
                .toList();
    }

    /** {@code 2020-1}, {@code 2000/12} and {@code 2010.05} are sums and numbers that people do write. */
    private static boolean isWrittenAsDate(Matcher match) {
        String mark = match.group("mark");
        String year = match.group("year");
        boolean hasDay = match.group("b") != null;
        if (!hasDay && (mark.equals(".") || year.length() < 4)) {
            return false;
        } else if (LEADING_ZERO.matcher(match.group()).find()) {
            return true;
        }
        boolean tight = mark.length() == 1;
        boolean iso = match.pattern().equals(YEAR_FIRST)
                && mark.contains("-")
                && match.group("a").length() == 2
                && (hasDay ? match.group("b").length() == 2 : tight);
        return LIKELY_YEAR.matcher(year).matches() && (iso || (tight && hasDay));
    }

    /** {@code 2021.06}, {@code 6.2021} and {@code 1/2/20}, which are dates only where nothing else would make sense. */
    private static boolean mayBeDate(Matcher match) {
        if (match.group("b") != null) {
            return match.group("mark").length() == 1;
        }
        return match.group("mark").equals(".")
                && LIKELY_YEAR.matcher(match.group("year")).matches()
                && (match.pattern().equals(YEAR_LAST) || match.group("a").length() == 2);
    }

    private static boolean isDeclared(String name, List<Token> tokens) {
        return IntStream.range(1, tokens.size())
                .anyMatch(i -> tokens.get(i).getType() == AuspexLexer.ASSIGN
                        && tokens.get(i - 1).getText().equals(name));
    }

    private static String padded(String number) {
        return (number.length() == 1 ? "-0" : "-") + number;
    }

    /** One for each in a spec. */
    public static List<Problem> warnings(Source source) {
        return in(source, SpecParser.tokens(source)).stream()
                .map(BareDate::warning)
                .toList();
    }

    private Problem warning() {
        List<String> quoted =
                readings.stream().map(time -> "`\"" + time + "\"`").toList();
        String advice = quoted.size() == 1
                ? quoted.get(0)
                : quoted.get(0) + " if the day comes first, or else " + quoted.get(1);
        return Problem.warning("`" + span.text() + "` has no quotes, so it is read as arithmetic and not as a date")
                .hint("write " + advice + "; if arithmetic is meant, put its first number in brackets")
                .at(span.place());
    }
}
