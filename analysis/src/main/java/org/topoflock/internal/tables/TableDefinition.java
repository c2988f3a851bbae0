package org.topoflock.internal.tables;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.internal.store.parquet.ColumnType;
import org.topoflock.internal.tables.TableSchema.Column;
import org.topoflock.internal.tables.TableSchema.Field;
import org.topoflock.internal.tables.TableSchema.Prominence;
import org.topoflock.model.Parameters;

/**
 * How to make rows of one kind of result. Every row starts with the coordinates of its point, and
 * ends with the point's failed and missing runs and its notes.
 */
public final class TableDefinition<R> {
  private final String name;
  private final String title;
  private final String caption;
  private final Function<R, Point> point;
  private final List<Field> fields = new ArrayList<>();
  private final List<Function<R, @Nullable Object>> values = new ArrayList<>();
  private final List<Column> columns = new ArrayList<>();
  private final List<Function<R, String>> cells = new ArrayList<>();
  private List<Coordinate> pooled = List.of();
  private List<Coordinate> hidden = List.of();
  private Predicate<R> blank = result -> false;
  private Predicate<R> onlyStored = result -> false;
  private Function<R, List<String>> notes = result -> List.of();
  private Function<R, List<String>> paperNotes = result -> List.of();

  TableDefinition(String name, String title, String caption, Function<R, Point> point) {
    this.name = name;
    this.title = title;
    this.caption = caption;
    this.point = point;
  }

  /**
   * The table's schema. CSV and Parquet hold every coordinate, but only the varying ones are
   * displayed.
   */
  public TableSchema schema(List<Coordinate> varying) {
    List<Field> stored = new ArrayList<>();
    Coordinate.ALL.forEach(
        each -> stored.add(new Field(each.column(), ColumnType.of(each.parameter()))));
    stored.addAll(fields);
    stored.add(new Field("failed", ColumnType.LONG));
    stored.add(new Field("missing", ColumnType.LONG));
    stored.add(new Field("note", ColumnType.TEXT));
    named(varying).forEach(each -> stored.add(new Field("initial_name", ColumnType.TEXT)));
    List<Column> shown = new ArrayList<>();
    shown(varying)
        .forEach(
            c ->
                shown.add(new Column(c.column(), c.parameter().isNumber(), Prominence.COORDINATE)));
    shown.addAll(columns);
    shown.add(new Column("failed", true, Prominence.UNLESS_ALL_ZERO));
    shown.add(new Column("missing", true, Prominence.UNLESS_ALL_ZERO));
    return new TableSchema(name, title, caption, stored, shown);
  }

  public List<Row> rows(List<R> results, List<Coordinate> varying) {
    List<Row> rows = new ArrayList<>();
    IdentityHashMap<Parameters, List<@Nullable Object>> places = new IdentityHashMap<>();
    for (R result : results) {
      rows.add(
          row(
              result,
              places.computeIfAbsent(point.apply(result).parameters(), this::place),
              varying));
    }
    return rows;
  }

  private List<@Nullable Object> place(Parameters point) {
    return Coordinate.ALL.stream()
        .<@Nullable Object>map(each -> pooled.contains(each) ? null : each.stored(point))
        .toList();
  }

  private Row row(R result, List<@Nullable Object> place, List<Coordinate> varying) {
    Point at = point.apply(result);
    List<String> remarks = new ArrayList<>(at.cautions());
    if (at.isOfChildren()) {
      remarks.add("children of one state, not independent starts");
    }
    remarks.addAll(notes.apply(result));
    int onScreen = remarks.size();
    remarks.addAll(paperNotes.apply(result));
    List<@Nullable Object> stored = new ArrayList<>(place.size() + values.size() + 3);
    stored.addAll(place);
    values.forEach(value -> stored.add(value.apply(result)));
    stored.add((long) at.failed());
    stored.add((long) at.missing());
    stored.add(remarks.isEmpty() ? null : String.join("; ", remarks));
    named(varying).forEach(each -> stored.add(each.fileName(at.parameters()).orElse(null)));
    if (onlyStored.test(result) || (blank.test(result) && at.failed() + at.missing() == 0)) {
      return new Row(stored, List.of(), List.of(), 0);
    }
    List<String> text = new ArrayList<>();
    shown(varying)
        .forEach(
            each ->
                text.add(
                    each.isSetAt(at.parameters()) || !each.parameter().isNumber()
                        ? each.show(at.parameters())
                        : Digits.NOTHING));
    cells.forEach(cell -> text.add(cell.apply(result)));
    text.add(Integer.toString(at.failed()));
    text.add(Integer.toString(at.missing()));
    return new Row(stored, text, remarks, onScreen);
  }

  private static Stream<Coordinate> named(List<Coordinate> varying) {
    return varying.stream().filter(each -> !each.fileNames().isEmpty());
  }

  private Stream<Coordinate> shown(List<Coordinate> varying) {
    return varying.stream().filter(each -> !hidden.contains(each));
  }

  /**
   * Marks coordinates over which a row pools several points. They are stored as null and not
   * displayed.
   */
  TableDefinition<R> pooling(Coordinate... coordinates) {
    pooled = List.of(coordinates);
    return hiding(coordinates);
  }

  TableDefinition<R> hiding(Coordinate... coordinates) {
    hidden = List.of(coordinates);
    return this;
  }

  /** Marks rows that have no figures. They are displayed only if runs failed or are missing. */
  TableDefinition<R> blankWhen(Predicate<R> test) {
    blank = test;
    return this;
  }

  /** Marks rows that are written to CSV and Parquet but never displayed. */
  TableDefinition<R> onlyStoredWhen(Predicate<R> test) {
    onlyStored = test;
    return this;
  }

  TableDefinition<R> noting(Function<R, List<String>> remarks) {
    notes = remarks;
    return this;
  }

  /** A column that a terminal does not show, with notes that are shown only where it is. */
  TableDefinition<R> onPaperAs(
      String header, Function<R, String> cell, Function<R, List<String>> remarks) {
    paperNotes = remarks;
    return show(new Column(header, false, Prominence.ON_PAPER_WITH_NOTES), cell);
  }

  TableDefinition<R> text(String field, Function<R, String> value) {
    return store(field, ColumnType.TEXT, r -> value.apply(r).isEmpty() ? null : value.apply(r));
  }

  TableDefinition<R> whole(String field, ToLongFunction<R> value) {
    return store(field, ColumnType.LONG, value::applyAsLong);
  }

  TableDefinition<R> wholeIfAny(String field, Function<R, Optional<Integer>> value) {
    return store(field, ColumnType.LONG, r -> value.apply(r).map(Long::valueOf).orElse(null));
  }

  TableDefinition<R> flag(String field, Predicate<R> value) {
    return store(field, ColumnType.FLAG, value::test);
  }

  TableDefinition<R> real(String field, ToDoubleFunction<R> value) {
    return store(
        field,
        ColumnType.DOUBLE,
        result -> {
          double number = value.applyAsDouble(result);
          return Double.isFinite(number) ? Double.valueOf(number) : null;
        });
  }

  /** The row's main estimate, whose bounds are the fields {@code low} and {@code high}. */
  TableDefinition<R> mainEstimate(String field, Function<R, Estimate> estimate) {
    return bounded(field, "", estimate);
  }

  TableDefinition<R> estimate(String field, Function<R, Estimate> estimate) {
    return bounded(field, field + "_", estimate);
  }

  /** Shows the field that was added last, under its own name. */
  TableDefinition<R> shown() {
    Field field = fields.get(fields.size() - 1);
    Function<R, @Nullable Object> value = values.get(values.size() - 1);
    Column column =
        new Column(
            field.name().replace('_', ' '), field.type() != ColumnType.TEXT, Prominence.ALWAYS);
    return show(column, result -> readable(value.apply(result)));
  }

  TableDefinition<R> shownAs(String header, Function<R, String> cell) {
    return show(new Column(header, false, Prominence.ALWAYS), cell);
  }

  TableDefinition<R> onPaperAs(String header, Function<R, String> cell) {
    return show(new Column(header, false, Prominence.ON_PAPER), cell);
  }

  private TableDefinition<R> bounded(String field, String prefix, Function<R, Estimate> estimate) {
    return real(field, result -> estimate.apply(result).value())
        .real(prefix + "low", result -> estimate.apply(result).low())
        .real(prefix + "high", result -> estimate.apply(result).high());
  }

  private TableDefinition<R> store(
      String field, ColumnType type, Function<R, @Nullable Object> value) {
    fields.add(new Field(field, type));
    values.add(value);
    return this;
  }

  private TableDefinition<R> show(Column column, Function<R, String> cell) {
    columns.add(column);
    cells.add(cell);
    return this;
  }

  private static String readable(@Nullable Object value) {
    if (value == null) {
      return Digits.NOTHING;
    }
    return value instanceof Double number ? Digits.three(number) : value.toString();
  }
}
