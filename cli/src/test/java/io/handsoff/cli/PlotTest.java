package io.handsoff.cli;

import static io.handsoff.cli.Run.SADDLE;
import static io.handsoff.cli.Run.handsoff;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.handsoff.cli.plot.ImageFormat;
import java.awt.image.BufferedImage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.NodeList;

class PlotTest {
  @TempDir private Path folder;

  @BeforeEach
  void needsFonts() {
    assumeTrue(ImageFormat.canDraw(), "this JDK has no fonts");
  }

  @Test
  void aPngShowsBothStates() throws Exception {
    Path png = folder.resolve("plan.PNG");

    assertThat(handsoff("solve", SADDLE, "--plot", png).exit()).isZero();

    BufferedImage image = ImageIO.read(png.toFile());
    int[] pixels =
        image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    for (int colour : new int[] {0xFF0072B2, 0xFFD55E00}) {
      assertThat(Arrays.stream(pixels).filter(pixel -> pixel == colour).count())
          .isGreaterThan(image.getWidth());
    }
  }

  @Test
  void namesInAnSvgStayText() throws Exception {
    assertThat(texts("solve", problem("1", "inputNames: ['<script>&θ']")))
        .contains("<script>&θ", "bounds", "threshold", "x1", "step");
  }

  @Test
  void theBaselineIsDrawnBesideTheLoop() throws Exception {
    assertThat(texts("simulate", SADDLE, "--steps", 40, "--baseline", 200))
        .contains("torque", "torque, baseline", "angle, baseline", "time (s)");
  }

  @Test
  void limitsAndContactsAreDrawnAgainstTimeAndInThePlane() throws Exception {
    assertThat(texts("solve", Run.example("cart-pole-limited"))).contains("angle limit", "contact");
    assertThat(texts("solve", Run.example("docking"))).contains("upper wall", "limit", "contact");
    assertThat(texts("solve", Run.example("docking"), "--plot-states", "along-track,1"))
        .contains("along-track (m)", "-200", "25", "outside the limits", "contact", "input acts");
  }

  @Test
  void theNameOfAConstraintStaysText() throws Exception {
    assertThat(texts("solve", problem("1", "constraints: [{input: 1, max: 2, name: <b>&}]")))
        .contains("<b>&");
  }

  @Test
  void aLoopWithSensorsShowsItsEstimateAndLoad() throws Exception {
    assertThat(texts("simulate", Run.example("tanks")))
        .contains("load on pump", "estimate ± 2 spreads");
  }

  @Test
  void aSweepMarksItsCheapestSetting() throws Exception {
    assertThat(texts("tune", Run.RENDEZVOUS, "--settle-within", 100))
        .contains("settling time (s)", "cheapest in time", "timed transfer");
  }

  @Test
  void manyRunsAreOneBand() throws Exception {
    Object[] runs = {"simulate", Run.example("tanks"), "--steps", 30, "--runs", 9};

    assertThat(texts(runs)).contains("all runs").containsOnlyOnce("pump");
    assertThat(texts(Stream.concat(Arrays.stream(runs), Stream.of("--plot-states=1,2")).toArray()))
        .containsOnlyOnce("all runs", "path");
  }

  @Test
  void aMissionShowsItsPhasesWaypointsAndRoundLimits() throws Exception {
    Path approach = Run.example("elliptic-approach");

    assertThat(texts("solve", approach))
        .contains("eclipse", "waypoint", "approach cone", "threshold");
    assertThat(texts("solve", approach, "--plot-states", "2,1"))
        .contains("eclipse", "waypoint", "approach cone", "along-track (m)")
        .doesNotContain("outside the limits");
    assertThat(texts("solve", Run.example("docking-cone"), "--plot-states", "2,3"))
        .contains("outside the limits");
    assertThat(texts("solve", Run.example("safe-approach"))).contains("worst coast");
    assertThat(texts("solve", Run.example("house"))).contains("evening tariff", "time (h)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e-12", "1e12"})
  void ticksSuitAnyUnit(String unit) throws Exception {
    assertThat(texts("solve", problem(unit, ""))).contains(unit, "-" + unit);
  }

  @Test
  void aPlantAtRestAndOneThatDivergesCanBeDrawn() throws Exception {
    assertThat(texts("solve", SADDLE, "--state", "0,0")).contains("angle");
    assertThat(texts("simulate", problem("1", ""), "--state", "1e140")).contains("x1");
  }

  private Path problem(String bound, String more) throws Exception {
    return Files.writeString(
        folder.resolve("problem.yaml"),
        "plant: {time: discrete, a: 2, b: 1}\ninputMax: %s\nstate: %s\n%s"
            .formatted(bound, 0.9 * Double.parseDouble(bound), more));
  }

  private List<String> texts(Object... args) throws Exception {
    Path svg = folder.resolve("picture.svg");
    Object[] all = Arrays.copyOf(args, args.length + 1);
    all[args.length] = "--plot=" + svg;
    assertThat(handsoff(all).err()).isEmpty();
    DocumentBuilderFactory parsers = DocumentBuilderFactory.newDefaultInstance();
    parsers.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    NodeList texts = parsers.newDocumentBuilder().parse(svg.toFile()).getElementsByTagName("text");
    return IntStream.range(0, texts.getLength())
        .mapToObj(i -> texts.item(i).getTextContent())
        .toList();
  }
}
