package io.handsoff.cli.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class CsvTest {
  @Test
  void namesStayText() throws IOException {
    List<String> names = List.of("=1+1", "+x", " -y", "@z", "a,b", "c;=d", "5\"");

    assertThat(written(new Csv(0, 0).add("", names, new double[0][])))
        .isEqualTo("step,'=1+1,'+x,' -y,'@z,\"a,b\",\"c;=d\",\"5\"\"\"\r\n");
  }

  @Test
  void otherAlphabetsGetAByteOrderMark() throws IOException {
    assertThat(written(new Csv(0, 0).add("", List.of("θ"), new double[0][])))
        .startsWith("\uFEFFstep");
  }

  @Test
  void timesAreRoundValuesExactAndShortColumnsEmpty() throws IOException {
    Csv csv =
        new Csv(0, 0.1)
            .add("", List.of("u"), new double[][] {{-0.0}, {1.0 / 3}, {0}})
            .add("", List.of("x"), new double[][] {{1}, {2}, {3}, {4}});

    assertThat(written(csv).lines())
        .containsExactly(
            "step,time,u,x",
            "0,0,0.0,1.0",
            "1,0.1,0.3333333333333333,2.0",
            "2,0.2,0.0,3.0",
            "3,0.3,,4.0");
  }

  private static String written(Csv csv) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    csv.writeTo(out);
    return out.toString(UTF_8);
  }
}
