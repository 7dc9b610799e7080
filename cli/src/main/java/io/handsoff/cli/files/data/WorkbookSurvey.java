package io.handsoff.cli.files.data;

import io.handsoff.cli.files.source.ProblemFileException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * A first pass over a workbook. The library that reads it checks no sums, and spends whatever
 * memory a part, an address or an index asks for, so those are checked here. The pass also notes
 * what that library does not tell.
 */
final class WorkbookSurvey {
  /** A plant of 500 states and 200 inputs takes a quarter of this. */
  static final int MAX_UNPACKED_BYTES = 64 << 20;

  /** The library tries every array formula on every cell. */
  private static final long MAX_FORMULA_LOOKUPS = 200_000_000;

  private static final Pattern ADDRESS = Pattern.compile("[A-Z]{1,3}+\\d{1,7}+");

  private final Variable variable;
  private final Map<String, Set<String>> namedRanges = new TreeMap<>();
  private boolean styled;
  private boolean uncalculated;
  private long strings;
  private long lastStringUsed = -1;
  private long cells;
  private long arrayFormulas;

  WorkbookSurvey(Variable variable) throws IOException, XMLStreamException, ProblemFileException {
    this.variable = variable;
    int remaining = MAX_UNPACKED_BYTES;
    try (ZipFile zip = ZipFile.builder().setPath(variable.path()).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        try (InputStream in = zip.getInputStream(entry)) {
          if (entry.getSize() > remaining) {
            throw tooLarge();
          }
          byte[] part = in.readNBytes((int) entry.getSize());
          remaining -= part.length;
          CRC32 sum = new CRC32();
          sum.update(part);
          if (in.read() >= 0 || sum.getValue() != entry.getCrc()) {
            throw variable.damaged();
          }
          if (entry.getName().matches("(?i)xl/(?:worksheets/)?[^/]+\\.xml")) {
            survey(part);
          }
        }
      }
    }
    if (lastStringUsed >= strings) {
      throw variable.damaged();
    }
    if (cells * arrayFormulas > MAX_FORMULA_LOOKUPS) {
      throw tooLarge();
    }
  }

  /** What each name refers to, such as Sheet1!$B$2:$C$3. Sheets may each have their own. */
  Map<String, Set<String>> namedRanges() {
    return namedRanges;
  }

  boolean hasStyles() {
    return styled;
  }

  /** Whether the program that wrote it left the formulas for a spreadsheet to calculate. */
  boolean isUncalculated() {
    return uncalculated;
  }

  private void survey(byte[] part) throws XMLStreamException, ProblemFileException {
    XMLInputFactory factory = XMLInputFactory.newFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    XMLStreamReader xml = factory.createXMLStreamReader(new ByteArrayInputStream(part));
    boolean sharedString = false;
    while (xml.hasNext()) {
      if (xml.next() != XMLStreamReader.START_ELEMENT) {
        continue;
      }
      switch (xml.getLocalName()) {
        case "c" -> {
          cells++;
          sharedString = attribute(xml, "t").equals("s");
          String address = attribute(xml, "r");
          if (!address.isEmpty() && !ADDRESS.matcher(address).matches()) {
            throw variable.damaged();
          }
        }
        case "v" -> {
          String index = sharedString ? xml.getElementText() : "";
          lastStringUsed = Math.max(lastStringUsed, index.isEmpty() ? -1 : Long.parseLong(index));
        }
        case "f" -> arrayFormulas += attribute(xml, "t").equals("array") ? 1 : 0;
        case "si" -> strings++;
        case "cellXfs" -> styled = true;
        case "calcPr" -> uncalculated = attribute(xml, "fullCalcOnLoad").matches("1|true");
        case "definedName" -> {
          String name = attribute(xml, "name");
          // Those of the spreadsheet itself mark filters and print areas.
          if (!name.startsWith("_xl")) {
            namedRanges.computeIfAbsent(name, first -> new TreeSet<>()).add(xml.getElementText());
          }
        }
        default -> {}
      }
    }
  }

  private static String attribute(XMLStreamReader xml, String name) {
    String value = xml.getAttributeValue(null, name);
    return value == null ? "" : value;
  }

  private ProblemFileException tooLarge() {
    return variable.refuseFile(
        "too large when unpacked; copy the model's cells into a workbook of their own");
  }
}
