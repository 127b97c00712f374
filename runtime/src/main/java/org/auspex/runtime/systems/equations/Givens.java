package org.auspex.runtime.systems.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.inference.likelihood.Polyhedron;
import org.auspex.runtime.inference.likelihood.Quadratic;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.grid.Condition;

/** What a system's {@code given} lines say of its params: equalities, limits and priors. */
public record Givens(List<String> params, Polyhedron region, List<Prior> priors) {

    /** What was believed of a param before the data: a normal or log-normal distribution. */
    public record Prior(int param, Family family, double centre, double sd) {
        /** The function that holds a prior in a {@link Constraint}; its arguments are the param and the distribution. */
        public static final String NAME = "~";

        double logDensity(double value) {
            return family.logDensity(value, centre, sd);
        }

        public double median() {
            return family.unscaled(centre);
        }
    }

    public static Givens of(List<String> params, List<Constraint> lines) {
        AffineSpace allowed = new AffineSpace(params.size());
        List<Condition> limits = new ArrayList<>();
        List<Prior> priors = new ArrayList<>();
        for (Constraint line : lines) {
            if (line.isPrior()) {
                priors.add(line.prior(params));
                continue;
            }
            for (Condition one : line.conditions(params, "a param")) {
                if (one.relation() != Condition.Relation.EQUAL) {
                    limits.add(one);
                }
                boolean possible =
                        one.relation() != Condition.Relation.EQUAL || allowed.restrict(one.factors(), one.limit());
                if (!possible
                        || (!limits.isEmpty()
                                && new Polyhedron(allowed, limits)
                                        .near(new double[params.size()])
                                        .isEmpty())) {
                    throw line.refusal("this constraint contradicts itself or those before it", "");
                }
            }
        }
        return new Givens(params, new Polyhedron(allowed, List.copyOf(limits)), List.copyOf(priors));
    }

    public AffineSpace allowed() {
        return region.space();
    }

    /** Whether they are all equalities. */
    public boolean arePlain() {
        return region.limits().isEmpty() && priors.isEmpty();
    }

    public boolean isFree(int param) {
        return Arrays.stream(allowed().directions()).anyMatch(direction -> direction[param] != 0);
    }

    public double logPrior(double[] point) {
        double sum = 0;
        for (Prior prior : priors) {
            sum += prior.logDensity(point[prior.param]);
        }
        return sum;
    }

    public Quadratic priorAround(double[] point) {
        Quadratic sum = Quadratic.zero(point.length);
        for (Prior prior : priors) {
            int j = prior.param;
            boolean log = prior.family == Family.LOGNORMAL;
            double unit = log ? point[j] : 1;
            sum.gradient()[j] +=
                    ((prior.centre - prior.family.scaled(point[j])) / (prior.sd * prior.sd) - (log ? 1 : 0)) / unit;
            sum.information()[j][j] += 1 / Math.pow(prior.sd * unit, 2);
        }
        return new Quadratic(logPrior(point), sum.gradient(), sum.information());
    }

    /** Where a search starts for a param without a value: at its prior's median, between its limits, or at a usual value. */
    public double guess(int param, double usual) {
        double low = region.end(param, -1);
        double high = region.end(param, 1);
        double inside = usual;
        if (Double.isFinite(low + high)) {
            inside = (low + high) / 2;
        } else if (usual <= low) {
            inside = low + Math.max(usual, Math.abs(low) / 2);
        } else if (usual >= high) {
            inside = high - Math.max(usual, Math.abs(high) / 2);
        }
        return priors.stream()
                .filter(prior -> prior.param == param)
                .mapToDouble(Prior::median)
                .findFirst()
                .orElse(inside);
    }

    /** Says which params lie on a limit. */
    public List<Note> notesAt(double[] point) {
        return region.binding(point).stream()
                .map(limit -> IntStream.range(0, point.length)
                        .filter(j -> limit.factors()[j] != 0 && isFree(j))
                        .mapToObj(params::get)
                        .toList())
                .filter(names -> !names.isEmpty())
                .distinct()
                .map(
                        names -> Note.warn(
                                "The estimate of " + Wording.joined(names, "and")
                                        + " lies on a limit that is `given`; the data alone would go beyond it. Check the limit, and distrust the standard error."))
                .toList();
    }

    /** Refuses {@code ranges:} for what is not a fixed param. */
    public void requireFixed(Set<String> names) {
        for (String name : names) {
            if (!params.contains(name)) {
                throw Problem.inSpec("`ranges:` names `" + name + "`, which is not a param of this system")
                        .hint(Wording.suggest(name, params, "its params are"))
                        .about("under")
                        .failure();
            } else if (isFree(params.indexOf(name))) {
                throw Problem.inSpec("`ranges:` is for fixed params, and `" + name + "` is estimated")
                        .hint("fix it with `given`, or use `parameters:`")
                        .about("under")
                        .failure();
            }
        }
    }
}
