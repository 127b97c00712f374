package org.auspex.runtime.data.value;

/**
 * What a result comes to, in plain words. A page opens with these.
 *
 * @param subject what is forecast; empty for a verdict on models
 */
public record Sentence(String subject, String text) implements Block {
    public static Sentence verdict(String text) {
        return new Sentence("", text);
    }

    public boolean isVerdict() {
        return subject.isEmpty();
    }

    public Sentence followedBy(String more) {
        return more.isEmpty() ? this : new Sentence(subject, text + " " + more);
    }

    /** Whether a block is the sentence of a forecast. */
    public static boolean isAnswer(Block block) {
        return block instanceof Sentence sentence && !sentence.isVerdict();
    }
}
