package org.topoflock.internal.analysis;

import java.util.stream.Collectors;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.files.Folder;

/** A folder for tables, and the scope by which they are labelled there. */
public record Destination(Scope scope, Folder folder) {
  /** The report's title. */
  String title(Store store) {
    return scope
            .study()
            .map(Scope.Study::name)
            .orElse(store.location().replaceAll("[/\\\\]+$", "").replaceAll(".*[/\\\\]", ""))
        + scope.where().texts().stream().map(text -> ", " + text).collect(Collectors.joining());
  }

  /** The text of settings.conf, around its {@code analysis} block. */
  String settings(Store store, String analysis) {
    return scope.text()
        + ("store = " + Configuration.quote(store.location()) + "\n")
        + analysis
        + scope
            .study()
            .map(study -> "configuration {\n" + study.configuration().indent(2) + "}\n")
            .orElse("");
  }
}
