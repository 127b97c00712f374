package org.auspex.runtime.data.file.xlsx;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.ZipException;
import org.auspex.runtime.data.file.ByteSource;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.file.RowSource;
import org.auspex.runtime.data.file.xlsx.CellText.Shown;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.FileProblems;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;

/** What the sheets of an xlsx file share: their list, the strings, the number formats and the first day. */
public final class Workbook {
    private static final long MOST_UNPACKED = 1_000_000_000;

    private record Link(String id, String type, String part) {}

    private record Sheet(String name, String part, boolean visible) {}

    final Archive archive;
    final String shownAs;
    private final List<Sheet> sheets = new ArrayList<>();
    private final List<String> strings = new ArrayList<>();
    private final List<Shown> styles = new ArrayList<>();
    private boolean from1904;
    private boolean awaitsCalculation;
    private boolean calculatedByHand;

    private Workbook(Archive archive, String shownAs) {
        this.archive = archive;
        this.shownAs = shownAs;
    }

    /** The sheet asked for, or else all that are visible. */
    public static List<RowSource> sheets(ByteSource bytes, long length, String shownAs, Optional<String> wanted) {
        try {
            Workbook book = new Workbook(new Archive(bytes, length), shownAs);
            book.read();
            return book.chosen(wanted);
        } catch (IOException e) {
            throw unreadable(shownAs, e);
        }
    }

    static Failure unreadable(String shownAs, IOException cause) {
        if (cause instanceof ZipException || cause instanceof EOFException) {
            String damage = cause instanceof ZipException ? cause.getMessage() : "it is cut short";
            return Problem.inData("`" + shownAs + "` is a zip archive, but not a sound xlsx workbook: " + damage)
                    .hint("unpack it, or save it again as xlsx or CSV")
                    .about("path")
                    .failure();
        }
        return Problem.inData("cannot read `" + shownAs + "`: " + FileProblems.reason(cause))
                .about("path")
                .failure();
    }

    private void read() throws IOException {
        if (archive.unpackedSize() > MOST_UNPACKED) {
            throw Problem.inData("`" + shownAs + "` unpacks to more than 1 GB")
                    .hint("save the sheet as CSV")
                    .about("path")
                    .failure();
        }
        String main = partOfType(links(""), "officeDocument").orElse("xl/workbook.xml");
        if (main.endsWith(".bin") || archive.has("content.xml")) {
            throw new ZipException("it is " + (main.endsWith(".bin") ? "a binary one, xlsb" : "an OpenDocument file"));
        }
        List<Link> links = links(main);
        readSheetList(main, links);
        String stylesPart = partOfType(links, "styles").orElse("xl/styles.xml");
        if (archive.has(stylesPart)) {
            readStyles(stylesPart);
        }
        String stringsPart = partOfType(links, "sharedStrings").orElse("xl/sharedStrings.xml");
        if (archive.has(stringsPart)) {
            readStrings(stringsPart);
        }
    }

    private static Optional<String> partOfType(List<Link> links, String type) {
        return links.stream()
                .filter(link -> link.type.endsWith("/" + type))
                .map(Link::part)
                .findFirst();
    }

    private List<Link> links(String from) throws IOException {
        String folder = from.substring(0, from.lastIndexOf('/') + 1);
        String list = folder + "_rels/" + from.substring(folder.length()) + ".rels";
        List<Link> links = new ArrayList<>();
        if (archive.has(list)) {
            try (XmlPart xml = new XmlPart(archive, list)) {
                while (xml.next()) {
                    if (xml.is("Relationship")) {
                        links.add(new Link(
                                xml.attribute("Id"), xml.attribute("Type"), resolved(folder, xml.attribute("Target"))));
                    }
                }
            }
        }
        return links;
    }

    private String resolved(String folder, String target) {
        Deque<String> path = new ArrayDeque<>();
        for (String step : (target.startsWith("/") ? target : folder + target).split("[/\\\\]", -1)) {
            if (step.equals("..")) {
                path.pollLast();
            } else if (!step.isEmpty() && !step.equals(".")) {
                path.add(step);
            }
        }
        String part = String.join("/", path);
        boolean escaped =
                !archive.has(part) && !part.replaceAll("%\\p{XDigit}{2}", "").contains("%");
        return escaped ? URLDecoder.decode(part.replace("+", "%2B"), UTF_8) : part;
    }

    private void readSheetList(String main, List<Link> links) throws IOException {
        Map<String, Link> byId = new HashMap<>();
        links.forEach(link -> byId.put(link.id, link));
        try (XmlPart xml = new XmlPart(archive, main)) {
            while (xml.next()) {
                if (xml.is("sheet")) {
                    Link link = byId.get(xml.attribute("id"));
                    boolean visible = List.of("", "visible").contains(xml.attribute("state"));
                    if (link != null) {
                        sheets.add(new Sheet(CellText.unescaped(xml.attribute("name")), link.part, visible));
                    } else if (visible) {
                        throw new ZipException("the sheet `" + xml.attribute("name") + "` is missing");
                    }
                } else if (xml.is("workbookPr")) {
                    // An extension has an element of the same name.
                    from1904 |= xml.flag("date1904", false);
                } else if (xml.is("calcPr")) {
                    calculatedByHand = (xml.attribute("calcMode").equals("manual") && !xml.flag("calcOnSave", true))
                            || !xml.flag("calcCompleted", true);
                    awaitsCalculation = calculatedByHand || xml.flag("fullCalcOnLoad", false);
                }
            }
        }
    }

    /** Conditional formats and named styles have elements of the same names, which no cell refers to. */
    private void readStyles(String part) throws IOException {
        Map<String, Shown> custom = new HashMap<>();
        List<String> formatOfStyle = new ArrayList<>();
        try (XmlPart xml = new XmlPart(archive, part)) {
            while (xml.next()) {
                boolean wanted = xml.is("numFmts") || xml.is("cellXfs");
                int list = xml.depth();
                while (wanted && xml.nextWithin(list)) {
                    if (xml.is("numFmt")) {
                        custom.put(xml.attribute("numFmtId"), Shown.of(xml.attribute("formatCode")));
                    } else if (xml.is("xf")) {
                        formatOfStyle.add(xml.attribute("numFmtId"));
                    }
                }
            }
        }
        for (String id : formatOfStyle) {
            styles.add(custom.getOrDefault(id, Shown.builtIn(id.matches("\\d{1,3}") ? Integer.parseInt(id) : 0)));
        }
    }

    private void readStrings(String part) throws IOException {
        try (XmlPart xml = new XmlPart(archive, part)) {
            while (xml.next()) {
                if (xml.is("si")) {
                    strings.add(xml.richText());
                }
            }
        }
    }

    private List<RowSource> chosen(Optional<String> wanted) throws ZipException {
        List<String> names = sheets.stream().map(Sheet::name).toList();
        Optional<String> name = wanted.map(text -> Names.find(text, names)
                .orElseThrow(() -> Problem.inSpec("`" + shownAs + "` has no sheet `" + text + "`")
                        .hint(Wording.suggest(text, names, "it has"))
                        .about("sheet")
                        .failure()));
        List<RowSource> chosen = sheets.stream()
                .filter(sheet -> name.map(sheet.name::equals).orElse(sheet.visible))
                .<RowSource>map(sheet -> new Worksheet(
                        this,
                        sheet.part,
                        "sheet `" + sheet.name + "`" + (names.size() > 1 ? " of " + Wording.quoted(names, "and") : "")))
                .toList();
        if (chosen.isEmpty()) {
            throw new ZipException("it has no visible sheet");
        }
        return chosen;
    }

    /** The text of a cell, from its attributes {@code t} and {@code s} and its stored value. */
    String text(String type, String style, String stored) throws ZipException {
        String value = stored.strip();
        if (value.isEmpty()) {
            return type.equals("e") ? "#ERROR!" : "";
        }
        return switch (type) {
            case "", "n" -> CellText.ofNumber(value, shown(style), from1904);
            case "d" -> CellText.ofIso(value, shown(style), from1904);
            case "s" -> string(index(value));
            case "b" -> String.valueOf(value.equals("1") || value.equalsIgnoreCase("true"));
            default -> CellText.unescaped(stored);
        };
    }

    private Shown shown(String style) throws ZipException {
        int index = style.isEmpty() ? 0 : index(style);
        return index < styles.size() ? styles.get(index) : Shown.NUMBER;
    }

    private String string(int index) throws ZipException {
        if (index >= strings.size()) {
            throw new ZipException("a cell refers to a text that is not there");
        }
        return strings.get(index);
    }

    private static int index(String text) throws ZipException {
        try {
            return Math.toIntExact(Integer.toUnsignedLong(Integer.parseUnsignedInt(text)));
        } catch (NumberFormatException | ArithmeticException e) {
            throw new ZipException("a cell has `" + Wording.shortened(text) + "` for the number of its text or style");
        }
    }

    /** Whether the program that wrote the file left its formulas for a spreadsheet to calculate. */
    boolean awaitsCalculation() {
        return awaitsCalculation;
    }

    /** Whether it was saved with calculation turned off or unfinished. */
    boolean isCalculatedByHand() {
        return calculatedByHand;
    }
}
