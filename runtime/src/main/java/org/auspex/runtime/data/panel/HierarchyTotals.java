package org.auspex.runtime.data.panel;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.perturbation.Members;

/** The argument {@code y} for each bottom key of a hierarchy, and its sum or mean for each total. */
public record HierarchyTotals(Hierarchy hierarchy, Summary summary) implements Gather {
    /** Marks the series of a key whose rows end early. */
    public static final Note ENDED =
            Note.warn("The rows end before those of other keys, and are taken to go on as zeros."
                    + " If they are only late, cut the data with `to:` in `read`.");

    @Override
    public List<Key> groupsOf(Key member) {
        return hierarchy.totalsOf(member);
    }

    @Override
    public void requireSuited(Collection<Key> members) {
        hierarchy.requireCoarsestFirst(members);
    }

    @Override
    public void contribute(Member member, Topic topic, Encoder part) {
        if (!Hierarchy.summedColumns(member.key()).isEmpty()) {
            throw Problem.inSpec("this key is a total already, since it has the text " + Key.ALL)
                    .hint("give `hierarchy` the bottom keys alone; `keep` can drop the others")
                    .about("y")
                    .failure();
        }
        if (!(member.value("y") instanceof Series series)) {
            throw Problem.inSpec("`hierarchy` needs a series with values for `y`")
                    .about("y")
                    .failure();
        }
        series.write(part);
    }

    @Override
    public Group group(Key key, Topic topic) {
        return new Group() {
            private final SeriesSummary sum = new SeriesSummary(summary, key);

            @Override
            public void add(Key member, Decoder part) {
                sum.add(member, Series.read(part));
            }

            @Override
            public void meet(Members given) {
                sum.meet(given);
            }

            @Override
            public Map<Key, byte[]> finish() {
                return Map.of(
                        key, Encoder.bytesOf(out -> sum.finish(sum.label()).write(out)));
            }
        };
    }

    /** Sums count a key as nothing once it has ended. So it goes on as zeros, and every level ends at one time. */
    public Series extended(Series own, Key key, Answers answers) {
        long last = Failure.attempt(() -> answers.find(Topic.NONE, hierarchy.grandTotalOf(key)))
                .flatMap(found -> found)
                .map(in -> in.get(Timeline.class).last())
                .orElse(own.times().last());
        if (last <= own.times().last() || summary != Summary.SUM) {
            return own;
        }
        Timeline times = own.times().between(own.times().first(), last);
        UnaryOperator<Series> padded =
                series -> Series.of(own.label(), times, Arrays.copyOf(series.over(own.times()), times.length()));
        return padded.apply(own)
                .standingFor(padded.apply(own.observations()))
                .withNotes(own.notes())
                .withNotes(List.of(ENDED))
                .named(own.label());
    }
}
