package org.topoflock.internal.view.picture;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.topoflock.internal.view.History;
import org.topoflock.internal.view.Medium;
import org.topoflock.internal.view.Scene;
import org.topoflock.internal.view.Slice;

/** A GIF of one {@link Slide} for each moment, which rests on the last and then starts again. */
public final class Film implements Medium {

  private static final int CENTISECONDS_A_FRAME = 10;
  private static final int CENTISECONDS_AT_THE_END = 150;

  private final History history;
  private final int pixelsWide;
  private final SlicePlot plot;
  private final Palette palette;
  private final ImageWriter writer = ImageIO.getImageWritersByFormatName("gif").next();
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final ImageOutputStream stream = new MemoryCacheImageOutputStream(bytes);
  private byte[] shown = {};
  private int left;

  public Film(History history, Slice slice, int moments, int pixelsWide) throws IOException {
    this.history = history;
    this.pixelsWide = pixelsWide;
    palette = new Palette(slice.quantity(), history);
    plot = new SlicePlot(history.box(), slice, palette::banded);
    left = moments;
    writer.setOutput(stream);
    writer.prepareWriteSequence(null);
  }

  @Override
  public void add(Scene scene) {
    IIOMetadataNode timing = timing(--left == 0 ? CENTISECONDS_AT_THE_END : CENTISECONDS_A_FRAME);
    List<IIOMetadataNode> nodes = shown.length == 0 ? List.of(timing, loop()) : List.of(timing);
    BufferedImage frame = changes(Slide.draw(history, plot, scene, pixelsWide));
    // The default is to interlace, which makes the file larger.
    ImageWriteParam plain = writer.getDefaultWriteParam();
    plain.setProgressiveMode(ImageWriteParam.MODE_DISABLED);
    try {
      writer.writeToSequence(new IIOImage(frame, null, Metadata.of(writer, frame, nodes)), plain);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void writeTo(OutputStream out) throws IOException {
    writer.endWriteSequence();
    stream.close();
    bytes.writeTo(out);
  }

  /** The picture in the palette, and transparent wherever it is as the last, which costs little. */
  private BufferedImage changes(BufferedImage picture) {
    int width = picture.getWidth();
    int height = picture.getHeight();
    BufferedImage frame =
        new BufferedImage(width, height, BufferedImage.TYPE_BYTE_INDEXED, palette.model());
    byte[] indices = ((DataBufferByte) frame.getRaster().getDataBuffer()).getData();
    int[] colours = picture.getRGB(0, 0, width, height, null, 0, width);
    shown = shown.length == 0 ? new byte[indices.length] : shown;
    for (int i = 0; i < indices.length; i++) {
      byte index = palette.indexOf(colours[i]);
      // Breaking a run of one colour would cost more than it saves.
      boolean inRun = i > 0 && indices[i - 1] == index;
      indices[i] = index == shown[i] && !inRun ? Palette.UNCHANGED : index;
      shown[i] = index;
    }
    return frame;
  }

  private static IIOMetadataNode timing(int centiseconds) {
    return Metadata.node(
        "GraphicControlExtension",
        Map.of(
            "delayTime", String.valueOf(centiseconds),
            "disposalMethod", "doNotDispose",
            "userInputFlag", "FALSE",
            "transparentColorFlag", "TRUE",
            "transparentColorIndex", String.valueOf(Palette.UNCHANGED)));
  }

  /** Netscape's extension, where a count of zero means for ever. */
  private static IIOMetadataNode loop() {
    IIOMetadataNode loop =
        Metadata.node(
            "ApplicationExtension",
            Map.of("applicationID", "NETSCAPE", "authenticationCode", "2.0"));
    loop.setUserObject(new byte[] {1, 0, 0});
    IIOMetadataNode extensions = Metadata.node("ApplicationExtensions", Map.of());
    extensions.appendChild(loop);
    return extensions;
  }
}
