package org.topoflock.model;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The hash behind run ids, noise keys and particle digests. */
final class Sha256 {
  private Sha256() {}

  static MessageDigest create() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java platform must provide SHA-256", e);
    }
  }
}
