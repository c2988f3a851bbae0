package org.topoflock.internal.view.picture;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;

/** What an image file says beside its pixels, which ImageIO takes only as a tree. */
final class Metadata {
  private Metadata() {}

  static IIOMetadataNode node(String name, Map<String, String> attributes) {
    IIOMetadataNode node = new IIOMetadataNode(name);
    attributes.forEach(node::setAttribute);
    return node;
  }

  static IIOMetadata of(ImageWriter writer, BufferedImage image, List<IIOMetadataNode> nodes)
      throws IOException {
    IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), null);
    IIOMetadataNode root = new IIOMetadataNode(metadata.getNativeMetadataFormatName());
    nodes.forEach(root::appendChild);
    metadata.mergeTree(root.getNodeName(), root);
    return metadata;
  }
}
