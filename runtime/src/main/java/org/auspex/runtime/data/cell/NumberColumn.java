package org.auspex.runtime.data.cell;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.cell.NumberText.Form;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.TextValue;

/** The numbers of one column in file order. A cell that is no number is an error only if the column is used. */
public final class NumberColumn {
    private static final Form[] FORMS = Form.values();
    private static final int MOST_ERRORS = 8;
    private static final Set<Double> USUAL_CODES =
            Set.of(-999.0, -9999.0, -99999.0, -999.9, -999.99, -9999.9, -99.9, -99.99);

    private record Example(String text, String column) {}

    private final String name;
    private final NumberStyle style;
    private final Set<String> absentTexts = new HashSet<>();
    private final double[] absentNumbers;
    private final Map<Integer, Example> quoted = new HashMap<>();
    private final Map<Form, String> firstOf = new EnumMap<>(Form.class);
    private final BitSet signs = new BitSet();
    private final Set<String> absentSpellings = new LinkedHashSet<>();

    /** Where each of a spreadsheet's error values first stands. */
    private final Map<String, String> errors = new LinkedHashMap<>();

    private double[] values = new double[16];

    /** A cell's form in the low four bits, and its sign in the high four. */
    private byte[] kinds = new byte[16];

    private int size;
    private int bad;
    private Optional<Character> decimal = Optional.empty();

    public NumberColumn(String name, NumberStyle style) {
        this.name = name;
        this.style = style;
        style.missing().stream().filter(TextValue.class::isInstance).forEach(text -> absentTexts.add(text.exact()));
        this.absentNumbers = style.missing().stream()
                .map(code -> code instanceof NumberValue
                        ? code.exact()
                        : code.exact().replace(',', '.'))
                .filter(code -> code.matches("-?[0-9]+(\\.[0-9]+)?(e-?[0-9]+)?"))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    private NumberText parse(String cell) {
        return NumberText.of(!absentTexts.isEmpty() && absentTexts.contains(cell) ? "" : cell);
    }

    /** Cells with the same mark are the same evidence of how the column is written. */
    public String mark(String cell) {
        NumberText number = parse(cell);
        return number.form() == Form.MISSING || USUAL_CODES.contains(number.value())
                ? "=" + cell
                : number.form().name() + number.sign() + (number.value() < -50);
    }

    /**
     * Adds a cell, and says whether it was kept to be quoted in an error.
     *
     * @param heading the name above the cell, if the file has this series under several; else empty
     */
    public boolean add(String cell, int line, String heading, boolean mayQuote) {
        if (size == values.length) {
            values = Arrays.copyOf(values, size + size / 2);
            kinds = Arrays.copyOf(kinds, values.length);
        }
        NumberText number = parse(cell);
        Form form = number.form();
        if (!firstOf.containsKey(form)) {
            firstOf.put(form, cell);
        }
        if (form == Form.MISSING && !cell.isEmpty()) {
            if (!NumberText.isError(cell) || absentTexts.contains(cell)) {
                absentSpellings.add(cell);
            } else if (errors.size() < MOST_ERRORS && !errors.containsKey(cell)) {
                errors.put(cell, "in column `" + (heading.isEmpty() ? name : heading) + "`, first on line " + line);
            }
        }
        bad += form == Form.BAD ? 1 : 0;
        boolean quote = mayQuote && (form == Form.BAD || contradicts(form));
        if (quote) {
            quoted.put(
                    size,
                    new Example(
                            Wording.shortened(cell.replace(String.valueOf(Row.TYPED), "")),
                            heading.isEmpty() ? name : heading));
        }
        signs.set(number.sign());
        values[size] = number.value();
        kinds[size++] = (byte) (form.ordinal() | number.sign() << 4);
        return quote;
    }

    private boolean contradicts(Form form) {
        return (form == Form.POINT || form == Form.COMMA)
                && style.decimal().isPresent()
                && style.decimal().get() != form.mark();
    }

    private Form formAt(int row) {
        return FORMS[kinds[row] & 15];
    }

    private int signAt(int row) {
        return (kinds[row] >> 4) & 15;
    }

    /** Decides the doubtful cells of a file's columns, once all are read. */
    public static void settle(Collection<NumberColumn> columns, Optional<Character> separator, Findings findings) {
        Set<Character> inFile = new HashSet<>();
        columns.stream().filter(column -> !column.has(Form.BAD)).forEach(column -> inFile.addAll(column.clearMarks()));
        for (NumberColumn column : columns) {
            column.decimal = column.style.decimal().or(() -> column.likeliestMark(inFile, separator.orElse(' ')));
            if (2 * column.bad < column.size) {
                column.report(findings);
            }
        }
    }

    /** The column's own clear cells decide; without any, the file's do; failing those, the shape of its values. */
    private Optional<Character> likeliestMark(Set<Character> inFile, char separator) {
        Set<Character> own = clearMarks();
        if (!own.isEmpty()) {
            return own.size() == 1 ? own.stream().findFirst() : Optional.empty();
        }
        return inFile.size() == 1 ? inFile.stream().findFirst() : markByShape(separator);
    }

    private boolean has(Form form) {
        return firstOf.containsKey(form);
    }

    private Set<Character> clearMarks() {
        return Stream.of(Form.POINT, Form.COMMA)
                .filter(this::has)
                .map(Form::mark)
                .collect(Collectors.toSet());
    }

    private Optional<Form> doubtful() {
        return firstOf.keySet().stream().filter(Form::isDoubtful).findFirst();
    }

    /**
     * For a column in which every mark is followed by three digits. The mark is decimal if thousands go without it, or if
     * it is the usual one beside this separator. It parts thousands if it is the other one and the values run from 999
     * on to 1,000. Where custom and values disagree, nothing is decided.
     */
    private Optional<Character> markByShape(char separator) {
        Set<Character> marks = firstOf.keySet().stream()
                .filter(Form::isDoubtful)
                .map(Form::mark)
                .collect(Collectors.toSet());
        if (marks.size() != 1) {
            return Optional.empty();
        }
        char mark = marks.iterator().next();
        if (has(Form.LONG) || (separator == ',' && mark == '.')) {
            return Optional.of(mark);
        }
        char usual = separator == ';' ? ',' : '.';
        boolean looksGrouped = has(Form.HUNDREDS) && (has(Form.UNITS_POINT) || has(Form.UNITS_COMMA));
        return (mark == usual) != looksGrouped ? Optional.of(usual) : Optional.empty();
    }

    private void report(Findings findings) {
        if (clearMarks().size() == 2 && style.decimal().isEmpty()) {
            findings.warn("column `" + name + "` has both decimal points, as in `" + firstOf.get(Form.POINT)
                    + "`, and commas, as in `" + firstOf.get(Form.COMMA)
                    + "`; check both, and write the column one way");
        } else if (decimal.equals(Optional.of(','))
                && (has(Form.COMMA) || doubtful().isPresent())) {
            findings.detected("decimal commas");
        }
        doubtful()
                .filter(form -> decimal.isPresent() && decimal.get() != form.mark())
                .ifPresent(form -> findings.detected("the mark in `" + firstOf.get(form) + "` parts thousands"));
        signs.stream().filter(sign -> sign > 0).forEach(sign -> findings.add(reading(sign)));
        errors.forEach((error, place) -> findings.warn("`" + error + "` " + place
                + ", is a spreadsheet's error and is read as a missing value; if that is meant, add `missing: \""
                + error + "\"`"));
        if (!absentSpellings.isEmpty()) {
            findings.detected("missing values written as " + Wording.quoted(absentSpellings, "or"));
        }
        double least = 0;
        double next = 0;
        for (int row = 0; row < size; row++) {
            double value = get(row);
            if (value < least) {
                next = least;
                least = value;
            } else if (value > least && value < next) {
                next = value;
            }
        }
        if (USUAL_CODES.contains(least) && next > least / 2) {
            findings.warn("column `" + name + "` holds " + Numbers.exact(least)
                    + ", far from its other values; if that means no value, add `missing: " + Numbers.exact(least)
                    + "`");
        }
    }

    private Note reading(int sign) {
        if (sign == NumberText.PERCENT) {
            return Note.of("12% is read as " + (style.fractions() ? "0.12" : "12"));
        }
        return sign == NumberText.HOURS
                ? Note.warn(
                        "column `" + name
                                + "` holds durations, which are read in hours: an hour and a half is 1.5; multiply by 60 for minutes")
                : Note.of("the sign " + NumberText.SIGNS.get(sign) + " is dropped");
    }

    /** What {@code 100%} is read as, if a cell has that sign. */
    public Optional<Double> hundredPercent(int row) {
        if (signAt(row) != NumberText.PERCENT) {
            return Optional.empty();
        }
        return Optional.of(style.fractions() ? 1.0 : 100.0);
    }

    /** Whether it has words, and no number. */
    public boolean holdsWords() {
        return has(Form.BAD) && firstOf.keySet().stream().allMatch(form -> form == Form.BAD || form == Form.MISSING);
    }

    /** NaN for a missing value. */
    public double get(int row) {
        return valueOf(formAt(row), values[row], signAt(row), decimal);
    }

    /** What a cell may mean before its column is settled: two numbers if it is doubtful, and none if it is no number. */
    public double[] readings(String cell) {
        NumberText number = parse(cell);
        if (number.form() == Form.BAD || contradicts(number.form())) {
            return new double[0];
        }
        return style.decimal().map(List::of).orElse(List.of('.', ',')).stream()
                .mapToDouble(mark -> valueOf(number.form(), number.value(), number.sign(), Optional.of(mark)))
                .distinct()
                .toArray();
    }

    private double valueOf(Form form, double written, int sign, Optional<Character> mark) {
        double value = form.isDoubtful() && mark.isPresent() && mark.get() == form.mark() ? written / 1000 : written;
        for (double code : absentNumbers) {
            if (value == code) {
                return Double.NaN;
            }
        }
        return style.fractions() && !Double.isNaN(value) && sign == NumberText.PERCENT
                ? new BigDecimal(Numbers.exact(value)).movePointLeft(2).doubleValue()
                : value;
    }

    /** Why a cell cannot stand in a series, if it cannot. {@code earlier} is the row that shows its unit, or -1. */
    public Optional<Problem> objection(int row, int earlier) {
        Form form = formAt(row);
        if (form == Form.BAD || contradicts(form)) {
            Example cell = quoted.get(row);
            String text = cell == null ? "" : cell.text;
            String what = cell == null ? "the text in column `" + name : "`" + text + "` in column `" + cell.column;
            return Optional.of(Problem.inData(what + "` is not a number")
                    .hint(form == Form.BAD ? remedy(text) : "`decimal:` names the other mark"));
        }
        if (form.isDoubtful() && decimal.isEmpty()) {
            String digits = Numbers.exact(Math.abs(values[row]));
            String written =
                    digits.substring(0, digits.length() - 3) + form.mark() + digits.substring(digits.length() - 3);
            return Optional.of(Problem.inData("`" + written + "` in column `" + name + "` may be "
                            + written.replace(',', '.') + " or " + digits)
                    .hint("say which mark is the decimal one: `decimal: point` or `decimal: comma`"));
        }
        int own = signAt(row);
        int other = earlier < 0 ? own : signAt(earlier);
        boolean percentAgainstBare = own + other == NumberText.PERCENT && !style.fractions();
        boolean clash = (own > 0 && other > 0) || percentAgainstBare || own + other == NumberText.HOURS;
        if (own != other && Math.abs(get(row)) > 0 && clash) {
            return Optional.of(Problem.inData(
                            "column `" + name + "` has " + signed(own) + " here, but " + signed(other) + " above")
                    .hint(
                            percentAgainstBare
                                    ? "write them alike; with `percent: fraction`, 12% is 0.12"
                                    : "a series needs one unit"));
        }
        return Optional.empty();
    }

    private static String remedy(String text) {
        if (text.startsWith("=")) {
            return Row.RECALCULATE;
        } else if (text.matches("(1900-0[12]-\\d\\dT)?\\d+:\\d\\d(:\\d\\d)?")) {
            return "write a duration as a number, or in a workbook give it the format [h]:mm, which is read in hours";
        }
        return "correct it, or if it means no value, add `missing: \"" + text + "\"`";
    }

    /** A code for whatever beside its value may bear on {@link #objection}; 0 for an ordinary cell. */
    public int quirk(int row) {
        Form form = formAt(row);
        boolean wrong = form == Form.BAD || contradicts(form) || (form.isDoubtful() && decimal.isEmpty());
        return wrong ? 16 * (form.name() + quoted.get(row)).hashCode() + 15 : signAt(row);
    }

    /** Whether a cell shows its series' unit better than an earlier one does. */
    public boolean showsUnit(int row, int earlier) {
        return earlier < 0 ? Math.abs(get(row)) > 0 : signAt(earlier) == 0 && signAt(row) > 0;
    }

    private static String signed(int sign) {
        return sign == 0 ? "a bare number" : "`" + NumberText.SIGNS.get(sign) + "`";
    }
}
