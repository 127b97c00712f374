package org.auspex.runtime.evaluation.calibration;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.panel.Answers;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Topic;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.evaluation.backtest.Replay;
import org.auspex.runtime.model.Model;

/** Gathers from the argument {@code model}: first which keys pool together, and then the past scores of those. */
public record ScoreGather() implements Gather {
    /** A pool draws on no more keys than this, those first in {@link Key#rank}; more would add cost and no accuracy. */
    private static final int MOST_KEYS = 5000;

    private enum Asked {
        ALL_KEYS,
        KEYS_BY_ENDING,
        SCORES
    }

    private static Asked asked(Decoder details) {
        return Asked.values()[details.integer()];
    }

    private static Key cohortKey(String ending) {
        return new Key(List.of("ending"), List.of(ending));
    }

    /** The keys of the panel, or those with one ending, that pools draw on. */
    static List<Key> cohort(Answers answers, Optional<String> ending) {
        Asked asked = ending.isPresent() ? Asked.KEYS_BY_ENDING : Asked.ALL_KEYS;
        return answers.find(Topic.of(out -> out.integer(asked.ordinal())), cohortKey(ending.orElse("")))
                .map(in -> in.list(() -> Key.read(in)))
                .orElse(List.of());
    }

    static PastScores scores(Answers answers, Rehearsal rehearsal, Optional<String> ending, List<Key> cohort) {
        Topic topic = Topic.of(out -> {
            out.integer(Asked.SCORES.ordinal());
            rehearsal.write(out);
            out.optional(ending, out::text);
        });
        return PastScores.read(answers.find(topic.among(cohort), Key.NONE)
                .orElseThrow(() -> Problem.inData("no key of the panel has errors to calibrate on")
                        .failure()));
    }

    @Override
    public List<Topic> standingTopics() {
        return List.of();
    }

    @Override
    public void contribute(Member member, Topic topic, Encoder part) {
        Decoder details = topic.details();
        switch (asked(details)) {
            case ALL_KEYS -> part.text("");
            case KEYS_BY_ENDING -> part.text(member.ending());
            case SCORES ->
                Rehearsal.read(details)
                        .scoresOf((Model) member.value("model"), new Replay(member.seed(), member.workers()))
                        .write(part);
        }
    }

    @Override
    public Group group(Key key, Topic topic) {
        Decoder details = topic.details();
        return asked(details) == Asked.SCORES
                ? new Scores(Rehearsal.read(details).horizon())
                : new Census();
    }

    /** A key that fails has nothing to lend, and says so in its own results. */
    private interface Lenient extends Group {
        @Override
        default void addFailure(Key member, Problem problem) {}
    }

    private static final class Census implements Lenient {
        private final Map<String, TreeMap<Long, Key>> cohorts = new HashMap<>();

        @Override
        public void add(Key member, Decoder part) {
            TreeMap<Long, Key> byRank = cohorts.computeIfAbsent(part.text(), unused -> new TreeMap<>());
            byRank.put(member.rank(), member);
            if (byRank.size() > MOST_KEYS) {
                byRank.pollLastEntry();
            }
        }

        @Override
        public Map<Key, byte[]> finish() {
            Map<Key, byte[]> results = new HashMap<>();
            cohorts.forEach((ending, byRank) -> results.put(
                    cohortKey(ending), Encoder.bytesOf(out -> out.list(byRank.values(), key -> key.write(out)))));
            return results;
        }
    }

    private static final class Scores implements Lenient {
        private final List<PastScores> parts = new ArrayList<>();
        private final int horizon;

        Scores(int horizon) {
            this.horizon = horizon;
        }

        @Override
        public void add(Key member, Decoder part) {
            parts.add(PastScores.read(part));
        }

        @Override
        public Map<Key, byte[]> finish() {
            return Map.of(Key.NONE, Encoder.bytesOf(PastScores.merged(parts, horizon)::write));
        }
    }
}
