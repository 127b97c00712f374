package org.auspex.runtime.library.table;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Outline;

/**
 * One entry of the function table. The checker, the help and the executor all read this one declaration.
 *
 * @param example a line or block that uses it; the tests run every one
 * @param result the result's type, from the types of the arguments that were given
 * @param source for a function that reads a file: how. The executor then supplies the rows of the current key and
 *     origin, and {@code body} is not used.
 * @param onDemand the arguments that are not computed for the body, which asks the {@link Environment} for those it needs
 * @param newestEdition the one that a call gets without {@link #EDITION} or a lock file; 1 for a function that has no editions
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
        Foresight foresight,
        Set<String> onDemand,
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
        /** A choice whose word a spec could use as a name before it was one; a string of that name is meant rather than it. */
        GIVES_WAY,
        /** Gives an {@link External}, from constants alone. */
        EXTERNAL,
        /**
         * Has its written arguments but the first only through the steps that gather them, so they give it no keys and cannot fail for one.
         * A written list among them is handed over item by item, as {@link #item} names them.
         */
        GATHERS_OTHERS,
        /** Its arguments {@link #LABELS} name columns that tell apart the rows that its first argument, a table, has for one time. */
        LABELS_ROWS,
        /** Computes its arguments many times, under choices of its params. */
        TRIES,
        /** Is one of those params. */
        CHOSEN,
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
    public static final String STANDS_IN = "@stands_in";
    public static final String PARAMS = "@params";
    public static final String EQUATIONS = "@equations";
    public static final String GIVEN = "@given";

    /** With {@link #LIKE}: the records that the calls which it follows gave for a parameter, the earliest first. */
    public static final String EARLIER = "@earlier";

    /** The parameter by which a {@link Trait#RANDOM} call takes another's draws, and the options that it leaves out. */
    public static final String LIKE = "like";

    /** The parameter by which a call excuses short series, on which the items of its first argument may well fail. */
    public static final String MIN_HISTORY = "min_history";

    /** The parameter of {@link Trait#BORROWS_TIMES}. */
    public static final String OVER = "over";

    /** The parameter that {@link Builder#editions} declares. */
    public static final String EDITION = "edition";

    public static final List<String> LABELS = List.of("origin", "quantile");

    /** The argument for a list's item, counted from 1. */
    public static String item(String parameter, int position) {
        return position == 1 ? parameter : parameter + " " + position;
    }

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

    /** For example {@code lag(x, steps: 1)}. A block's options each have a line. */
    public String signature() {
        if (form == Form.CONSTANT || (form == Form.CHOICE && parameters.isEmpty())) {
            return name;
        }
        Stream<String> each = parameters.stream()
                .map(parameter -> parameter.required() && form != Form.BLOCK
                        ? parameter.name()
                        : (parameter.name() + ": "
                                        + parameter
                                                .fallback()
                                                .map(parameter::literal)
                                                .orElse(""))
                                .strip());
        return form == Form.BLOCK
                ? each.collect(Collectors.joining("\n  ", name + " NAME {\n  ", "\n}"))
                : each.collect(Collectors.joining(", ", name + "(", ")"));
    }

    /** The same as a hint of one line. */
    public String usage() {
        return form == Form.BLOCK
                ? "its options are "
                        + Wording.quoted(
                                parameters.stream().map(Parameter::name).toList(), "and")
                : "usage: " + signature();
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
        private final List<Rule> rules = new ArrayList<>();
        private BiFunction<Type, Call, Type> narrowing = Foresight.AS_DECLARED;
        private Function<Call, Optional<Outline>> outline = call -> Optional.empty();
        private Set<String> onDemand = Set.of();
        private int newestEdition = 1;

        private Builder(String name, Form form, String help) {
            this.name = name;
            this.form = form;
            this.help = help;
        }

        public Builder takes(Parameter... more) {
            parameters.addAll(List.of(more));
            Stream.of(more).forEach(parameter -> rules.addAll(parameter.rules()));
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
                            "keeps the make-up and the numbers of one edition; if left out, the lock file's, or else the newest, "
                                    + newest)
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

        public Builder checks(Rule... more) {
            rules.addAll(List.of(more));
            return this;
        }

        public Builder narrowedBy(BiFunction<Type, Call, Type> rule) {
            narrowing = rule;
            return this;
        }

        public Builder outlinedBy(Function<Call, Optional<Outline>> rule) {
            outline = rule;
            return this;
        }

        public Builder asksFor(String... arguments) {
            onDemand = Set.of(arguments);
            return this;
        }

        public Builder keyedBy(KeyRule rule) {
            keying = new Keying(rule, keying.gather(), keying.gathersWith(), keying.maker());
            return this;
        }

        public Builder makesKeys(KeyMaker maker) {
            keying = new Keying(keying.rule(), keying.gather(), keying.gathersWith(), Optional.of(maker));
            return this;
        }

        /** Makes a gather of each call that has some argument. */
        public Builder gathersWith(String argument, Function<Call, Gather> gather) {
            keying = new Keying(keying.rule(), Optional.of(gather), argument, keying.maker());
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
                    new Foresight(List.copyOf(rules), narrowing, outline),
                    onDemand,
                    newestEdition);
        }
    }
}
