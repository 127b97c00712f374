package org.auspex.runtime.statespace.arma;

import java.util.Arrays;
import org.auspex.runtime.numerics.Polynomials;
import org.auspex.runtime.numerics.Statistics;

/**
 * A stationary process ar(B) x = ma(B) e with unit innovation variance. Its polynomials are overwritten for each trial
 * point, so that nothing is allocated while a likelihood is maximised.
 */
public final class ArmaProcess {
    private final double[] ar;
    private final double[] ma;
    private final double[] partials;
    private final double[] working;
    private final double[] pureAr;
    private final double[] covariances;
    private final int[] arLags;
    private final int[] maLags;
    private final double[] maCovariances;
    private int arLagCount;

    /** The polynomial of {@link #pureAr}. A search often moves the moving average alone. */
    private final double[] preparedAr;

    public ArmaProcess(int arDegree, int maDegree) {
        ar = new double[arDegree + 1];
        ma = new double[maDegree + 1];
        partials = new double[arDegree];
        working = new double[arDegree];
        arLags = new int[arDegree];
        maLags = new int[ma.length];
        maCovariances = new double[ma.length];
        preparedAr = Statistics.filled(ar.length, Double.NaN);
        covariances = new double[dimension() + 1];
        pureAr = new double[covariances.length + maDegree];
    }

    /** The autoregressive polynomial, to be filled in before {@link #prepare}. */
    public double[] ar() {
        return ar;
    }

    public double[] ma() {
        return ma;
    }

    /** The length of the state, which holds the present value and its forecasts. */
    public int dimension() {
        return Math.max(ar.length - 1, ma.length);
    }

    /** Lags 0 to {@link #dimension}. */
    double[] covariances() {
        return covariances;
    }

    /** The lags at which the autoregressive polynomial is not zero; a seasonal one has few. */
    int[] arLags() {
        return arLags;
    }

    int arLagCount() {
        return arLagCount;
    }

    /** Continues a sequence of forecasts or covariances to position {@code at} by the autoregression. */
    double continued(double[] sequence, int at) {
        double value = 0;
        for (int k = 0; k < arLagCount; k++) {
            value -= ar[arLags[k]] * sequence[at - arLags[k]];
        }
        return value;
    }

    /**
     * Computes the autocovariances in O(r²): those of the pure autoregression from its partial autocorrelations, filtered
     * by the autocovariances of the moving average.
     *
     * @return false if the process is not stationary
     */
    public boolean prepare() {
        if (!Arrays.equals(ar, preparedAr) && !prepareAutoregression()) {
            return false;
        }
        coverMovingAverage();
        Arrays.fill(covariances, 0);
        for (int shift = 0; shift < ma.length; shift++) {
            double weight = maCovariances[shift] * (shift == 0 ? 0.5 : 1);
            if (weight != 0) {
                addShifted(weight, shift);
            }
        }
        return covariances[0] > 0;
    }

    /** A seasonal polynomial has few terms, so only their pairs are multiplied. */
    private void coverMovingAverage() {
        Arrays.fill(maCovariances, 0);
        int terms = 0;
        for (int lag = 0; lag < ma.length; lag++) {
            if (ma[lag] != 0) {
                maLags[terms++] = lag;
                for (int k = 0; k < terms; k++) {
                    maCovariances[lag - maLags[k]] += ma[lag] * ma[maLags[k]];
                }
            }
        }
    }

    private void addShifted(double weight, int shift) {
        for (int lag = 0; lag < shift; lag++) {
            covariances[lag] += weight * (pureAr[lag + shift] + pureAr[shift - lag]);
        }
        for (int lag = shift; lag < covariances.length; lag++) {
            covariances[lag] += weight * (pureAr[lag + shift] + pureAr[lag - shift]);
        }
    }

    private boolean prepareAutoregression() {
        preparedAr[0] = Double.NaN;
        arLagCount = 0;
        for (int i = 0; i < partials.length; i++) {
            partials[i] = -ar[i + 1];
            if (partials[i] != 0) {
                arLags[arLagCount++] = i + 1;
            }
        }
        if (!Polynomials.toPartials(partials, 0, partials.length)) {
            return false;
        }
        pureAutoregression();
        System.arraycopy(ar, 0, preparedAr, 0, ar.length);
        return true;
    }

    private void pureAutoregression() {
        double variance = 1;
        for (double partial : partials) {
            variance /= 1 - partial * partial;
        }
        pureAr[0] = variance;
        for (int k = 0; k < partials.length; k++) {
            double partial = partials[k];
            double value = partial * variance;
            for (int i = 0; i < k; i++) {
                value += working[i] * pureAr[k - i];
            }
            pureAr[k + 1] = value;
            for (int i = 0, j = k - 1; partial != 0 && i <= j; i++, j--) {
                double low = working[i];
                double high = working[j];
                working[i] = low - partial * high;
                working[j] = high - partial * low;
            }
            working[k] = partial;
            variance *= 1 - partial * partial;
        }
        for (int lag = partials.length + 1; lag < pureAr.length; lag++) {
            pureAr[lag] = continued(pureAr, lag);
        }
    }
}
