package org.auspex.runtime.methods.regression;

import java.util.List;
import org.auspex.runtime.data.value.Value;

/** How the chances of some classes follow from coefficients and a row of terms. Classes are numbered from 0. */
public sealed interface ClassLikelihood extends Value permits OrderedClasses, UnorderedClasses {

    /** The option that asks for it. */
    String word();

    String form();

    /** {@code columns} begin with the constant, as every row does. */
    List<String> names(List<String> classes, List<Column> columns);

    List<String> equations(String label, List<String> classes, List<Column> columns, double[] coefficients);

    /** Where the search begins, given how often each class occurs. */
    double[] start(double[] counts, int columns);

    /** The coefficients of rows x that do what some others do for the rows x F, where F keeps the constant first and at 1. */
    double[] restated(double[] coefficients, double[][] factor, int classes);

    double[] chances(double[] coefficients, double[] row, int classes);

    /** Adds one row's part to the gradient of the log-likelihood, and to the negative of its Hessian. */
    void accumulate(
            double[] coefficients, double[] row, int classes, int observed, double[] gradient, double[][] information);
}
