package org.auspex.runtime.data.series;

/** The functions of one or two numbers that formulas are made of. Truth is 1 and falsehood 0. */
public enum Operator {
    OR("or", 1),
    AND("and", 2),
    NOT("not", 3),
    LESS("<", 4),
    AT_MOST("<=", 4),
    GREATER(">", 4),
    AT_LEAST(">=", 4),
    EQUAL("==", 4),
    UNEQUAL("!=", 4),
    ADD("+", 5),
    SUBTRACT("-", 5),
    MULTIPLY("*", 6),
    DIVIDE("/", 6),
    NEGATE("-", 7),
    POWER("^", 8),
    LOG("log"),
    LOG10("log10"),
    EXP("exp"),
    SQRT("sqrt"),
    ABS("abs"),
    SIGN("sign"),
    SIN("sin"),
    COS("cos"),
    TAN("tan"),
    ATAN("atan"),
    TANH("tanh"),
    FLOOR("floor"),
    CEIL("ceil"),
    ROUND("round"),
    MIN("min"),
    MAX("max"),
    MOD("mod"),
    /** The second number where the first is not 0, and 0 elsewhere, even if the second is missing there. */
    WHEN("if");

    /** The precedence of anything that needs no brackets. */
    static final int ATOM = 9;

    private final String symbol;
    private final int precedence;

    Operator(String name) {
        this(name, ATOM);
    }

    Operator(String symbol, int precedence) {
        this.symbol = symbol;
        this.precedence = precedence;
    }

    public String symbol() {
        return symbol;
    }

    int precedence() {
        return precedence;
    }

    public boolean isComparison() {
        return precedence == LESS.precedence;
    }

    /** The comparison that says the same with its sides exchanged. */
    public Operator mirrored() {
        return switch (this) {
            case LESS -> GREATER;
            case AT_MOST -> AT_LEAST;
            case GREATER -> LESS;
            case AT_LEAST -> AT_MOST;
            default -> this;
        };
    }

    public double apply(double x) {
        return switch (this) {
            case NOT -> not(x);
            case NEGATE -> -x;
            case LOG -> Math.log(x);
            case LOG10 -> Math.log10(x);
            case EXP -> Math.exp(x);
            case SQRT -> Math.sqrt(x);
            case ABS -> Math.abs(x);
            case SIGN -> Math.signum(x);
            case SIN -> Math.sin(x);
            case COS -> Math.cos(x);
            case TAN -> Math.tan(x);
            case ATAN -> Math.atan(x);
            case TANH -> Math.tanh(x);
            case FLOOR -> Math.floor(x);
            case CEIL -> Math.ceil(x);
            case ROUND -> Math.rint(x);
            default -> throw new IllegalStateException(this + " takes two numbers");
        };
    }

    private static double not(double x) {
        if (Double.isNaN(x)) {
            return x;
        }
        return x == 0 ? 1 : 0;
    }

    /** A missing operand gives a missing result. */
    public double apply(double x, double y) {
        if (this == WHEN && x == 0) {
            return 0;
        }
        if (Double.isNaN(x) || Double.isNaN(y)) {
            return Double.NaN;
        }
        return switch (this) {
            case OR -> x != 0 || y != 0 ? 1 : 0;
            case AND -> x != 0 && y != 0 ? 1 : 0;
            case LESS -> x < y ? 1 : 0;
            case AT_MOST -> x <= y ? 1 : 0;
            case GREATER -> x > y ? 1 : 0;
            case AT_LEAST -> x >= y ? 1 : 0;
            case EQUAL -> x == y ? 1 : 0;
            case UNEQUAL -> x != y ? 1 : 0;
            case ADD -> x + y;
            case SUBTRACT -> x - y;
            case MULTIPLY -> x * y;
            case DIVIDE -> x / y;
            case POWER -> y == 2 ? x * x : Math.pow(x, y);
            case WHEN -> y;
            case MIN -> Math.min(x, y);
            case MAX -> Math.max(x, y);
            case MOD -> x - y * Math.floor(x / y);
            default -> throw new IllegalStateException(this + " takes one number");
        };
    }
}
