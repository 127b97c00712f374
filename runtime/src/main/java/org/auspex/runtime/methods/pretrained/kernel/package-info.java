/**
 * The arithmetic of transformers, in single precision. Every sum has one order, so the results are the same at any vector width and on any number of threads. Start with {@link Activations}, then {@link Products}.
 */
package org.auspex.runtime.methods.pretrained.kernel;
