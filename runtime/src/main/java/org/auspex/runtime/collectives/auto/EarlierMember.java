package org.auspex.runtime.collectives.auto;

import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.model.Draws;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.Wrapper;

/** A member of the first two editions of {@code auto}, whose paths lack the errors that its marginals leave out. */
final class EarlierMember extends Wrapper {
    EarlierMember(Recipe member) {
        super(member);
    }

    @Override
    protected Request inward(Request request) {
        return request.drawing(request.draws().sharing(Draws.Sharing.NONE));
    }

    @Override
    protected Fitted wrap(Fitted fitted) {
        return new Wrapped(fitted, Facts.titled(""));
    }
}
