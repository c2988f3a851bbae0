package org.topoflock.internal.cli;

import org.topoflock.internal.design.Configuration;
import org.topoflock.internal.design.Design;

/** A whole configuration. Every command reads every block, so that all find the same mistakes. */
record Study(Configuration configuration, Design design) {
  static Study read(Configuration configuration) {
    return new Study(configuration, Design.read(configuration));
  }
}
