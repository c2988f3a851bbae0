package org.topoflock.internal.ensemble;

import java.io.Serializable;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.outcome.Outcome;

/** A stored run and what happened in it. */
public record RunOutcome(Run run, String engine, boolean stoppedEarly, Outcome outcome)
    implements Serializable {}
