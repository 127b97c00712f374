package org.auspex.runtime.library.table;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;

/**
 * One entry of the function table. The checker, the help and the executor all read this one declaration.
 *
 * @param example a line or block that uses it; the tests run every one
 * @param result the result's type, from the types of the arguments that were given
 * @param source for a function that reads a file: how. The executor then supplies the rows of the current key and
 *     origin, and {@code body} is not used.
 * @param newestEdition the one that a call gets without {@link #EDITION}; 1 for a function that has no editions
 */
public record Builtin(
        String name,
        Form form,
        String help,
        String example,
        List<Parameter> parameters,
        Set<Trait> traits,
        Function<Map<String, Type>, Type> result,
        Function<Call, Value> body,
        Optional<Function<Call, ReadOptions>> source,
        Keying keying,
        Expansion expansion,
        int newestEdition) {

    /** How the entry is written in a spec. */
    public enum Form {
        FUNCTION,
        /** A name without brackets, such as {@code pi}. */
        CONSTANT,
        BLOCK,
        CHOICE,
        /** An operator or other syntax; the compiler calls it, users do not name it. */
        SYNTAX
    }

    /** What the compiler must know beyond the parameters. */
    public enum Trait {
        /** Draws random numbers, so its node carries the seed and the declaration's name. */
        RANDOM,
        /** Can do without some items of its first argument: those that fail on their data arrive as {@link Unavailable}. */
        SPARES_ITEMS,
        /** Gives its first argument for some keys, and drops the rest. Its body gets the others, and says whether to keep. */
        SELECTS_KEYS,
        /** Reads only the times of its argument {@link #OVER}, so its result gives none of that one's values away. */
        BORROWS_TIMES,
        /** A block that takes {@code param} lines. */
        PARAMS,
        /** A block that takes {@code given} lines. Without {@link #PARAMS}, they are about the models in its first option. */
        GIVEN,
        /** A block that takes equations, and both other kinds of line. */
        EQUATIONS
    }

    /** Arguments that the compiler adds; no spec can write these names. */
    public static final String STREAM = "@stream";

    public static final String FOLDER = "@folder";
    public static final String PARAMS = "@params";
    public static final String EQUATIONS = "@equations";
    public static final String GIVEN = "@given";

    /** The parameter by which a call excuses short series, on which the items of its first argument may well fail. */
    public static final String MIN_HISTORY = "min_history";

    /** The parameter of {@link Trait#BORROWS_TIMES}. */
    public static final String OVER = "over";

    /** The parameter that {@link Builder#editions} declares. */
    public static final String EDITION = "edition";

    public static Builder function(String name, String help) {
        return new Builder(name, Form.FUNCTION, help);
    }

    public static Builder constant(String name, String help) {
        return new Builder(name, Form.CONSTANT, help);
    }

    public static Builder block(String name, String help) {
        return new Builder(name, Form.BLOCK, help);
    }

    public static Builder choice(String name, String help) {
        return new Builder(name, Form.CHOICE, help);
    }

    public static Builder syntax(String name) {
        return new Builder(name, Form.SYNTAX, "");
    }

    /** A choice without arguments, which {@link Call#word} reads back as the constant. */
    public static Builtin word(Enum<?> constant, String help) {
        return word(constant.name().toLowerCase(Locale.ROOT), help);
    }

    public static Builtin word(String name, String help) {
        return choice(name, help).returns(Type.TEXT).runs(call -> Scalar.of(name));
    }

    public Optional<Parameter> parameter(String wanted) {
        return parameters.stream()
                .filter(parameter -> parameter.name().equals(wanted))
                .findFirst();
    }

    /** Whether a call with these arguments is as {@link Trait#SPARES_ITEMS} says. */
    public boolean sparesItems(Set<String> given) {
        return traits.contains(Trait.SPARES_ITEMS) || (given.contains(MIN_HISTORY) && form == Form.FUNCTION);
    }

    /** For example {@code lag(x, steps: 1)}. */
    public String signature() {
        if (form == Form.CONSTANT || (form == Form.CHOICE && parameters.isEmpty())) {
            return name;
        }
        String inside = parameters.stream()
                .map(parameter -> parameter.required() && form != Form.BLOCK
                        ? parameter.name()
                        : (parameter.name() + ": "
                                        + parameter
                                                .fallback()
                                                .map(parameter::literal)
                                                .orElse(""))
                                .strip())
                .collect(Collectors.joining(", "));
        return form == Form.BLOCK ? name + " NAME { " + inside + " }" : name + "(" + inside + ")";
    }

    /** Collects an entry; {@link #runs} or {@link #reads} ends it. */
    public static final class Builder {
        private final String name;
        private final Form form;
        private final String help;
        private final List<Parameter> parameters = new ArrayList<>();
        private final Set<Trait> traits = EnumSet.noneOf(Trait.class);
        private String example = "";
        private Function<Map<String, Type>, Type> result = arguments -> Type.UNKNOWN;
        private Keying keying = Keying.FOR_EACH_KEY;
        private Expansion expansion = Expansion.NONE;
        private int newestEdition = 1;

        private Builder(String name, Form form, String help) {
            this.name = name;
            this.form = form;
            this.help = help;
        }

        public Builder takes(Parameter... more) {
            parameters.addAll(List.of(more));
            return this;
        }

        /**
         * For a function whose numbers have changed on purpose: adds the parameter that keeps an earlier edition. It has no
         * fallback, which would enter the hash of every call that leaves it out.
         */
        public Builder editions(int newest) {
            newestEdition = newest;
            return takes(Parameter.optional(
                            EDITION,
                            Type.NUMBER,
                            "keeps the make-up and the numbers of one edition; the newest, " + newest + ", if left out")
                    .within(Range.whole(1, newest)));
        }

        public Builder example(String text) {
            example = text;
            return this;
        }

        public Builder is(Trait trait) {
            traits.add(trait);
            return this;
        }

        public Builder returns(Type type) {
            return returnsFor(arguments -> type);
        }

        /** The rule must also answer for no arguments, which is how the help asks. */
        public Builder returnsFor(Function<Map<String, Type>, Type> rule) {
            result = rule;
            return this;
        }

        public Builder keyedBy(KeyRule rule) {
            keying = new Keying(rule, keying.gather(), keying.gathersWith());
            return this;
        }

        /** Makes a gather of each call that has some argument. */
        public Builder gathersWith(String argument, Function<Call, Gather> gather) {
            keying = new Keying(keying.rule(), Optional.of(gather), argument);
            return this;
        }

        public Builder expands(Expansion steps) {
            expansion = steps;
            return this;
        }

        public Builtin runs(Function<Call, Value> body) {
            return build(body, Optional.empty());
        }

        public Builtin reads(Function<Call, ReadOptions> source) {
            return build(call -> call.environment().frame(), Optional.of(source));
        }

        private Builtin build(Function<Call, Value> body, Optional<Function<Call, ReadOptions>> source) {
            return new Builtin(
                    name,
                    form,
                    help,
                    example,
                    List.copyOf(parameters),
                    Set.copyOf(traits),
                    result,
                    body,
                    source,
                    keying,
                    expansion,
                    newestEdition);
        }
    }
}
