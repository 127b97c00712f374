package org.auspex.runtime.systems.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.NonlinearLeastSquares.Solution;
import org.auspex.runtime.systems.solve.Solver;

/**
 * Finds the params and the first state whose solution lies closest to all the data. The sum of squares has many optima, so
 * rough searches start from the written values, from the regression on rates and from points scattered about those, and
 * the best is refined.
 */
public final class TrajectorySearch {
    private static final int MOST_SCATTERED = 16;

    /** Scattering stops once this many searches have ended at the best optimum. */
    private static final int CONFIRMATIONS = 4;

    /** Two sums of squares that are closer than this share belong to one optimum. */
    private static final double SAME_OPTIMUM = 1e-3;

    private static final int MOST_SEGMENT_STARTS = 80;
    private static final double[] GAP_WEIGHTS = {1, 20};

    private static final double NUDGE = 1e-4;
    private static final double ROUGH_SOLVER = 1e-6;
    private static final double FINE_SOLVER = 1e-11;
    private static final int ROUGH_EVALUATIONS = 50;
    private static final int FINE_EVALUATIONS = 500;

    /** Wild params make stiff equations, on which a rough search should not dwell. */
    private static final int ROUGH_STEPS = 500;

    private record Found(Solution solution, Shooting.Shot shot) {}

    private final Specification recipe;
    private final Shooting shooting;
    private final List<Found> found = new ArrayList<>();

    public TrajectorySearch(Specification recipe) {
        this.recipe = recipe;
        this.shooting = new Shooting(recipe);
        if (shooting.targets().size() <= shooting.unknowns()) {
            throw Problem.inData("the trajectory has " + Wording.count(shooting.unknowns(), "unknown") + ", but only "
                            + Wording.count(shooting.targets().size(), "observation"))
                    .failure();
        }
    }

    public TrajectoryFit fit() {
        List<double[]> guesses = guesses();
        for (double[] guess : guesses) {
            shoot(
                    shooting.pointAt(guess, shooting.steps()),
                    recipe.solver().rough(ROUGH_SOLVER, Solver.Adaptive.USUAL.mostSteps()));
            shootInSegments(guess);
        }
        // The stream is fixed, since a fit must not depend on the spec's seed or names.
        Seed scatter = new Seed(0).child("trajectory");
        for (int k = 0; k < MOST_SCATTERED && confirmations() < CONFIRMATIONS && shooting.free() > 0; k++) {
            double[] guess = guesses.get(k % guesses.size());
            double[] z = scatter.child(k).normals(guess.length);
            double spread = 0.5 + 1.5 * k / MOST_SCATTERED;
            shootInSegments(Statistics.tabulate(guess.length, j -> guess[j] * StrictMath.exp(spread * z[j])));
        }
        return refine(best().orElseThrow(
                        () -> failure("the trajectory blows up, or is not positive, from every start that was tried")));
    }

    private List<double[]> guesses() {
        Optional<double[]> regressed = Failure.attempt(
                () -> new Regressions(recipe).estimate().estimates().values());
        List<double[]> guesses = new ArrayList<>();
        if (recipe.hasStartingValues() || regressed.isEmpty()) {
            guesses.add(recipe.startingValues());
        }
        regressed.ifPresent(guesses::add);
        return guesses.stream().map(recipe.allowed()::coordinates).toList();
    }

    /** States are on the errors' scale, where 1 is a large change. */
    private double[] nudgesAt(double[] point) {
        return Statistics.tabulate(
                shooting.unknowns(), k -> NUDGE * (k < shooting.free() && point[k] != 0 ? Math.abs(point[k]) : 1));
    }

    private void shoot(double[] point, Solver solver) {
        Shooting.Shot whole = new Shooting.Shot(solver, shooting.steps(), 0, nudgesAt(point));
        found.add(new Found(shooting.solve(whole, point, 1e-6, ROUGH_EVALUATIONS), whole));
    }

    private void shootInSegments(double[] guess) {
        Solver solver = recipe.solver().rough(ROUGH_SOLVER, ROUGH_STEPS);
        int length = Math.max(
                2, (int) Math.ceil((double) shooting.steps() * shooting.states().size() / MOST_SEGMENT_STARTS));
        double[] point = shooting.pointAt(guess, length);
        for (int stage = 0; stage < GAP_WEIGHTS.length && !shooting.states().isEmpty(); stage++) {
            Shooting.Shot shot = new Shooting.Shot(solver, length, GAP_WEIGHTS[stage], nudgesAt(point));
            point = shooting.solve(shot, point, 1e-4, ROUGH_EVALUATIONS).point();
        }
        shoot(Arrays.copyOf(point, shooting.unknowns()), solver);
    }

    private List<Found> atBestOptimum() {
        double least =
                found.stream().mapToDouble(one -> one.solution.squares()).min().orElseThrow();
        // An exact fit leaves only the solver's error, which differs from search to search.
        double limit = least * (1 + SAME_OPTIMUM) + 1e-8 * shooting.targets().size();
        return found.stream()
                .filter(one -> Double.isFinite(least) && one.solution.squares() <= limit)
                .toList();
    }

    private int confirmations() {
        return atBestOptimum().size();
    }

    /** Of equals, the first: that nearest to what was written. */
    private Optional<Found> best() {
        return atBestOptimum().stream().findFirst();
    }

    private TrajectoryFit refine(Found rough) {
        double[] from = rough.solution.point();
        Shooting.Shot shot =
                new Shooting.Shot(recipe.solver().within(FINE_SOLVER), shooting.steps(), 0, evenNudges(rough));
        Solution best = shooting.solve(shot, from, 1e-12, FINE_EVALUATIONS);
        if (!best.converged()) {
            throw failure("the search for the trajectory did not settle");
        }
        return new TrajectoryFit(
                recipe, shooting, shooting.fire(shot, best.point()), best.point(), confirmations() > 1);
    }

    /** Nudges that each move the solution equally far, whatever the size of their unknown. */
    private double[] evenNudges(Found rough) {
        Shooting.Bundle bundle = shooting.fire(rough.shot, rough.solution.point());
        double[] steepest = new double[shooting.unknowns()];
        for (Shooting.Target target : shooting.targets()) {
            double[] slopes = bundle.slopes(target.variable(), target.step());
            Arrays.setAll(steepest, k -> Math.max(steepest[k], Math.abs(slopes[k])));
        }
        double[] relative = nudgesAt(rough.solution.point());
        return Statistics.tabulate(
                steepest.length,
                k -> Math.min(
                        NUDGE / steepest[k],
                        10 * Math.max(relative[k], rough.shot.nudges()[k])));
    }

    static Failure failure(String message) {
        return Problem.inData(message)
                .hint("give starting values, like `param a = 0.5`, fit a shorter stretch, or fix a param with `given`")
                .about("estimate")
                .failure();
    }
}
