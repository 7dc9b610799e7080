package io.handsoff.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InOrderTest {
  @Test
  void resultsComeByNumberAlthoughTheFirstJobEndsAfterTheSecond() {
    CompletableFuture<Integer> second = new CompletableFuture<>();
    List<Integer> results = new ArrayList<>();

    InOrder.forEach(
        50,
        2,
        i -> i == 0 ? second.join() : i == 1 && second.complete(0) ? 1 : i,
        (result, i) -> results.add(result));

    assertThat(results).isEqualTo(IntStream.range(0, 50).boxed().toList());
  }

  @Test
  void onlyAFewResultsEverWait() {
    AtomicInteger started = new AtomicInteger();

    InOrder.forEach(
        5000,
        4,
        i -> started.incrementAndGet(),
        (result, i) -> assertThat(started.get() - i).isLessThanOrEqualTo(12));

    assertThat(started).hasValue(5000);
  }

  @Test
  void aJobThatFailsEndsItAllWithItsOwnException() {
    assertThatThrownBy(() -> InOrder.forEach(1000, 2, i -> 1 / (5 - i), (result, i) -> {}))
        .isInstanceOf(ArithmeticException.class);
  }
}
