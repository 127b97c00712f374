/* The bare integration loop of a Volterra ensemble, in blocks that the compiler vectorises. Prints members a second. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { LANES = 256, STEPS = 120 };
static const double H = 0.25;
static const double ESTIMATES[6] = {0.14, -0.0001, -0.0009, 0.07, 0.00002, -0.0006};
static double K[LANES], L[LANES], p[6][LANES];

#define RATE_K(k, l) ((p[0][i] + p[1][i] * (k) + p[2][i] * (l)) * (k))
#define RATE_L(k, l) ((p[3][i] + p[4][i] * (k) + p[5][i] * (l)) * (l))

static void step(void) {
    for (int i = 0; i < LANES; i++) {
        double k = K[i], l = L[i];
        double k1 = RATE_K(k, l), l1 = RATE_L(k, l);
        double k2 = RATE_K(k + H / 2 * k1, l + H / 2 * l1), l2 = RATE_L(k + H / 2 * k1, l + H / 2 * l1);
        double k3 = RATE_K(k + H / 2 * k2, l + H / 2 * l2), l3 = RATE_L(k + H / 2 * k2, l + H / 2 * l2);
        double k4 = RATE_K(k + H * k3, l + H * l3), l4 = RATE_L(k + H * k3, l + H * l3);
        K[i] = k + H / 6 * (k1 + 2 * k2 + 2 * k3 + k4);
        L[i] = l + H / 6 * (l1 + 2 * l2 + 2 * l3 + l4);
    }
}

int main(int count, char **arguments) {
    long blocks = count > 1 ? atol(arguments[1]) / LANES : 1;
    double sum = 0;
    for (int j = 0; j < 6; j++)
        for (int i = 0; i < LANES; i++) p[j][i] = ESTIMATES[j] * (1 + 1e-4 * i);
    clock_t start = clock();
    for (long block = 0; block < blocks; block++) {
        for (int i = 0; i < LANES; i++) K[i] = 300 + 1e-6 * block, L[i] = 120;
        for (int s = 0; s < STEPS; s++) step();
        sum += K[block % LANES];
    }
    printf("%.0f %g\n", blocks * LANES / ((double)(clock() - start) / CLOCKS_PER_SEC), sum);
    return 0;
}
