package org.topoflock.internal.store.runs;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridDecoder;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.topoflock.internal.store.files.OpenFile;
import org.topoflock.internal.store.files.StoreException;

/**
 * Reads columns of numbers that are stored plainly and uncompressed, as this program writes them.
 * The library's reader parses the footer again and takes a dozen calls for each value, which was
 * half the time of an analysis. It still reads every file that this class declines.
 */
final class PlainColumns {
  private final byte[] bytes;
  private final long start;
  private final int rows;

  private PlainColumns(byte[] bytes, long start, int rows) {
    this.bytes = bytes;
    this.start = start;
    this.rows = rows;
  }

  /**
   * The named columns of a file with one row group, with NaN for null. Empty if the file is laid
   * out otherwise, or if anything in it is amiss.
   */
  public static Optional<Map<String, double[]>> read(
      OpenFile file, FileMetaData footer, Set<String> names) {
    if (footer.getRow_groupsSize() != 1) {
      return Optional.empty();
    }
    RowGroup group = footer.getRow_groups().get(0);
    List<ColumnMetaData> chunks =
        group.getColumns().stream()
            .map(ColumnChunk::getMeta_data)
            .filter(chunk -> names.contains(chunk.getPath_in_schema().get(0)))
            .toList();
    Set<String> optional =
        footer.getSchema().stream()
            .filter(field -> field.getRepetition_type() != FieldRepetitionType.REQUIRED)
            .map(SchemaElement::getName)
            .collect(Collectors.toSet());
    try {
      ColumnMetaData last = chunks.get(chunks.size() - 1);
      long start = chunks.get(0).getData_page_offset();
      long end = last.getData_page_offset() + last.getTotal_compressed_size();
      require(
          end <= file.length()
              && group.getNum_rows() <= file.length()
              && chunks.size() == names.size());
      byte[] bytes = new byte[Math.toIntExact(end - start)];
      file.seek(start);
      file.readNBytes(bytes, 0, bytes.length);
      PlainColumns columns = new PlainColumns(bytes, start, Math.toIntExact(group.getNum_rows()));
      Map<String, double[]> values = new HashMap<>();
      for (ColumnMetaData chunk : chunks) {
        String name = chunk.getPath_in_schema().get(0);
        values.put(name, columns.decode(chunk, optional.contains(name)));
      }
      return Optional.of(values);
    } catch (StoreException e) {
      throw e;
    } catch (IOException | RuntimeException leftToTheLibrary) {
      return Optional.empty();
    }
  }

  /** Decodes a column chunk, which must consist of a single page. */
  private double[] decode(ColumnMetaData chunk, boolean optional) throws IOException {
    InputStream in = streamFrom(bytes, Math.toIntExact(chunk.getData_page_offset() - start));
    PageHeader header = Util.readPageHeader(in);
    require(
        chunk.getCodec() == CompressionCodec.UNCOMPRESSED
            && header.getType() == PageType.DATA_PAGE
            && header.getData_page_header().getEncoding() == Encoding.PLAIN
            && header.getData_page_header().getNum_values() == rows);
    ByteBuffer page =
        ByteBuffer.wrap(bytes, bytes.length - in.available(), header.getCompressed_page_size())
            .order(ByteOrder.LITTLE_ENDIAN);
    CRC32 checksum = new CRC32();
    checksum.update(page.duplicate());
    require(header.isSetCrc() && header.getCrc() == (int) checksum.getValue());
    double[] values = new double[rows];
    if (chunk.getType() == Type.DOUBLE && !optional) {
      require(page.remaining() == rows * Double.BYTES);
      page.asDoubleBuffer().get(values);
      return values;
    }
    require(chunk.getType() == Type.INT32);
    RunLengthBitPackingHybridDecoder defined = null;
    if (optional) {
      int length = page.getInt();
      defined = new RunLengthBitPackingHybridDecoder(1, streamFrom(bytes, page.position()));
      page.position(page.position() + length);
    }
    for (int row = 0; row < rows; row++) {
      values[row] = defined == null || defined.readInt() == 1 ? page.getInt() : Double.NaN;
    }
    require(!page.hasRemaining());
    return values;
  }

  /**
   * A stream that is fast for Thrift's one-byte reads, for which the JDK's takes a lock and copies
   * an array.
   */
  public static InputStream streamFrom(byte[] bytes, int offset) {
    return new ByteArrayInputStream(bytes, offset, bytes.length - offset) {
      @Override
      @SuppressWarnings("UnsynchronizedOverridesSynchronized") // One thread reads it.
      public int read(byte[] into, int at, int most) {
        if (most != 1 || pos >= count) {
          return super.read(into, at, most);
        }
        into[at] = buf[pos++];
        return 1;
      }
    };
  }

  private static void require(boolean condition) throws IOException {
    if (!condition) {
      throw new IOException("The page is not a plain one");
    }
  }
}
