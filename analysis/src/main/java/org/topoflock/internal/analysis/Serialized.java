package org.topoflock.internal.analysis;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.apache.commons.lang3.SerializationUtils;

/**
 * A value held in serialized form. Spark repeatedly estimates the size of cached objects, which is
 * slow for anything but a byte array.
 */
final class Serialized<T extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1;

  private final byte[] bytes;

  Serialized(T value) {
    bytes = SerializationUtils.serialize(value);
  }

  /**
   * Deserializes the value. SerializationUtils cannot, since on an executor its class loader does
   * not see our classes.
   */
  @SuppressWarnings("unchecked") // The constructor wrote a T.
  T value() {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (T) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("A packed value cannot be read back", e);
    }
  }
}
