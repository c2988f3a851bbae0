package org.topoflock.internal.store.parquet;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.apache.commons.io.output.CountingOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnReadStore;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.ParquetConfiguration;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.files.OpenFile;

/** Connects Parquet's readers and writers to the files of a store. */
public final class ParquetIo {
  private ParquetIo() {}

  /** For a writer inside {@link Folder#write}. Closing the writer leaves the stream open. */
  private static OutputFile output(OutputStream out) {
    return new OutputFile() {
      @Override
      public PositionOutputStream create(long blockSizeHint) {
        CountingOutputStream counted = new CountingOutputStream(CloseShieldOutputStream.wrap(out));
        return new DelegatingPositionOutputStream(counted) {
          @Override
          public long getPos() {
            return counted.getByteCount();
          }
        };
      }

      @Override
      public PositionOutputStream createOrOverwrite(long blockSizeHint) {
        return create(blockSizeHint);
      }

      @Override
      public boolean supportsBlockSize() {
        return false;
      }

      @Override
      public long defaultBlockSize() {
        return 0;
      }
    };
  }

  /**
   * A Parquet writer builder that needs no Hadoop settings. {@code fields} writes the fields of one
   * row.
   */
  public static <T> Writer<T> writer(
      OutputStream out, MessageType schema, BiConsumer<T, RecordConsumer> fields) {
    return new Writer<>(out, schema, fields).withConf(new PlainParquetConfiguration());
  }

  /** Writes the row groups of several files with one schema as one file. */
  public static void join(
      MessageType schema, Iterator<byte[]> files, Map<String, String> metadata, OutputStream out)
      throws IOException {
    try (ParquetFileWriter writer =
        new ParquetFileWriter(
            output(out),
            schema,
            ParquetFileWriter.Mode.CREATE,
            ParquetWriter.DEFAULT_BLOCK_SIZE,
            0,
            null,
            ParquetProperties.builder().build())) {
      writer.start();
      while (files.hasNext()) {
        try (ParquetFileReader file = reader(input(OpenFile.of(files.next())))) {
          file.appendTo(writer);
        }
      }
      writer.end(metadata);
    }
  }

  /** A reader that checks every page, and needs no Hadoop settings. */
  public static ParquetFileReader reader(InputFile file) throws IOException {
    return ParquetFileReader.open(
        file,
        ParquetReadOptions.builder(new PlainParquetConfiguration())
            .withPageChecksumVerification(true)
            .withUseHadoopVectoredIo(false)
            .build());
  }

  /** The columns of one row group, to be read one at a time. */
  public static ColumnReadStore columns(
      ParquetFileReader reader, PageReadStore group, MessageType schema) {
    return new ColumnReadStoreImpl(
        group,
        new DummyRecordConverter(schema).getRootConverter(),
        schema,
        reader.getFileMetaData().getCreatedBy());
  }

  /**
   * Wraps a file that is already open, so that replacing it on disk cannot affect a read in
   * progress.
   */
  public static InputFile input(OpenFile source) {
    return new InputFile() {
      @Override
      public long getLength() {
        return source.length();
      }

      @Override
      public SeekableInputStream newStream() {
        return seekable(source);
      }
    };
  }

  private static SeekableInputStream seekable(OpenFile source) {
    return new DelegatingSeekableInputStream(CloseShieldInputStream.wrap(source)) {
      @Override
      public long getPos() {
        return source.position();
      }

      @Override
      public void seek(long position) throws IOException {
        source.seek(position);
      }
    };
  }

  /** Parquet's builder, for {@link #writer}. */
  public static final class Writer<T> extends ParquetWriter.Builder<T, Writer<T>> {
    private final WriteSupport<T> rows;

    private Writer(OutputStream out, MessageType schema, BiConsumer<T, RecordConsumer> fields) {
      super(output(out));
      rows = new Rows<>(schema, fields);
    }

    @Override
    protected Writer<T> self() {
      return this;
    }

    @Override
    protected WriteSupport<T> getWriteSupport(ParquetConfiguration configuration) {
      return rows;
    }

    @Override
    @SuppressWarnings("deprecation") // Deprecated but abstract, so it must be overridden.
    protected WriteSupport<T> getWriteSupport(Configuration configuration) {
      return rows;
    }
  }

  private static final class Rows<T> extends WriteSupport<T> {
    private final MessageType schema;
    private final BiConsumer<T, RecordConsumer> fields;
    private @Nullable RecordConsumer consumer;

    Rows(MessageType schema, BiConsumer<T, RecordConsumer> fields) {
      this.schema = schema;
      this.fields = fields;
    }

    @Override
    public WriteContext init(ParquetConfiguration configuration) {
      return new WriteContext(schema, Map.of());
    }

    @Override
    @SuppressWarnings("deprecation") // Deprecated but abstract, so it must be overridden.
    public WriteContext init(Configuration configuration) {
      return new WriteContext(schema, Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer recordConsumer) {
      consumer = recordConsumer;
    }

    @Override
    public void write(T row) {
      RecordConsumer out = Objects.requireNonNull(consumer);
      out.startMessage();
      fields.accept(row, out);
      out.endMessage();
    }
  }
}
