package org.auspex.runtime.data.file.xlsx;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipException;
import org.auspex.runtime.data.file.CellRange;

/** A walk through the cells of a sheet as they are stored. A row or a cell that names no place follows the one before. */
final class SheetCells implements Closeable {
    private final XmlPart xml;
    private final List<CellRange> merged = new ArrayList<>();

    /** For each column, the last array formula that reached into it. Only its first cell holds the formula. */
    private final Map<Integer, CellRange> arrays = new HashMap<>();

    private boolean awaitsCalculation;
    private int rowDepth;
    private int line;
    private int column;
    private String type = "";
    private String style = "";
    private String value = "";
    private String formula = "";
    private boolean hasValue;
    private boolean hasFormula;

    SheetCells(Archive archive, String part) throws IOException {
        this.xml = new XmlPart(archive, part);
    }

    boolean nextRow() throws IOException {
        while (xml.next()) {
            // The anchor of a drawing has an element of the same name, deeper down.
            if (xml.is("row") && xml.depth() == 3) {
                String place = xml.attribute("r");
                line = place.isEmpty() ? line + 1 : CellRange.lineOf(place);
                rowDepth = xml.depth();
                column = -1;
                return true;
            } else if (xml.is("mergeCell")) {
                merged.add(CellRange.of(xml.attribute("ref")));
            } else if (xml.is("sheetCalcPr")) {
                awaitsCalculation = xml.flag("fullCalcOnLoad", false);
            }
        }
        return false;
    }

    boolean nextCell() throws IOException {
        while (xml.nextWithin(rowDepth)) {
            if (xml.is("c")) {
                readPlace(xml.attribute("r"));
                type = xml.attribute("t");
                style = xml.attribute("s");
                readContent();
                return true;
            }
        }
        return false;
    }

    private void readPlace(String place) throws ZipException {
        if (column < 0 && !place.isEmpty()) {
            line = CellRange.lineOf(place);
        }
        column = place.isEmpty() ? column + 1 : CellRange.columnOf(place);
        if (column >= CellRange.MOST_COLUMNS) {
            throw new ZipException("row " + line + " has more cells than a sheet has columns");
        }
    }

    private void readContent() throws IOException {
        value = "";
        formula = "";
        hasValue = false;
        CellRange array = arrays.isEmpty() ? null : arrays.get(column);
        hasFormula = array != null && array.contains(line, column);
        int cell = xml.depth();
        while (xml.nextWithin(cell)) {
            if (xml.is("v")) {
                hasValue = true;
                value = xml.text();
            } else if (xml.is("is")) {
                hasValue = true;
                type = "text";
                value = xml.richText();
            } else if (xml.is("f") && xml.depth() == cell + 1) {
                hasFormula = true;
                if (xml.attribute("t").equals("array") && xml.attribute("ref").contains(":")) {
                    CellRange range = CellRange.of(xml.attribute("ref"));
                    for (int i = range.left(); i <= range.right(); i++) {
                        arrays.put(i, range);
                    }
                }
                formula = xml.text();
            }
        }
    }

    int line() {
        return line;
    }

    int column() {
        return column;
    }

    boolean hasFormula() {
        return hasFormula;
    }

    /** A formula that gives no text stores an empty one, which is a value. */
    boolean lacksValue() {
        return !hasValue || (value.isEmpty() && (type.isEmpty() || type.equals("n")));
    }

    /** Programs that cannot calculate store this for every formula. */
    boolean holdsZero() {
        return (type.isEmpty() || type.equals("n")) && (value.equals("0") || value.equals("0.0"));
    }

    String text(Workbook book) throws ZipException {
        return type.equals("text") ? value : book.text(type, style, value);
    }

    /** A cell that shares another's formula does not repeat it. */
    String formula() {
        return formula.isEmpty() ? "…" : formula;
    }

    /** Known after the last row. */
    List<CellRange> merged() {
        return merged;
    }

    /** Known after the last row. */
    boolean awaitsCalculation() {
        return awaitsCalculation;
    }

    @Override
    public void close() throws IOException {
        xml.close();
    }
}
