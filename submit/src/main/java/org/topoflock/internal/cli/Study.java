package org.topoflock.internal.cli;

import org.topoflock.internal.design.Configuration;
import org.topoflock.internal.design.Design;
import org.topoflock.internal.sweep.CheckpointSettings;

/** A whole configuration. Every command reads every block, so that all find the same mistakes. */
record Study(Configuration configuration, Design design, CheckpointSettings checkpoint) {
  static Study read(Configuration configuration) {
    return new Study(configuration, Design.read(configuration), CheckpointSettings.read(configuration.root().section("checkpoint")));
  }
}
