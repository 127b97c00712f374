/**
 * The architectures. Start with {@link NeuralNetwork}.
 */
package org.auspex.runtime.methods.pretrained.network;
