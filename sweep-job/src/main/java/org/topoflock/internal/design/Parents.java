package org.topoflock.internal.design;

import org.topoflock.internal.input.BadInputException;

/** The runs that children may go on from. Both methods refuse by a {@link BadInputException}. */
public interface Parents {
  Parents NONE =
      id -> {
        throw new BadInputException("this command reads no store, and so finds no parent");
      };

  /** The one run whose id starts like this. */
  Run find(String id);

  /** Checks that the state of a run that was found can be had at the step nearest to a time. */
  default void requireStateAt(Run parent, double time) {}
}
