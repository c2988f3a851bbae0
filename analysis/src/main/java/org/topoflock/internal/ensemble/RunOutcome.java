package org.topoflock.internal.ensemble;

import java.io.Serializable;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.simulation.Arithmetic;

/** A stored run and what happened in it. */
public record RunOutcome(
    Run run,
    String engine,
    Arithmetic arithmetic,
    boolean stoppedEarly,
    String breakdown,
    Outcome outcome)
    implements Serializable {}
