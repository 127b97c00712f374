package org.auspex.runtime.model;

import java.util.List;
import java.util.Optional;

/**
 * Something that only some models can do, such as giving values between their times. Code that needs one asks a {@link
 * Recipe} or a {@link Fitted} for it by its type, and never what kind of model it has.
 */
public interface Ability {
    /** An ability that owes nothing to the forecasts. A {@link Wrapper} changes those, so it passes on no other kind. */
    interface ApartFromForecasts extends Ability {}

    /** Either half of the model contract. */
    interface Holder {
        default List<Ability> abilities() {
            return List.of();
        }

        default <A extends Ability> Optional<A> ability(Class<A> kind) {
            return abilities().stream().filter(kind::isInstance).map(kind::cast).findFirst();
        }
    }
}
