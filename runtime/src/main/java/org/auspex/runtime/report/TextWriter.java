package org.auspex.runtime.report;

import java.io.Writer;

/** A {@link java.io.StringWriter} without the lock that it takes for every cell and comma. */
final class TextWriter extends Writer {
    private final StringBuilder text = new StringBuilder();

    @Override
    public void write(int character) {
        text.append((char) character);
    }

    @Override
    public void write(String part) {
        text.append(part);
    }

    @Override
    public void write(String part, int from, int length) {
        // Appending a whole string copies it at once; a range is copied a character at a time.
        text.append(part.substring(from, from + length));
    }

    @Override
    public void write(char[] part, int from, int length) {
        text.append(new String(part, from, length));
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}

    @Override
    public String toString() {
        return text.toString();
    }
}
