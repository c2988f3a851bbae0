package org.topoflock.internal.design;

import java.util.Map;
import org.topoflock.internal.input.Origin;

/** A case or a row of a points table: settings that take the place of the top level's. */
record Overlay(Origin origin, Map<String, Setting> settings) {}
