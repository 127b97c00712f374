package org.auspex.runtime.systems.solve;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.systems.kernel.Assignment;
import org.auspex.runtime.systems.kernel.Kernel;
import org.auspex.runtime.systems.kernel.KernelCompiler;

/** Assignments in the order in which they can be computed. Those that need each other form one block. */
public record Ordering(List<List<Assignment>> blocks) {
    /** Orders the wanted registers' formulas, and all those that they read. */
    public static Ordering of(Map<Integer, Formula> formulas, List<Integer> wanted) {
        Map<Integer, Set<Integer>> needs = new TreeMap<>();
        wanted.stream()
                .flatMap(register -> needed(register, formulas).stream())
                .distinct()
                .forEach(register -> needs.put(register, needed(register, formulas)));
        // Registers in one loop need the same set, and whatever they read from outside the loop needs a smaller one.
        Map<Set<Integer>, List<Assignment>> blocks = new LinkedHashMap<>();
        needs.entrySet().stream()
                .sorted(Comparator.comparingInt(entry -> entry.getValue().size()))
                .forEach(entry -> blocks.computeIfAbsent(entry.getValue(), unused -> new ArrayList<>())
                        .add(new Assignment(entry.getKey(), Objects.requireNonNull(formulas.get(entry.getKey())))));
        return new Ordering(List.copyOf(blocks.values()));
    }

    /** A register and the computed ones that it reads, directly or not. */
    private static Set<Integer> needed(int register, Map<Integer, Formula> formulas) {
        Set<Integer> found = new TreeSet<>();
        Deque<Integer> waiting = new ArrayDeque<>(List.of(register));
        while (!waiting.isEmpty()) {
            int next = waiting.pop();
            Formula formula = formulas.get(next);
            if (formula != null && found.add(next)) {
                formula.find(Formula.Slot.class).forEach(slot -> waiting.push(slot.number()));
            }
        }
        return found;
    }

    private static boolean isSimultaneous(List<Assignment> block) {
        Assignment first = block.get(0);
        return block.size() > 1
                || first.formula().find(Formula.Slot.class).contains(new Formula.Slot(first.register()));
    }

    public List<List<Assignment>> simultaneous() {
        return blocks.stream().filter(Ordering::isSimultaneous).toList();
    }

    public List<Assignment> assignments() {
        return blocks.stream().flatMap(List::stream).toList();
    }

    /** One kernel for all the blocks, over the given number of registers. */
    public Kernel compile(int registerCount) {
        if (simultaneous().isEmpty()) {
            return KernelCompiler.compile(assignments());
        }
        List<Kernel> kernels = blocks.stream()
                .map(block ->
                        isSimultaneous(block) ? new NewtonBlock(block, registerCount) : KernelCompiler.compile(block))
                .toList();
        return (registers, lanes) -> kernels.forEach(kernel -> kernel.run(registers, lanes));
    }
}
