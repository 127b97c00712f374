package org.auspex.runtime.library.table;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Value;

/** A condition on a call's arguments. The compiler applies it, then a check, then the run, each to what it knows. */
@FunctionalInterface
public interface Rule {
    /** Fails with a problem about the argument at fault. */
    void enforce(Call call);

    /** Options that say the same thing in different ways. */
    record AtMostOne(List<String> names) implements Rule {
        @Override
        public void enforce(Call call) {
            List<String> given = names.stream().filter(call::has).toList();
            if (given.size() > 1) {
                throw Problem.inSpec("`" + call.function().name() + "` takes " + options(given.subList(0, 2), "or")
                                + ", not both")
                        .hint("leave one out")
                        .about(given.get(1))
                        .failure();
            }
        }
    }

    static Rule atMostOne(String... names) {
        return new AtMostOne(List.of(names));
    }

    static Rule atLeastOne(String hint, String... names) {
        return call -> {
            if (Stream.of(names).noneMatch(call::has)) {
                throw Problem.inSpec("`" + call.function().name() + "` needs " + options(List.of(names), "or"))
                        .hint(hint)
                        .failure();
            }
        };
    }

    static Rule onlyWith(String name, String other) {
        return that(call -> !call.has(name) || call.has(other), name, "`" + name + ":` goes with `" + other + ":`");
    }

    static Rule notEmpty(String name) {
        return that(
                call -> !call.has(name) || !call.list(name, Value.class).isEmpty(),
                name,
                "`" + name + "` is an empty list");
    }

    /** Two numbers, the lower first. */
    static Rule interval(String name) {
        return that(
                call -> {
                    List<Double> ends = call.numbers(name);
                    return ends.size() == 2 && ends.get(0) < ends.get(1);
                },
                name,
                "`" + name + "` is two numbers, the lower first");
    }

    static Rule odd(String name) {
        return that(
                call -> call.integers(name).stream().allMatch(number -> number % 2 == 1),
                name,
                "`" + name + "` must be an odd number, so that it has a middle");
    }

    static Rule that(Predicate<Call> holds, String about, String message) {
        return that(holds, about, message, "");
    }

    static Rule that(Predicate<Call> holds, String about, String message, String hint) {
        return call -> {
            if (!holds.test(call)) {
                throw Problem.inSpec(message).hint(hint).about(about).failure();
            }
        };
    }

    private static String options(List<String> names, String conjunction) {
        return Wording.quoted(names.stream().map(name -> name + ":").toList(), conjunction);
    }
}
