package org.auspex.runtime.perturbation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.inference.likelihood.Polyhedron;
import org.auspex.runtime.model.Draws;
import org.auspex.runtime.model.estimate.EquationFit;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.scheme.ParameterPerturbation;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Workers;

/** The coefficients of each member of an ensemble. */
public final class ParameterDraws {
    private static final int MOST_ATTEMPTS = 1000;

    private final double[] centre;
    private final boolean pairs;
    private final int members;
    private final Seed seed;
    private final Seed rangeSeed;
    private final Map<Integer, double[]> ranges = new TreeMap<>();
    private final List<Note> notes = new ArrayList<>();
    private List<double[]> replicates = List.of();
    private double[][] root;

    /** The normal draws by dimension, then member, if they are joint ones. */
    private Optional<double[][]> joint = Optional.empty();

    private Optional<Polyhedron> region = Optional.empty();

    /**
     * Prepares the draws that a scheme asks for.
     *
     * @param variables the variable of each of the estimates' equations
     * @param refit empty for a model that cannot be bootstrapped
     */
    public ParameterDraws(
            Estimates estimates,
            List<Series> variables,
            Optional<Bootstrap.Refit> refit,
            Scheme scheme,
            Seed seed,
            Workers workers) {
        this.centre = estimates.values().clone();
        this.members = scheme.members();
        this.seed = seed.child("parameters");
        this.rangeSeed = seed.child("ranges");
        this.pairs = scheme.parameters().filter(ParameterPerturbation::pairs).isPresent();
        this.root = new double[centre.length][0];
        scheme.ranges().forEach((name, ends) -> ranges.put(estimates.names().indexOf(name), ends));
        if (scheme.parameters().isEmpty()) {
            return;
        }
        ParameterPerturbation form = scheme.parameters().get();
        if (form.replicates() > 0) {
            replicates = Bootstrap.replicates(
                    estimates,
                    refit.orElseThrow(() -> Problem.inSpec("`bootstrap` needs a model that is estimated by regression")
                            .hint("use `parameters: normal`")
                            .about("under")
                            .failure()),
                    Math.min(form.replicates(), scheme.members()),
                    this.seed,
                    workers);
            return;
        }
        List<EquationFit> chosen = IntStream.range(0, estimates.equations().size())
                .filter(i -> form.selects(variables.get(i)))
                .mapToObj(estimates.equations()::get)
                .toList();
        root = new PerturbationShape(estimates, form, chosen, notes).root();
        if (form.matched() && dimensions() > 0) {
            match();
        }
    }

    private int dimensions() {
        return root.length == 0 ? 0 : root[0].length;
    }

    /** Equation 16. A first pass finds the draws' sample mean m and covariance C C'; C^-1 (z - m) then stands for z. */
    private void match() {
        int count = pairs ? members / 2 : members;
        int size = dimensions();
        if (count < size + (pairs ? 0 : 1)) {
            throw Problem.inSpec("matching the moments of " + Wording.count(size, "free parameter") + " needs at least "
                            + (pairs ? 2 * size : size + 1) + " members")
                    .about("under")
                    .failure();
        }
        double[] mean = new double[size];
        double[][] products = new double[size][size];
        for (int draw = 0; draw < count; draw++) {
            double[] z = seed.child(draw).normals(size);
            for (int a = 0; a < size; a++) {
                mean[a] += pairs ? 0 : z[a] / count;
                for (int b = 0; b < size; b++) {
                    products[a][b] += z[a] * z[b];
                }
            }
        }
        double[][] covariance = new double[size][];
        Arrays.setAll(
                covariance,
                a -> Statistics.tabulate(
                        size, b -> (products[a][b] - mean[a] * mean[b] * count) * (pairs ? 2 : 1) / (members - 1)));
        root = Matrices.times(root, Matrices.transpose(Matrices.root(Matrices.inverseOfPositive(covariance))));
        Arrays.setAll(centre, j -> centre[j] - Statistics.dot(root[j], mean));
    }

    /** Where the draws go with those of other keys or models, they follow the {@link Estimates#influences} of some past times. */
    public ParameterDraws joined(Draws draws, Supplier<SortedMap<Long, double[]>> influences) {
        SortedMap<Long, double[]> all = (draws.joint().isPresent() || draws.sharing() == Draws.Sharing.AMONG_MODELS)
                        && dimensions() > 0
                        && !pairs
                ? influences.get()
                : new TreeMap<>();
        if (!all.isEmpty()) {
            int early = Math.max(0, all.size() - PanelDraws.LONGEST);
            joint = Optional.of(PanelDraws.normals(
                    PanelDraws.standardised(root, all.values().stream().skip(early)),
                    all.keySet().stream().skip(early).mapToLong(time -> time).toArray(),
                    "coefficients",
                    draws,
                    draws.joint().orElse(Math.min(members, Members.KEPT))));
        }
        return this;
    }

    /** Draws that break some limits are made again. */
    public ParameterDraws within(Polyhedron limits) {
        region = Optional.of(limits).filter(own -> !own.limits().isEmpty());
        return this;
    }

    public double[] coefficients(int member) {
        double[] coefficients = drawn(member, seed);
        for (int attempt = 0;
                attempt < MOST_ATTEMPTS
                        && region.isPresent()
                        && replicates.isEmpty()
                        && !region.get().contains(coefficients);
                attempt++) {
            coefficients = attempt + 1 < MOST_ATTEMPTS
                    ? drawn(member, seed.child("again").child(attempt))
                    : centre.clone();
        }
        if (!ranges.isEmpty()) {
            double[] all = coefficients;
            UniformRandomProvider random = rangeSeed.child(member).generator();
            ranges.forEach((j, ends) -> all[j] = ends[0] + random.nextDouble() * (ends[1] - ends[0]));
        }
        return coefficients;
    }

    private double[] drawn(int member, Seed stream) {
        double[] coefficients = (replicates.isEmpty() ? centre : replicates.get(member % replicates.size())).clone();
        if (dimensions() > 0) {
            double sign = pairs && member % 2 == 1 ? -1 : 1;
            int draw = pairs ? member / 2 : member;
            double[] z = joint.isPresent() && stream.equals(seed) && member < joint.get()[0].length
                    ? Statistics.tabulate(dimensions(), k -> joint.get()[k][member])
                    : stream.child(draw).normals(dimensions());
            for (int j = 0; j < centre.length; j++) {
                coefficients[j] += sign * Statistics.dot(root[j], z);
            }
        }
        return coefficients;
    }

    public List<Note> notes() {
        return List.copyOf(notes);
    }
}
