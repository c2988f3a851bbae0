package org.topoflock.internal.tables;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row under a {@link TableSchema}.
 *
 * @param values one for each field; null where undefined
 * @param cells one for each shown column; empty if the row is hidden
 * @param notesOnScreen how many of the notes, from the first, a terminal shows
 */
public record Row(
    List<@Nullable Object> values, List<String> cells, List<String> notes, int notesOnScreen)
    implements Serializable {
  List<String> notes(boolean all) {
    return all ? notes : notes.subList(0, notesOnScreen);
  }
}
