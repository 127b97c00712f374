package org.auspex.runtime.models.perturb;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.models.estimate.EquationFit;
import org.auspex.runtime.models.estimate.Estimates;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/** The coefficients of each member of an ensemble. */
public final class ParameterDraws {
    private final double[] centre;
    private final double[][] root;
    private final boolean pairs;
    private final Seed seed;
    private final Optional<double[][]> matched;
    private final List<Note> notes = new ArrayList<>();

    /**
     * Prepares the draws that a scheme asks for.
     *
     * @param variables the variable of each of the estimates' equations
     */
    public ParameterDraws(Estimates estimates, List<Series> variables, Scheme scheme, Seed seed) {
        this.centre = estimates.values();
        this.seed = seed.child("parameters");
        Optional<ParameterPerturbation> form = scheme.parameters();
        this.pairs = form.isPresent() && form.get().pairs();
        if (form.isEmpty()) {
            root = new double[centre.length][0];
        } else {
            List<EquationFit> chosen = IntStream.range(0, estimates.equations().size())
                    .filter(i -> form.get().selects(variables.get(i)))
                    .mapToObj(estimates.equations()::get)
                    .toList();
            root = new PerturbationShape(estimates, form.get(), chosen, notes).root();
        }
        this.matched = form.filter(ParameterPerturbation::matched).map(unused -> match(scheme.members()));
    }

    private int dimensions() {
        return root.length == 0 ? 0 : root[0].length;
    }

    /** Equation 16's matrix P: orthonormalises the draws, after a column of ones that centres them. */
    private double[][] match(int members) {
        int count = pairs ? members / 2 : members;
        int centring = pairs ? 0 : 1;
        if (count < dimensions() + centring) {
            throw Problem.inSpec("matching the moments of " + Wording.count(dimensions(), "free parameter")
                            + " needs at least " + (pairs ? 2 * dimensions() : dimensions() + 1) + " members")
                    .about("under")
                    .failure();
        }
        double[][] draws = new double[count][];
        Arrays.setAll(draws, i -> seed.child(i).normals(dimensions()));
        List<double[]> columns = new ArrayList<>(Collections.nCopies(centring, Statistics.filled(count, 1)));
        columns.addAll(Arrays.asList(Matrices.transpose(draws)));
        double[][] basis = new LeastSquares(columns.toArray(double[][]::new)).basis();
        return Matrices.scaled(
                Arrays.copyOfRange(basis, centring, basis.length), Math.sqrt((members - 1.0) / (pairs ? 2 : 1)));
    }

    public double[] coefficients(int member) {
        int draw = pairs ? member / 2 : member;
        double sign = pairs && member % 2 == 1 ? -1 : 1;
        double[] z = matched.isPresent()
                ? Statistics.tabulate(dimensions(), k -> matched.get()[k][draw])
                : seed.child(draw).normals(dimensions());
        double[] coefficients = new double[centre.length];
        for (int j = 0; j < centre.length; j++) {
            coefficients[j] = centre[j] + sign * Statistics.dot(root[j], z);
        }
        return coefficients;
    }

    public List<Note> notes() {
        return List.copyOf(notes);
    }
}
