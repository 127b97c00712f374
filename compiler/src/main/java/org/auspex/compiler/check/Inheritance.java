package org.auspex.compiler.check;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.auspex.compiler.syntax.Problems;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;

/** What a call takes from the one that it is {@link Builtin#LIKE}: its random stream, and each option that is not given again. */
record Inheritance(Declarations declarations, Problems problems) {
    /** By argument. {@code like} itself becomes the first call of the chain, whose draws they all are. */
    Map<String, Typed> of(Builtin function, Typed like, Set<String> given) {
        Optional<Typed.Apply> found =
                callBehind(like).filter(call -> call.operation().equals(function.name()));
        if (found.isEmpty()) {
            if (like.keys().sound()) {
                problems.error(
                        like.span(),
                        "`like:` needs a forecast that `" + function.name() + "` made",
                        "name the one that this is computed from");
            }
            return Map.of(Builtin.LIKE, new Typed.Invalid(like.span()));
        }
        Map<String, Typed> theirs = found.get().arguments();
        Map<String, Typed> inherited = new LinkedHashMap<>(theirs);
        inherited.keySet().removeAll(given);
        for (Rule rule : function.foresight().rules()) {
            if (rule instanceof Rule.AtMostOne rivals && !Collections.disjoint(rivals.names(), given)) {
                inherited.keySet().removeAll(rivals.names());
            }
        }
        // A record is given again name by name, which only the run can sort out.
        for (Parameter parameter : function.parameters()) {
            if (parameter.type().kind() == Type.Kind.RECORD && theirs.containsKey(parameter.name())) {
                inherited.remove(parameter.name());
                inherited.put(
                        Builtin.EARLIER,
                        Typed.list(
                                Stream.of(Builtin.EARLIER, parameter.name())
                                        .filter(theirs::containsKey)
                                        .map(theirs::get)
                                        .toList(),
                                like.span()));
            }
        }
        inherited.put(
                Builtin.LIKE, theirs.getOrDefault(Builtin.LIKE, found.get()).at(like.span()));
        return inherited;
    }

    /** One variable of a forecast stands for the whole. */
    private Optional<Typed.Apply> callBehind(Typed typed) {
        if (!(declarations.resolved(typed) instanceof Typed.Apply call)) {
            return Optional.empty();
        }
        return call.operation().equals(Syntax.ITEM)
                ? callBehind(Objects.requireNonNull(call.arguments().get("of")))
                : Optional.of(call);
    }

    /** Each key has draws of its own, so only forecasts of the same keys can share them. */
    void requireSameKeys(Typed.Apply call) {
        Typed like = call.arguments().get(Builtin.LIKE);
        if (like == null || !call.keys().sound()) {
            return;
        }
        int own = call.arguments().values().iterator().next().keys().columns().size();
        int theirs = like.keys().columns().size();
        if (theirs < call.keys().columns().size() || own < theirs) {
            problems.error(
                    like.span(),
                    "`like:` needs a forecast with the same key columns as this one",
                    "each key has random draws of its own");
        }
    }
}
