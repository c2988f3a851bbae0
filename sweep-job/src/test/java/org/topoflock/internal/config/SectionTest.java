package org.topoflock.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class SectionTest {
  private static Configuration with(String... overrides) {
    return Configuration.stored("kappa = 3\nblock { share = 0.5 }", List.of(overrides));
  }

  @Test
  void valuesAreReadInAnySpellingAndAbsentOnesTakeTheirDefaults() {
    Configuration configuration = with("Block.keepAll=Yes", "block.wait=1.5 min", "block.most=1e3");
    Section block = configuration.root().section("block");
    assertThat(block.number("share", 0, 0, 1)).isEqualTo(0.5);
    assertThat(block.flag("keep-all", false)).isTrue();
    assertThat(block.duration("wait", Duration.ZERO)).isEqualTo(Duration.ofSeconds(90));
    assertThat(block.wholeNumber("most", 0, 0, 5000)).isEqualTo(1000);
    assertThat(block.choice("kind", "a", List.of("a", "b"))).isEqualTo("a");
    assertThat(configuration.root().section("other").isPresent()).isFalse();
    assertThat(configuration.check()).isEmpty();
  }

  @Test
  void nullRemovesABlock() {
    assertThat(with("block=null").root().section("block").isPresent()).isFalse();
  }

  @Test
  void everyKindOfMistakeIsNoted() {
    Configuration configuration =
        with(
            "block.share=2",
            "block.wait=600",
            "block.keep=1",
            "block.most=1.5",
            "wait=1s",
            "other=3");
    Section block = configuration.root().section("block");
    block.number("share", 0, 0, 1);
    block.duration("wait", Duration.ZERO);
    block.flag("keep", false);
    block.wholeNumber("most", 0, 0, 9);
    block.require("width");
    configuration.root().section("other");
    assertThatThrownBy(configuration::check)
        .hasMessageContainingAll(
            "block.share must be between 0 and 1, not 2",
            "block.wait must be a positive time with its unit",
            "block.keep must be true or false",
            "block.most must be a whole number",
            "block.width is required",
            "unknown key \"wait\"; did you mean block.wait?",
            "other must be a block");
  }
}
