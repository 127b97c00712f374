package org.auspex.compiler.check;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The key columns of an expression: it has one value for each of their keys.
 *
 * @param within where it is made from a key's own text, the key columns of that file, among which texts may be combined freely
 * @param sound false where an error has been reported, so that the columns are only a guess
 */
public record Keys(List<String> columns, List<String> within, boolean sound) {
    static final Keys NONE = of(List.of());
    static final Keys UNSOUND = new Keys(List.of(), List.of(), false);

    static Keys of(List<String> columns) {
        return new Keys(columns, List.of(), true);
    }

    /** Those of the finest of some expressions, the first of equals; unsound if none holds the columns of all. */
    static Keys joined(Collection<Typed> parts) {
        List<String> finest = List.of();
        List<String> within = List.of();
        Set<String> all = new HashSet<>();
        boolean sound = true;
        for (Typed part : parts) {
            Keys own = part.keys();
            finest = own.columns.size() > finest.size() ? own.columns : finest;
            within = own.within.size() > within.size() ? own.within : within;
            all.addAll(own.columns);
            sound &= own.sound;
        }
        if (finest.containsAll(all)) {
            return new Keys(finest, within, sound);
        }
        return new Keys(within.stream().filter(all::contains).toList(), within, sound && within.containsAll(all));
    }
}
