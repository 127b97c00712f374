package org.auspex.runtime.numerics;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The name of a random stream. Streams are derived by name or number, never by order of use, so results do not depend
 * on threads or on what else is computed.
 */
public record Seed(long bits) {
    private static final long GOLDEN = 0x9e3779b97f4a7c15L;

    public Seed child(long number) {
        return new Seed(mix(mix(bits + GOLDEN) + GOLDEN * (number + 1)));
    }

    public Seed child(String name) {
        Seed seed = child(name.length());
        for (int i = 0; i < name.length(); i++) {
            seed = seed.child(name.charAt(i));
        }
        return seed;
    }

    public UniformRandomProvider generator() {
        return new XoRoShiRo128PlusPlus(mix(bits + GOLDEN), mix(bits + GOLDEN + GOLDEN));
    }

    /** The first standard normal draws of this stream. */
    public double[] normals(int count) {
        ZigguratSampler.NormalizedGaussian sampler = ZigguratSampler.NormalizedGaussian.of(generator());
        double[] draws = new double[count];
        for (int i = 0; i < count; i++) {
            draws[i] = sampler.sample();
        }
        return draws;
    }

    /** A draw of sqrt(df / chi-square), the factor that makes normal draws Student's. */
    public double studentScale(double df) {
        return Math.sqrt(df
                / AhrensDieterMarsagliaTsangGammaSampler.of(generator(), df / 2, 2)
                        .sample());
    }

    /** The SplitMix64 finaliser (Steele, Lea and Flood, 2014). */
    private static long mix(long x) {
        long z = (x ^ (x >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }

    /** One uniform draw from each of some equal parts of the unit interval, in a random order. */
    public double[] strata(int count) {
        UniformRandomProvider random = generator();
        int[] order = PermutationSampler.natural(count);
        PermutationSampler.shuffle(random, order);
        return Statistics.tabulate(count, i -> (order[i] + (random.nextInt(1 << 30) + 0.5) / (1 << 30)) / count);
    }
}
