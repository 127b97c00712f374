package org.auspex.runtime.report.panel;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.panel.Hierarchy;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.jspecify.annotations.Nullable;

/** The main scores of a backtest for each level of a hierarchy, since a mean over all keys is one over the bottom keys, nearly. */
final class LevelScores {
    /** The figures that are followed: a model's name, a dot, and one of these scores. */
    private static final Pattern FOLLOWED = Pattern.compile("([^.]+(?:\\.[^.]+)?)\\.(mase|rmse|crps|coverage[0-9.]+)");

    private static final class Level {
        final Map<String, Spread> figures = new LinkedHashMap<>();
        long keys;
    }

    /** By the columns that tell a level's keys apart, the coarsest first. */
    private final Map<List<String>, Level> levels =
            new TreeMap<>(Comparator.<List<String>>comparingInt(List::size).thenComparing(List::toString));

    private Level level(List<String> columns) {
        return levels.computeIfAbsent(columns, unused -> new Level());
    }

    void add(Key key, Map<String, Spread> figures) {
        Level level = level(Hierarchy.levelOf(key));
        level.keys++;
        figures.forEach((path, spread) -> {
            if (FOLLOWED.matcher(path).matches()) {
                level.figures.put(path, spread);
            }
        });
    }

    void add(LevelScores later) {
        later.levels.forEach((columns, more) -> {
            Level level = level(columns);
            level.keys += more.keys;
            more.figures.forEach((path, spread) ->
                    level.figures.computeIfAbsent(path, unused -> new Spread()).add(spread));
        });
    }

    private static String name(List<String> columns) {
        return columns.isEmpty() ? "total" : String.join(" / ", columns);
    }

    /** Empty unless there are several levels. */
    Optional<Fields> fields() {
        Fields.Builder all = Fields.builder();
        levels.forEach((columns, level) -> {
            Fields.Builder own = Fields.builder().put("keys", (double) level.keys);
            level.figures.forEach((path, spread) -> own.put(path, spread.mean()));
            all.put(name(columns), own.build());
        });
        return levels.size() > 1 ? Optional.of(all.build()) : Optional.empty();
    }

    Optional<Table> table() {
        if (levels.size() < 2) {
            return Optional.empty();
        }
        Set<String> models = new LinkedHashSet<>();
        Set<String> scores = new LinkedHashSet<>();
        levels.values().stream()
                .flatMap(level -> level.figures.keySet().stream())
                .map(FOLLOWED::matcher)
                .filter(Matcher::matches)
                .forEach(path -> {
                    models.add(path.group(1));
                    scores.add(path.group(2));
                });
        Table.Builder table = Table.titled(
                "Scores by level; means over its keys",
                Stream.concat(
                                Stream.of("level", "keys", "model"),
                                scores.stream().map(LevelScores::heading))
                        .toList());
        levels.forEach((columns, level) -> models.forEach(model -> {
            table.add(name(columns)).add((double) level.keys).add(model);
            scores.forEach(score -> table.add(shown(score, level.figures.get(model + "." + score))));
        }));
        return Optional.of(table.build());
    }

    private static String heading(String score) {
        return score.startsWith("coverage")
                ? score.replace("coverage", "% inside ") + "%"
                : score.toUpperCase(Locale.ROOT);
    }

    private static Scalar shown(String score, @Nullable Spread spread) {
        double mean = spread == null ? Double.NaN : spread.mean();
        return score.startsWith("coverage")
                ? Rounding.toDecimals(0).cell(100 * mean)
                : Rounding.beside(mean).cell(mean);
    }

    void write(Encoder out) {
        out.list(levels.entrySet(), entry -> {
            out.texts(entry.getKey());
            out.whole(entry.getValue().keys);
            out.map(entry.getValue().figures, spread -> spread.write(out));
        });
    }

    void read(Decoder in) {
        for (long left = in.whole(); left > 0; left--) {
            Level level = level(in.texts());
            level.keys = in.whole();
            level.figures.putAll(in.map(() -> Spread.read(in)));
        }
    }
}
