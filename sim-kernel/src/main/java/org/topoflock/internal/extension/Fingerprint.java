package org.topoflock.internal.extension;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URL;
import java.net.URLConnection;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

/**
 * A digest of what a user's class computes: its bytecode, that of the user's classes that it names,
 * and the data files in their jars. Comments, layout and the date of a jar do not enter it.
 */
final class Fingerprint {
  private static final String BUILT_IN = "org.topoflock.internal.observables";
  private static final String OWN = pathOf(Fingerprint.class);
  private static final int VERSION_OFFSET = 4;
  private static final int CLASS_CONSTANT = 7;
  private static final int STRING_CONSTANT = 8;

  private static final ClassValue<String> KNOWN =
      new ClassValue<>() {
        @Override
        protected String computeValue(Class<?> type) {
          try {
            return new Fingerprint(type).digest();
          } catch (IOException e) {
            throw new UncheckedIOException("Cannot read the class " + type.getName(), e);
          }
        }
      };

  private final ClassLoader loader;
  private final String root;
  private final Map<String, UUID> parts = new TreeMap<>();
  private final Set<String> jars = new HashSet<>();

  private Fingerprint(Class<?> type) {
    loader = type.getClassLoader();
    root = pathOf(type);
  }

  /** Twelve hexadecimal digits; none for a built-in class, whose values no release changes. */
  static String of(Class<?> type) {
    return isBuiltIn(type) ? "" : KNOWN.get(type);
  }

  static boolean isBuiltIn(Class<?> type) {
    return type.getPackageName().equals(BUILT_IN);
  }

  private String digest() throws IOException {
    addClass(root);
    return ofText(parts.toString());
  }

  static String ofText(String text) {
    UUID all = UUID.nameUUIDFromBytes(text.getBytes(UTF_8));
    return all.toString().replace("-", "").substring(0, 12);
  }

  private void addClass(String path) throws IOException {
    URLConnection connection = Objects.requireNonNull(loader.getResource(path)).openConnection();
    // Java's cache would answer for a jar that has since been built again.
    connection.setUseCaches(false);
    byte[] bytecode;
    try (InputStream in = connection.getInputStream()) {
      bytecode = withoutDebugInformation(in.readAllBytes());
      if (connection instanceof JarURLConnection jar && jars.add(homeOf(path))) {
        addData(jar.getJarFile());
      }
    }
    parts.put(path, UUID.nameUUIDFromBytes(bytecode));

    ClassReader constants = new ClassReader(bytecode);
    char[] buffer = new char[constants.getMaxStringLength()];
    for (int i = 1; i < constants.getItemCount(); i++) {
      int at = constants.getItem(i);
      int kind = at == 0 ? 0 : constants.readByte(at - 1);
      // A string may name a class for reflection.
      if (kind == CLASS_CONSTANT || kind == STRING_CONSTANT) {
        String named = constants.readUTF8(at, buffer).replace('.', '/') + ".class";
        if (!parts.containsKey(named) && isUsers(named)) {
          addClass(named);
        }
      }
    }
  }

  private void addData(JarFile jar) throws IOException {
    for (JarEntry entry : Collections.list(jar.entries())) {
      if (!entry.getName().matches("META-INF/.*|.*(/|\\.class|\\.java)")) {
        try (InputStream in = jar.getInputStream(entry)) {
          parts.put(entry.getName(), UUID.nameUUIDFromBytes(in.readAllBytes()));
        }
      }
    }
  }

  /**
   * Java's classes, Spark's libraries and ours differ between machines and releases. An executor
   * may have our jar on the same loader as the user's.
   */
  private boolean isUsers(String path) {
    return path.matches("[\\p{javaJavaIdentifierPart}/]+\\.class")
        && !path.startsWith("org/topoflock/")
        && loader.getResource(path) != null
        && (homeOf(path).equals(homeOf(root))
            || (ClassLoader.getSystemResource(path) == null && !homeOf(path).equals(homeOf(OWN))));
  }

  /** The jar or folder that a class comes from. */
  private String homeOf(String path) {
    URL found = Objects.requireNonNull(loader.getResource(path));
    return found.toString().replaceFirst("(/[^/]+){" + path.split("/", -1).length + "}$", "");
  }

  private static String pathOf(Class<?> type) {
    return type.getName().replace('.', '/') + ".class";
  }

  private static byte[] withoutDebugInformation(byte[] classFile) {
    // ASM refuses a version that is newer than itself, and the version changes no result.
    ByteBuffer.wrap(classFile).putInt(VERSION_OFFSET, Opcodes.V17);
    ClassWriter writer = new ClassWriter(0);
    new ClassReader(classFile).accept(writer, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    return writer.toByteArray();
  }
}
