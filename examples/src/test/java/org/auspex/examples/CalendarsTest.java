package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.TextStyle;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A known pattern, written on any of the calendars that people keep, comes back on the right dates. */
class CalendarsTest {
    private static final DateTimeFormatter SECONDS = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss", Locale.ROOT);
    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");

    @TempDir
    Path folder;

    /** One period: its cells in the file, its time in the results, and its place in the season. */
    record Stamp(String written, String time, int season) {}

    /** A calendar, from a start that is drawn at random. */
    record Kept(String name, String header, String options, int rows, Function<Random, Stream<Stamp>> stamps) {
        @Override
        public String toString() {
            return name;
        }
    }

    private static Kept dated(String name, int rows, Function<Random, Stream<Stamp>> stamps) {
        return new Kept(name, "when", "", rows, stamps);
    }

    private static Stream<LocalDate> days(Random random) {
        return Stream.iterate(LocalDate.of(2015, 1, 1).plusDays(random.nextInt(2000)), day -> day.plusDays(1));
    }

    private static Stream<LocalDateTime> every(int seconds, Random random) {
        return Stream.iterate(days(random).findFirst().orElseThrow().atStartOfDay(), at -> at.plusSeconds(seconds));
    }

    private static Stream<YearMonth> months(Random random) {
        return Stream.iterate(YearMonth.of(2005 + random.nextInt(10), 4), month -> month.plusMonths(1));
    }

    private static Stamp on(LocalDate day, int season) {
        return new Stamp(day.toString(), day.toString(), season);
    }

    private static Kept closedOn(DayOfWeek... closed) {
        return dated(
                "closed on " + List.of(closed),
                70,
                random -> days(random)
                        .filter(day -> !List.of(closed).contains(day.getDayOfWeek()))
                        .map(day -> on(day, day.getDayOfWeek().getValue())));
    }

    private static Kept monthDays(Integer... kept) {
        return dated(
                "days " + List.of(kept),
                40 * kept.length,
                random -> days(random)
                        .filter(day -> List.of(kept)
                                .contains(day.getDayOfMonth() == day.lengthOfMonth() ? 31 : day.getDayOfMonth()))
                        .map(day -> on(day, 3 * day.getMonthValue() + Math.min(2, day.getDayOfMonth() / 10))));
    }

    /** The US retail year ends on the Saturday nearest to 31 January, and its last period takes the 53rd week. */
    private static Stream<Stamp> retail(Random random) {
        IntFunction<LocalDate> end =
                year -> LocalDate.of(year, 1, 28).with(TemporalAdjusters.nextOrSame(DayOfWeek.SATURDAY));
        int[] weeks = {4, 8, 13, 17, 21, 26, 30, 34, 39, 43, 47};
        return Stream.iterate(2005 + random.nextInt(10), year -> year + 1)
                .flatMap(year -> IntStream.range(0, 12)
                        .mapToObj(i -> on(
                                i == 11 ? end.apply(year + 1) : end.apply(year).plusWeeks(weeks[i]), i)));
    }

    private static Stream<Stamp> localHours(Random random, boolean withOffset) {
        // The last row falls within two days of a change of the clocks, either way.
        LocalDate change = random.nextBoolean() ? LocalDate.of(2023, 11, 5) : LocalDate.of(2024, 3, 10);
        ZonedDateTime first = change.atStartOfDay(NEW_YORK)
                .minusHours(200 + (withOffset ? -6 - random.nextInt(30) : random.nextInt(6)));
        return Stream.iterate(first, at -> at.plusHours(1))
                .map(at -> new Stamp(
                        (withOffset ? at.toOffsetDateTime() : at.toLocalDateTime()).toString(),
                        LocalDateTime.ofInstant(at.toInstant(), ZoneOffset.UTC).toString(),
                        at.getHour()));
    }

    private static int fiscal(YearMonth month) {
        return month.minusMonths(3).getYear();
    }

    private static String named(YearMonth month) {
        return month.getMonth().getDisplayName(TextStyle.SHORT, Locale.ENGLISH);
    }

    static List<Kept> calendars() {
        return List.of(
                closedOn(DayOfWeek.SUNDAY),
                closedOn(DayOfWeek.FRIDAY, DayOfWeek.SATURDAY),
                closedOn(DayOfWeek.MONDAY, DayOfWeek.WEDNESDAY),
                monthDays(1, 11, 21),
                monthDays(1, 16),
                monthDays(15, 31),
                dated("4-4-5", 90, CalendarsTest::retail),
                dated(
                        "office hours",
                        250,
                        random -> every(3600, random)
                                .filter(at -> at.getHour() >= 7
                                        && at.getHour() <= 17
                                        && at.getDayOfWeek().getValue() < 6)
                                .map(at -> new Stamp(at.toString(), at.toString(), at.getHour()))),
                dated(
                        "weeks from 1 January",
                        170,
                        random -> days(random)
                                .filter(day -> day.getDayOfYear() % 7 == 1 && day.getDayOfYear() < 365)
                                .map(day -> on(day, day.getDayOfYear()))),
                dated(
                        "Fridays that a holiday may move",
                        120,
                        random -> days(random)
                                .filter(day -> day.getDayOfWeek() == DayOfWeek.FRIDAY)
                                .map(day -> new Stamp(
                                        day.minusDays(random.nextInt(20) / 19).toString(), day.toString(), (int)
                                                (day.toEpochDay() / 7 % 52)))),
                dated(
                        "weeks as 202352",
                        120,
                        random -> days(random)
                                .filter(day -> day.getDayOfWeek() == DayOfWeek.MONDAY)
                                .map(day -> {
                                    String week = day.format(DateTimeFormatter.ISO_WEEK_DATE)
                                            .substring(0, 8);
                                    return new Stamp(week.replace("-W", ""), week, (int) (day.toEpochDay() / 7 % 52));
                                })),
                new Kept(
                        "CDC weeks",
                        "year,week",
                        ", weeks: cdc",
                        120,
                        random -> days(random)
                                .filter(day -> day.getDayOfWeek() == DayOfWeek.SUNDAY)
                                .map(day -> new Stamp(
                                        day.plusDays(3).getYear() + ","
                                                + (day.plusDays(3).getDayOfYear() + 6) / 7,
                                        day.toString(),
                                        (int) (day.toEpochDay() / 7 % 52)))),
                dated(
                        "every 15 seconds",
                        600,
                        random -> every(15, random)
                                .map(at -> new Stamp(at.format(SECONDS), at.format(SECONDS), at.getMinute()))),
                dated(
                        "a sensor's jitter",
                        150,
                        random -> every(1800, random)
                                .map(at -> new Stamp(
                                        at.plusSeconds(random.nextInt(9) - 4L).format(SECONDS),
                                        at.toString(),
                                        at.getHour()))),
                new Kept(
                        "2019/20 with months",
                        "year,month",
                        "",
                        40,
                        random -> months(random)
                                .map(month -> new Stamp(
                                        String.format(
                                                Locale.ROOT,
                                                "%d/%02d,%s",
                                                fiscal(month),
                                                (fiscal(month) + 1) % 100,
                                                named(month)),
                                        month.toString(),
                                        month.getMonthValue()))),
                new Kept(
                        "2019 with months from April",
                        "year,month",
                        "",
                        40,
                        random -> months(random)
                                .map(month -> new Stamp(
                                        fiscal(month) + "," + named(month), month.toString(), month.getMonthValue()))),
                new Kept(
                        "FY2019 Q1",
                        "when",
                        ", year_starts: 4",
                        20,
                        random -> months(random)
                                .filter(month -> month.getMonthValue() % 3 == 1)
                                .map(month -> new Stamp(
                                        "FY" + (fiscal(month) + 1) + " Q"
                                                + (month.minusMonths(3).getMonthValue() + 2) / 3,
                                        month.getYear() + "-Q" + (month.getMonthValue() + 2) / 3,
                                        month.getMonthValue()))),
                new Kept(
                        "local hours",
                        "when",
                        ", zone: \"America/New_York\"",
                        200,
                        random -> localHours(random, false)),
                dated("hours with offsets", 200, random -> localHours(random, true)));
    }

    @ParameterizedTest
    @MethodSource("calendars")
    void aKnownPatternComesBack(Kept kept) {
        int horizon = 30;
        Workspace work = new Workspace(folder);
        for (int seed = 0; seed < 2; seed++) {
            Random random = new Random(31L * kept.name.hashCode() + seed);
            double[] pattern = random.doubles(400, 50, 150).toArray();
            List<Stamp> stamps =
                    kept.stamps.apply(random).limit((long) kept.rows + horizon).toList();
            work.write(
                    "d.csv",
                    stamps.stream()
                            .limit(kept.rows)
                            .map(stamp -> stamp.written + "," + pattern[stamp.season] + "\n")
                            .collect(Collectors.joining("", kept.header + ",y\n", "")));
            Run run = work.run("data d = read(\"d.csv\", time: [\"" + kept.header.replace(",", "\", \"") + "\"]"
                            + kept.options + ")\nforecast f = predict(seasonal_naive(d.y), horizon: " + horizon + ")")
                    .ok();
            List<Stamp> future = stamps.subList(kept.rows, stamps.size());
            assertThat(run.column("f", "time"))
                    .as("seed " + seed)
                    .isEqualTo(future.stream().map(Stamp::time).toList());
            assertThat(run.numbers("f", "mean"))
                    .as("seed " + seed)
                    .containsExactly(
                            future.stream()
                                    .mapToDouble(stamp -> pattern[stamp.season])
                                    .toArray(),
                            within(1e-9));
        }
    }

    @Test
    void oneWorkingSaturdayIsLeftOutAloud() {
        Workspace work = new Workspace(folder);
        work.write(
                "d.csv",
                LocalDate.of(2024, 1, 1)
                        .datesUntil(LocalDate.of(2024, 3, 30))
                        .filter(day -> day.getDayOfWeek().getValue() < 6 || day.getDayOfYear() == 34)
                        .map(day -> day + "," + day.getDayOfWeek().getValue() + "\n")
                        .collect(Collectors.joining("", "day,y\n", "")));
        Run run = work.run("forecast f = predict(seasonal_naive(read(\"d.csv\", time: \"day\").y), horizon: 6)")
                .ok();
        assertThat(run.numbers("f", "mean")).containsExactly(1, 2, 3, 4, 5, 1);
        assertThat(run.err()).contains("2024-02-03", "left out");
    }

    @Test
    void daysOfAZoneHave23And25Hours() {
        Workspace work = new Workspace(folder);
        work.write(
                "d.csv",
                Stream.iterate(Instant.parse("2024-03-08T05:00:00Z"), at -> at.plusSeconds(3600))
                        .limit(24 * 245)
                        .map(at -> at + ",1\n")
                        .collect(Collectors.joining("", "at,y\n", "")));
        Run run = work.run("""
                data d = read("d.csv", time: "at", zone: "America/New_York")
                series hours = aggregate(d.y, to: day, by: sum)
                expect hours["2024-03-09"] == 24 and hours["2024-03-10"] == 23 and hours["2024-11-03"] == 25
                forecast f = predict(naive(d.y), horizon: 1)
                """).ok();
        assertThat(run.text("f.csv")).contains("hi95,local_time", "y,2024-11-08T05:00,", ",2024-11-08T00:00-05:00");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ets(adjusted(y))", "regress(y, [lag(y, 24)])"})
    void seasonsKeepTheirLocalHoursPastAChangeOfTheClocks(String model) {
        Workspace work = new Workspace(folder);
        Random random = new Random(2);
        work.write(
                "d.csv",
                Stream.iterate(LocalDate.of(2024, 2, 28).atStartOfDay(NEW_YORK), at -> at.plusHours(1))
                        .limit(24 * 13 - 1)
                        .map(at -> at.toLocalDateTime() + ","
                                + ((at.getHour() == 8 ? 150 : 100) + 0.1 * random.nextGaussian()) + "\n")
                        .collect(Collectors.joining("", "at,y\n", "")));
        Run run = work.run("series y = read(\"d.csv\", time: \"at\", zone: \"America/New_York\").y\n"
                        + "expect max(abs(stl(y).remainder)) < 1\nforecast f = predict(" + model + ", horizon: 10)")
                .ok();
        assertThat(run.column("f", "local_time").get(8)).isEqualTo("2024-03-12T08:00-04:00");
        assertThat(run.numbers("f", "mean"))
                .containsExactly(Statistics.tabulate(10, hour -> hour == 8 ? 150 : 100), within(1.0));
    }

    @Test
    void seriesThatAreClosedOnDifferentDaysMeetOnThoseTheyShare() {
        Workspace work = new Workspace(folder);
        for (int open : List.of(6, 7)) {
            work.write(
                    open + ".csv",
                    LocalDate.of(2024, 1, 1)
                            .datesUntil(LocalDate.of(2024, 3, 1))
                            .filter(day -> day.getDayOfWeek().getValue() <= open)
                            .map(day -> day + "," + open * (day.getDayOfYear() * 37 % 11) + "\n")
                            .collect(Collectors.joining("", "day,y\n", "")));
        }
        work.run("""
                series shop = read("6.csv", time: "day").y
                series weather = read("7.csv", time: "day").y
                expect max(abs(7 * shop - 6 * weather)) == 0 and near(regress(shop, [weather]).coef.weather, 6 / 7, 1e-9)
                expect near(correlations([weather, shop]).weather.shop, 1, 1e-9)
                """).ok();
    }

    @Test
    void unevenSamplesKeepTheirDistances() {
        Workspace work = new Workspace(folder);
        Random random = new Random(4);
        int[] days = new int[60];
        double[] walk = new double[60];
        StringBuilder csv = new StringBuilder("day,line,walk\n");
        double squares = 0;
        for (int i = 0; i < days.length; i++) {
            if (i > 0) {
                int gap = 12 + random.nextInt(40);
                days[i] = days[i - 1] + gap;
                walk[i] = walk[i - 1] + Math.sqrt(gap) * random.nextGaussian();
                squares += Math.pow(walk[i] - walk[i - 1], 2) / gap;
            }
            csv.append(LocalDate.ofEpochDay(days[i]) + "," + (5 + 0.5 * days[i]) + "," + walk[i] + "\n");
        }
        work.write("d.csv", csv.toString());
        String read = "data d = read(\"d.csv\", time: \"day\", calendar: uneven)\n";
        Run run = work.run(read + """
                forecast line = predict(drift(d.line), horizon: 2)
                forecast curve = predict(trend(d.line), horizon: 2)
                forecast walk = predict(naive(d.walk), horizon: 2)
                """).ok();
        long ahead = LocalDate.parse(run.column("line", "time").get(1)).toEpochDay();
        assertThat(run.numbers("line", "mean")[1]).isCloseTo(5 + 0.5 * (double) ahead, within(1e-6));
        assertThat(run.numbers("curve", "mean")[1]).isCloseTo(5 + 0.5 * (double) ahead, within(1e-6));
        // The variance of a random walk grows with the days that pass, not with the rows.
        assertThat(run.numbers("walk", "sd")[1])
                .isCloseTo(Math.sqrt(squares / 59 * (double) (ahead - days[59])), within(0.3));
        work.run(read + "model m = ets(d.walk)").failsWith(3, "evenly spaced", "calendar: month");
    }

    @Test
    void whatCannotBeToldIsAskedForByName() {
        Workspace work = new Workspace(folder);
        work.write("fiscal.csv", "when,y\n2019/20 Apr,1\n2019/20 May,2\n2019/20 Jun,3\n");
        work.run("data d = read(\"fiscal.csv\", time: \"when\")").failsWith(3, "year_starts");
        work.write("weeks.csv", "when,y\n2021-W52,1\n2021-W53,2\n2022-W01,3\n");
        work.run("data d = read(\"weeks.csv\", time: \"when\")").failsWith(3, "2021 has 52", "weeks: january");
    }
}
