package org.auspex.compiler.check;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.auspex.compiler.syntax.Expression;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Span;
import org.auspex.compiler.syntax.Statement;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.library.Library;
import org.auspex.runtime.library.table.Builtin;

/** The functions that a spec declares, and the limit on how much their calls and its lists may write out. */
final class Functions {
    static final int MOST_PARTS = 100_000;

    private final Map<String, Statement.Function> byName = new LinkedHashMap<>();
    private final Set<String> recursive = new HashSet<>();
    private final Set<String> used = new HashSet<>();
    private final Problems problems;
    private long parts;

    Functions(List<Statement.Function> declared, Problems problems) {
        this.problems = problems;
        for (Statement.Function function : declared) {
            Statement.Function earlier = byName.putIfAbsent(function.name().text(), function);
            if (earlier != null) {
                Place first = earlier.name().span().place();
                problems.error(
                        function.name().span(),
                        "the function `" + function.name().text() + "` is declared twice",
                        "first at " + first.brief());
            }
        }
        Set<String> done = new HashSet<>();
        byName.keySet().forEach(name -> refuseLoops(name, new ArrayList<>(), done));
    }

    /** Every loop holds a function that is never written out, which is why every spec ends. */
    private void refuseLoops(String name, List<String> callers, Set<String> done) {
        if (!done.add(name)) {
            return;
        }
        callers.add(name);
        for (Expression part : partsOf(Objects.requireNonNull(byName.get(name)))) {
            if (part instanceof Expression.Invocation call
                    && byName.containsKey(call.function().text())) {
                String callee = call.function().text();
                if (!callers.contains(callee)) {
                    refuseLoops(callee, callers, done);
                } else if (recursive.add(callee)) {
                    problems.error(
                            call.function().span(),
                            "`" + callee + "` calls itself",
                            adviceOnLoop(callers.subList(callers.indexOf(callee), callers.size())));
                }
            }
        }
        callers.remove(callers.size() - 1);
    }

    private static String adviceOnLoop(List<String> loop) {
        if (loop.size() > 1) {
            return String.join(" -> ", loop) + " -> " + loop.get(0);
        }
        return Library.find(Builtin.Form.FUNCTION, loop.get(0)).isPresent()
                ? "it hides the built-in of that name; call yours something else"
                : "to repeat something, make a list by rule: `[f(k) for k in 1..5]`";
    }

    /** Those of its body and its defaults. */
    static List<Expression> partsOf(Statement.Function function) {
        return Stream.concat(
                        Stream.of(function.body()),
                        function.parameters().stream().flatMap(one -> one.fallback().stream()))
                .flatMap(whole -> whole.withAllParts().stream())
                .toList();
    }

    Optional<Statement.Function> find(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    List<Statement.Function> all() {
        return List.copyOf(byName.values());
    }

    boolean isRecursive(String name) {
        return recursive.contains(name);
    }

    /** True the first time. */
    boolean use(String name) {
        return used.add(name);
    }

    boolean isUsed(String name) {
        return used.contains(name);
    }

    /** Counts what is about to be written out. False past the limit, which is reported once, at the place that began it. */
    boolean afford(long more, Span span) {
        if (parts <= MOST_PARTS && parts + more > MOST_PARTS) {
            problems.error(
                    span.callers().map(Span.Caller::span).reduce(span, (inner, outer) -> outer),
                    "written out, this spec's calls and lists would have more than "
                            + Wording.count(MOST_PARTS, "part"),
                    "shorten its lists, or name a value that is passed on many times");
        }
        parts += more;
        return parts <= MOST_PARTS;
    }
}
