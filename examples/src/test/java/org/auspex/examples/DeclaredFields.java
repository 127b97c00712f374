package org.auspex.examples;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.auspex.compiler.check.CheckedSpec;
import org.auspex.compiler.check.Editions;
import org.auspex.compiler.check.SpecChecker;
import org.auspex.compiler.syntax.Overlay;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.SpecLoader;
import org.auspex.runtime.library.table.Type;

/** Binds the fields that the function table declares to those that results have, in both directions. */
final class DeclaredFields {
    /** Fields that only some fits of a method have, as only a model with a trend has a slope. */
    private static final Set<String> BY_THE_FIT = Set.of(
            "slope",
            "indices",
            "mean",
            "drift",
            "pretrained",
            "posterior",
            "smoothed",
            "loglik_se",
            "effective_particles",
            "common",
            "common_se",
            "spread",
            "panel_loglik");

    private static final Set<Type.Kind> WITH_FIELDS =
            Set.of(Type.Kind.MODEL, Type.Kind.FORECAST, Type.Kind.RECORD, Type.Kind.PERTURBATION);

    private DeclaredFields() {}

    static List<CheckedSpec.Declared> of(Path spec) {
        Problems problems = new Problems();
        return SpecChecker.check(SpecLoader.load(spec, Overlay.NONE, problems), Map.of(), Editions.NEWEST, problems)
                .declarations();
    }

    /** The disagreements in a run. A panel's results are summaries, and are passed over. */
    static List<String> disagreements(Path spec, Run run) {
        List<String> found = new ArrayList<>();
        JsonNode results = run.json("results.json").get("results");
        of(spec).stream()
                .filter(one -> one.value().keys().columns().isEmpty()
                        && results.has(one.name())
                        && !results.get(one.name()).has("error"))
                .forEach(one -> compare(
                        one.name() + "<" + one.value().type().label() + ">",
                        one.value().type(),
                        results.get(one.name()),
                        found));
        return found;
    }

    private static void compare(String path, Type type, JsonNode value, List<String> found) {
        if (!WITH_FIELDS.contains(type.kind())) {
            boolean fits = switch (type.kind()) {
                case NUMBER -> value.isNumber() || value.isNull();
                case TEXT -> value.isTextual();
                case TRUTH -> value.isBoolean();
                case LIST -> value.isArray();
                case SERIES -> value.isObject();
                default -> true;
            };
            if (!fits) {
                found.add(path + " is not " + type.phrase());
            }
            return;
        }
        value.fieldNames()
                .forEachRemaining(name -> type.field(name)
                        .ifPresentOrElse(
                                own -> {
                                    if (type.fields().containsKey(name)) {
                                        compare(path + "." + name, own, value.get(name), found);
                                    }
                                },
                                () -> found.add(path + "." + name + " is not declared")));
        type.fields().keySet().stream()
                .filter(name -> !type.open()
                        && !name.endsWith("*")
                        && !value.has(name)
                        && !type.variables().contains(name)
                        && !BY_THE_FIT.contains(name))
                .forEach(name -> found.add(path + "." + name + " is declared, but not there"));
    }
}
