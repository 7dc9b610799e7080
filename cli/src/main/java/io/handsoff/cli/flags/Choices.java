package io.handsoff.cli.flags;

import io.handsoff.client.Engine;
import io.handsoff.client.HorizonRule;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Locale;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** An enum as the command line spells it, such as {@code dual-simplex}. */
public abstract class Choices<E extends Enum<E>> implements ITypeConverter<E>, Iterable<String> {
  static final class Engines extends Choices<Engine> {
    Engines() {
      super(Engine.values());
    }
  }

  static final class Rules extends Choices<HorizonRule> {
    Rules() {
      super(HorizonRule.values());
    }
  }

  private final E[] values;

  private Choices(E[] values) {
    this.values = values;
  }

  public static String spell(Enum<?> value) {
    return spell(value.name());
  }

  private static String spell(String name) {
    return name.toLowerCase(Locale.ROOT).replace('_', '-');
  }

  @Override
  public E convert(String text) {
    for (E value : values) {
      if (spell(value).equals(spell(text))) {
        return value;
      }
    }
    throw new TypeConversionException("'" + text + "' is not one of " + String.join(", ", this));
  }

  @Override
  public Iterator<String> iterator() {
    return Arrays.stream(values).map(Choices::spell).iterator();
  }
}
