/**
 * The method {@code pretrained}: a published network under the model contract. Start with {@link Pretrained}, then {@link PretrainedFit}.
 */
package org.auspex.runtime.methods.pretrained;
