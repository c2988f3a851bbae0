package org.topoflock.internal.tables;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row under a {@link Heading}.
 *
 * @param values one for each field; null where undefined
 * @param cells one for each shown column; none if people are only told its last note
 */
public record Row(List<@Nullable Object> values, List<String> cells, List<String> notes)
    implements Serializable {}
