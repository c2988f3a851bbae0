package org.topoflock.internal.analysis;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.apache.commons.lang3.SerializationUtils;

/**
 * A value as bytes. Spark keeps measuring the objects that it holds, which is slow for all else.
 */
final class Packed<T extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1;

  private final byte[] bytes;

  Packed(T value) {
    bytes = SerializationUtils.serialize(value);
  }

  /** Not through the library, whose class loader cannot see this program on an executor. */
  @SuppressWarnings("unchecked") // The constructor wrote a T.
  T unpack() {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (T) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("A packed value cannot be read back", e);
    }
  }
}
