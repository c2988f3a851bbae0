package org.topoflock.internal.input;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
  private static final int MEBIBYTE = 1 << 20;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "windows-1252"})
  void aShortFileReadsInEachEncoding(String charset) throws IOException {
    String text = "winding = –2\nN = “1\u00a0500”";
    assertThat(read(text.getBytes(charset))).isEqualTo(text);
    if (charset.startsWith("UTF")) {
      assertThat(read(("\uFEFF" + text).getBytes(charset)).strip()).isEqualTo(text);
    }
  }

  /** ICU's best match for these is Latin-1. */
  @ParameterizedTest
  @ValueSource(ints = {1, 1000})
  void oneGreekKeyBelowEnglishCommentsIsUtf8(int comments) throws IOException {
    String text =
        "# The question is whether the mills that are in the box at the start are stable.\n"
                .repeat(comments)
            + "κ = 5";
    assertThat(read(text.getBytes(UTF_8))).isEqualTo(text);
  }

  @Test
  void everyLineEndIsALineFeed() throws IOException {
    assertThat(read("a\r\nb\rc\u0085d\u2028e\u2029f\n\032".getBytes(UTF_8)).strip())
        .isEqualTo("a\nb\nc\nd\ne\nf");
  }

  /** As PowerShell's >> leaves it. */
  @Test
  void utf16AppendedToUtf8IsRefusedAtItsLine() throws IOException {
    Path file = Files.writeString(folder.resolve("a"), "particles = 1000\r\nduration = 1000\r\n");
    Files.writeString(file, "kappa = 5\r\n", UTF_16LE, StandardOpenOption.APPEND);
    assertThatIOException()
        .isThrownBy(() -> TextFile.read(file, MEBIBYTE))
        .withMessageStartingWith("is not plain text in one encoding: line 3 ");
  }

  /** As PowerShell's Add-Content leaves it. */
  @Test
  void aCodePageMayFollowTheMarkOfUtf8() throws IOException {
    Path file = Files.writeString(folder.resolve("a"), "\uFEFFN = 10\n");
    Files.write(file, "# été".getBytes("windows-1252"), StandardOpenOption.APPEND);
    assertThat(TextFile.read(file, MEBIBYTE)).isEqualTo("N = 10\n# été");
  }

  @Test
  void aFileMayReachItsLimit() throws IOException {
    assertThat(read("#\n".repeat(MEBIBYTE / 2).getBytes(UTF_8))).hasSize(MEBIBYTE);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void anEndlessPipeStopsAtTheLimit() throws IOException, InterruptedException {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    Process yes =
        new ProcessBuilder("sh", "-c", "exec yes > pipe").directory(folder.toFile()).start();
    try {
      assertThatIOException()
          .isThrownBy(() -> TextFile.read(pipe, MEBIBYTE))
          .withMessage("is larger than the limit of 1 MiB");
    } finally {
      yes.destroy();
    }
  }

  private String read(byte[] bytes) throws IOException {
    return TextFile.read(Files.write(folder.resolve("a"), bytes), MEBIBYTE);
  }
}
