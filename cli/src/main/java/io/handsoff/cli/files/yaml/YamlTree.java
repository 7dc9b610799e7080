package io.handsoff.cli.files.yaml;

import io.handsoff.cli.files.numbers.Literal;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Size;
import io.handsoff.cli.files.source.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.Parser;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Builds nodes from the YAML parser's events, bounding their depth and what aliases expand to. */
public final class YamlTree {
  private static final String TAG_PREFIX = "tag:yaml.org,2002:";
  private static final Set<String> PLAIN_TAGS = Set.of("str", "int", "float", "seq", "map");

  private record Anchored(Node node, long size) {}

  private final String text;
  private final Place file;
  private final Parser parser;
  private final Map<Anchor, Anchored> anchors = new HashMap<>();

  /** The characters of all values so far, and one more for each, with aliases written out. */
  private long size;

  private int nodes;

  // The parser counts code points and a string counts chars: one position, in both.
  private int codePoints;
  private int chars;

  private YamlTree(String text, Place file) {
    this.text = text;
    this.file = file;
    // With a smaller buffer, the time to read one long scalar is quadratic.
    LoadSettings settings =
        LoadSettings.builder()
            .setBufferSize(text.length() + 1)
            .setCodePointLimit(Size.MAX_BYTES)
            .build();
    parser = new ParserImpl(settings, new StreamReader(settings, text));
  }

  public static Node parse(Text original, Place file) throws ProblemFileException {
    String text = withoutHarmlessTabs(original.content());
    try {
      return new YamlTree(text, file).document();
    } catch (MarkedYamlEngineException e) {
      throw YamlFault.explain(e, original, file);
    } catch (YamlEngineException | NumberFormatException e) {
      throw file.refuse("not valid YAML or JSON: " + e.getMessage());
    }
  }

  /** The parser takes few tabs. Only those that indent YAML have no certain meaning. */
  private static String withoutHarmlessTabs(String text) {
    if (text.indexOf('\t') < 0) {
      return text;
    }
    boolean json = text.stripLeading().startsWith("{");
    StringBuilder result = new StringBuilder(text.length());
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      String line = lines.next();
      String rest = line.stripLeading();
      int indent = json || rest.isEmpty() || "#[]".indexOf(rest.charAt(0)) >= 0 ? 0 : indent(line);
      result.append(line, 0, indent).append(line.substring(indent).replace('\t', ' ')).append('\n');
    }
    return result.toString();
  }

  private static int indent(String line) {
    return line.length() - line.stripLeading().length();
  }

  private Node document() throws ProblemFileException {
    parser.next();
    Node root = null;
    while (parser.next().getEventId() == Event.ID.DocumentStart) {
      Node node = node(0);
      parser.next();
      if (node instanceof Node.Scalar scalar && scalar.isBlank()) {
        continue;
      }
      if (root != null) {
        throw file.atLine(node.line()).refuse("a second document; give each problem its own file");
      }
      root = node;
    }
    if (root == null) {
      throw file.refuse("the file is empty; a problem needs at least plant and inputMax");
    }
    return root;
  }

  private Node node(int depth) throws ProblemFileException {
    NodeEvent event = (NodeEvent) parser.next();
    int line = event.getStartMark().orElseThrow().getLine() + 1;
    Size.checkNumbers(++nodes, 1, file.atLine(line));
    if (depth > Size.MAX_DEPTH) {
      throw file.atLine(line).refuse("nested too deeply; a matrix is a list of lists of numbers");
    }
    if (event instanceof AliasEvent alias) {
      return aliased(alias.getAlias(), line);
    }
    long before = size;
    Node node;
    if (event instanceof ScalarEvent scalar) {
      checkTag(scalar.getTag(), line);
      grow(scalar.getValue().length(), line);
      node = scalar(scalar, line);
    } else {
      CollectionStartEvent start = (CollectionStartEvent) event;
      checkTag(start.getTag(), line);
      grow(0, line);
      node =
          start.getEventId() == Event.ID.SequenceStart
              ? items(start, line, depth)
              : fields(line, depth);
    }
    if (event.getAnchor().isPresent()) {
      anchors.put(event.getAnchor().get(), new Anchored(node, size - before));
    }
    return node;
  }

  private Node aliased(Anchor name, int line) throws ProblemFileException {
    Anchored anchored = anchors.get(name);
    if (anchored == null) {
      throw file.atLine(line)
          .refuse("no finished value above has the anchor " + Place.quote("&" + name.getValue()));
    }
    grow(anchored.size(), line);
    return anchored.node();
  }

  private void grow(long characters, int line) throws ProblemFileException {
    size += characters + 1;
    if (size > Size.MAX_BYTES) {
      throw file.atLine(line).refuse("its aliases expand too far; write the values out");
    }
  }

  private void checkTag(Optional<String> tag, int line) throws ProblemFileException {
    if (tag.isPresent() && !PLAIN_TAGS.contains(tag.get().replace(TAG_PREFIX, ""))) {
      throw file.atLine(line)
          .refuse(
              "the tag "
                  + Place.quote(tag.get().replace(TAG_PREFIX, "!!"))
                  + " is not read; write plain lists and numbers (in NumPy, tolist() gives them)");
    }
  }

  private Node scalar(ScalarEvent event, int line) {
    String value = event.getValue();
    if (event.isLiteral()) {
      return new Node.Scalar(value.strip(), value, true, line + 1);
    }
    String written = value;
    if (event.getEndMark().orElseThrow().getLine() >= line && !hasProperties(event)) {
      String source = source(event.getStartMark(), event.getEndMark());
      // Escapes state the line breaks, and semicolons end rows without them.
      boolean stated = source.contains("\\") || source.contains(";");
      if (!stated || source.contains("%") || source.contains("...")) {
        written = withoutIndicators(event, source);
      }
    }
    String word = event.isPlain() ? withoutCurlyQuotes(value) : value.strip();
    return new Node.Scalar(word, written.equals(value) ? word : written, !event.isPlain(), line);
  }

  private static boolean hasProperties(ScalarEvent event) {
    return event.getAnchor().isPresent() || event.getTag().isPresent();
  }

  private static String withoutIndicators(ScalarEvent event, String source) {
    if (event.isFolded()) {
      return source.substring(Math.max(0, source.indexOf('\n')));
    }
    return event.isPlain() ? source : source.substring(1, source.length() - 1);
  }

  /** Word processors put them in place of the quotes that were typed. */
  private static String withoutCurlyQuotes(String word) {
    boolean curly =
        word.length() > 1
            && "\u201C\u201E\u2018".indexOf(word.charAt(0)) >= 0
            && "\u201D\u201C\u2019".indexOf(word.charAt(word.length() - 1)) >= 0;
    return curly ? word.substring(1, word.length() - 1) : word;
  }

  private Node items(CollectionStartEvent start, int line, int depth) throws ProblemFileException {
    List<Node> items = new ArrayList<>();
    boolean missplit = false;
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      Node item = node(depth + 1);
      missplit |=
          item instanceof Node.Scalar scalar
              && !scalar.quoted()
              && (scalar.text().contains(" ") || scalar.text().contains(";"))
              && !Literal.isOneEntry(scalar.written());
      items.add(item);
      Size.checkLength(items.size(), file.atLine(line));
    }
    Event end = parser.next();
    if (!missplit || !start.isFlow()) {
      return new Node.Items(items, null, line);
    }
    String source = source(start.getStartMark(), end.getEndMark());
    return new Node.Items(items, source.substring(Math.max(0, source.indexOf('['))), line);
  }

  private Node fields(int line, int depth) throws ProblemFileException {
    List<Node.Entry> entries = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      Node key = node(depth + 1);
      if (!(key instanceof Node.Scalar name)) {
        throw file.atLine(key.line()).refuse("a key must be a word, as in inputMax: 1");
      }
      entries.add(new Node.Entry(name, node(depth + 1)));
      Size.checkLength(entries.size(), file.atLine(line));
    }
    parser.next();
    return new Node.Fields(entries, line);
  }

  private String source(Optional<Mark> start, Optional<Mark> end) {
    return text.substring(charIndex(start.orElseThrow()), charIndex(end.orElseThrow()));
  }

  private int charIndex(Mark mark) {
    chars = text.offsetByCodePoints(chars, mark.getIndex() - codePoints);
    codePoints = mark.getIndex();
    return chars;
  }
}
