/* A bootstrap filter of a binomial SEIR epidemic, seen through negative binomial counts. It draws as Auspex does, by inversion
 * and by the expansions of Giles (2016). Reads the counts, and prints the mean log-likelihood and the seconds of one pass. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef struct { double s, e, i, onsets; } Particle;

static uint64_t s0 = 0x9e3779b97f4a7c15, s1 = 0xbf58476d1ce4e5b9;
static double inverses[200];

static uint64_t rotated(uint64_t x, int k) { return (x << k) | (x >> (64 - k)); }

static double uniform(void) {
    uint64_t bits = rotated(s0 + s1, 17) + s0;
    s1 ^= s0;
    s0 = rotated(s0, 49) ^ s1 ^ (s1 << 21);
    s1 = rotated(s1, 28);
    return (bits >> 11) * 0x1p-53 + 0x1p-54;
}

/* Marsaglia's polar method, which keeps its second value. */
static double normal(void) {
    static double spare;
    static int held;
    if ((held = !held) == 0) return spare;
    double u, v, r;
    do u = 2 * uniform() - 1, v = 2 * uniform() - 1; while ((r = u * u + v * v) >= 1);
    r = sqrt(-2 * log(r) / r);
    spare = v * r;
    return u * r;
}

static double binomial(double n, double p) {
    double q = 1 - p, variance = n * p * q;
    if (variance > 10) {
        double w = normal(), sd = sqrt(variance);
        return fmax(0, fmin(n, floor(n * p + sd * w + (2 + 2 * p + (q - p) * w * w) / 6 + w * (14 * p * q - 2 - (1 + 2 * p * q) * w * w) / (72 * sd))));
    }
    double u = uniform();
    if (u <= 1 - n * p) return 0;
    int count = 0;
    double odds = p / q, mass = exp(n * log(q));
    for (double left = u - mass; left > 0 && count < n && count < 200; left -= mass) {
        mass *= (n - count) * odds * inverses[count];
        count++;
    }
    return count;
}

static double pass(const double *cases, int days, int count, Particle *now, Particle *next, double *weights) {
    const double size = 10;
    double sum = 0;
    for (int k = 0; k < count; k++) now[k] = (Particle){99960, 20, 20, 0};
    for (int day = 0; day < days; day++) {
        double y = cases[day], top = -INFINITY, total = 0;
        double constant = lgamma(y + size) - lgamma(size) - lgamma(y + 1);
        for (int k = 0; k < count; k++) {
            Particle *p = &now[k];
            double infections = binomial(p->s, 1 - exp(-0.5 * p->i / 1e5)), onsets = binomial(p->e, 0.25), recoveries = binomial(p->i, 0.2);
            *p = (Particle){p->s - infections, p->e + infections - onsets, p->i + onsets - recoveries, onsets};
            double ratio = (0.4 * onsets + 0.1) / size;
            weights[k] = constant + y * log(ratio) - (y + size) * log(1 + ratio);
            if (weights[k] > top) top = weights[k];
        }
        for (int k = 0; k < count; k++) total += weights[k] = exp(weights[k] - top);
        sum += top + log(total / count);
        double reached = weights[0], offset = uniform(), gap = total / count;
        for (int k = 0, parent = 0; k < count; k++) {
            while (reached < (k + offset) * gap && parent < count - 1) reached += weights[++parent];
            next[k] = now[parent];
        }
        Particle *swap = now;
        now = next, next = swap;
    }
    return sum;
}

int main(int arguments, char **argument) {
    int count = arguments > 1 ? atoi(argument[1]) : 1000, passes = 10, days = 0;
    static double cases[10000];
    while (scanf("%lf", &cases[days]) == 1) days++;
    for (int k = 0; k < 200; k++) inverses[k] = 1.0 / (k + 1);
    Particle *now = malloc(count * sizeof *now), *next = malloc(count * sizeof *next);
    double *weights = malloc(count * sizeof *weights), sum = 0;
    clock_t start = clock();
    for (int k = 0; k < passes; k++) sum += pass(cases, days, count, now, next, weights);
    printf("%f %f\n", sum / passes, (double)(clock() - start) / CLOCKS_PER_SEC / passes);
}
