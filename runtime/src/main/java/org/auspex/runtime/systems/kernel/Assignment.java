package org.auspex.runtime.systems.kernel;

import org.auspex.runtime.data.series.Formula;

/** Sets a register to a formula of constants, operators and slots, where a slot is another register. */
public record Assignment(int register, Formula formula) {}
