package org.auspex.runtime.data.value;

/**
 * What a result comes to, in plain words. A page opens with these.
 *
 * @param subject what is forecast, or what a caution concerns; empty where the text or the heading says it
 */
public record Sentence(Kind kind, String subject, String text) implements Block {
    /** What it tells. */
    public enum Kind {
        FORECAST,
        /** A decision, an alert or a risk. */
        FINDING,
        /** How models did in a backtest. */
        VERDICT,
        /** A reason to doubt the forecasts of the model that is its subject. */
        CAUTION
    }

    public Sentence(String subject, String text) {
        this(Kind.FORECAST, subject, text);
    }

    public static Sentence finding(String text) {
        return new Sentence(Kind.FINDING, "", text);
    }

    public static Sentence verdict(String text) {
        return new Sentence(Kind.VERDICT, "", text);
    }

    public boolean isVerdict() {
        return kind == Kind.VERDICT;
    }

    public Sentence about(String other) {
        return new Sentence(kind, other, text);
    }

    public Sentence followedBy(String more) {
        return more.isEmpty() ? this : new Sentence(kind, subject, text + " " + more);
    }

    /** With its subject, as plain text. */
    public String line() {
        return subject.isEmpty() ? text : subject + ": " + text;
    }

    /** Whether a block is the sentence of a forecast. */
    public static boolean isAnswer(Block block) {
        return block instanceof Sentence sentence && sentence.kind == Kind.FORECAST;
    }
}
