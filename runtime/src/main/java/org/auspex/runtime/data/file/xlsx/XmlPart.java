package org.auspex.runtime.data.file.xlsx;

import com.fasterxml.aalto.UncheckedStreamException;
import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipException;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.auspex.runtime.data.file.ByteSurvey;

/**
 * A walk through one XML part of a workbook. Namespaces are ignored, since they are all that sets Strict Open XML apart.
 * Aalto parses it: the JDK's parser is slower, and from Java 24 on refuses a part with many escaped ampersands.
 */
final class XmlPart implements Closeable {
    private static final int DEEPEST = 200;

    private final String part;
    private final InputStream bytes;
    private final XMLStreamReader xml;
    private int depth;
    private long bytesInElement;

    XmlPart(Archive archive, String part) throws IOException {
        this.part = part;
        this.bytes = new FilterInputStream(archive.open(part)) {
            @Override
            public int read(byte[] buffer, int start, int length) throws IOException {
                int count = in.read(buffer, start, length);
                bytesInElement += count;
                if (bytesInElement > ByteSurvey.LONGEST_LINE) {
                    throw new ZipException("`" + part + "` holds a text longer than 8 MB");
                }
                return count;
            }
        };
        XMLInputFactory factory = new InputFactoryImpl();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try {
            this.xml = factory.createXMLStreamReader(bytes);
        } catch (XMLStreamException e) {
            bytes.close();
            throw malformed(e);
        }
    }

    /** Moves to the next element at any depth; false at the end, where the part has been found whole. */
    boolean next() throws IOException {
        return nextWithin(0);
    }

    /** Moves to the next element inside the one that opened at a {@link #depth}; false once that one closes. */
    boolean nextWithin(int outer) throws IOException {
        try {
            bytesInElement = 0;
            while (depth >= outer && xml.hasNext()) {
                if (step() == XMLStreamConstants.START_ELEMENT) {
                    return true;
                }
            }
            return false;
        } catch (XMLStreamException | UncheckedStreamException e) {
            throw malformed(e);
        }
    }

    private int step() throws XMLStreamException {
        int event = xml.next();
        if (event == XMLStreamConstants.START_ELEMENT && ++depth > DEEPEST) {
            throw new XMLStreamException("nested too deeply");
        } else if (event == XMLStreamConstants.END_ELEMENT) {
            depth--;
        }
        return event;
    }

    int depth() {
        return depth;
    }

    boolean is(String name) {
        return xml.getLocalName().equals(name);
    }

    /** Empty if the element has none. */
    String attribute(String name) {
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            if (xml.getAttributeLocalName(i).equals(name)) {
                return xml.getAttributeValue(i);
            }
        }
        return "";
    }

    boolean flag(String name, boolean otherwise) {
        String value = attribute(name);
        return value.isEmpty() ? otherwise : value.equals("1") || value.equalsIgnoreCase("true");
    }

    /** The element's text, after which it is closed. */
    String text() throws IOException {
        try {
            depth--;
            return xml.getElementText();
        } catch (XMLStreamException | UncheckedStreamException e) {
            throw malformed(e);
        }
    }

    /** The runs of a string joined, without the phonetic ones that gloss them. */
    String richText() throws IOException {
        StringBuilder text = new StringBuilder();
        int outer = depth;
        boolean phonetic = false;
        while (nextWithin(outer)) {
            if (depth == outer + 1) {
                phonetic = is("rPh");
            }
            if (is("t") && !phonetic && text.length() < ByteSurvey.LONGEST_LINE) {
                text.append(text());
            }
        }
        return CellText.unescaped(text.toString());
    }

    private IOException malformed(Exception fault) {
        for (Throwable cause = fault.getCause(); cause != null; cause = cause.getCause()) {
            if (cause instanceof ZipException damage) {
                return damage;
            }
        }
        return new ZipException("`" + part + "` is not well-formed XML");
    }

    @Override
    public void close() throws IOException {
        bytes.close();
    }
}
