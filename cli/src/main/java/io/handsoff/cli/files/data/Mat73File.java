package io.handsoff.cli.files.data;

import static java.util.Objects.requireNonNull;

import io.handsoff.cli.files.numbers.Data;
import io.handsoff.cli.files.numbers.Numbers;
import io.handsoff.cli.files.source.Place;
import io.handsoff.cli.files.source.ProblemFileException;
import io.handsoff.cli.files.source.Size;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.filter.ByteShuffleFilter;
import io.jhdf.filter.DeflatePipelineFilter;
import io.jhdf.filter.FilterManager;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A variable, or a field of a struct, in a MAT-file of MATLAB's -v7.3. That is an HDF5 file whose
 * attributes name MATLAB's classes, and whose matrices have their dimensions reversed.
 */
final class Mat73File {
  private static final int FLETCHER_CHECKSUM = 3;
  private static final Set<Integer> MATLAB_FILTERS =
      Set.of(DeflatePipelineFilter.ID, ByteShuffleFilter.ID, FLETCHER_CHECKSUM);

  /** Takes the place of the library's own, which unpacks without limit. */
  private static final class BoundedInflater extends DeflatePipelineFilter {
    /** Chunks overhang the edges of a matrix, so they may hold four times as much as it does. */
    private int remaining = 4 * Size.MAX_NUMBERS * Double.BYTES;

    synchronized boolean isSpent() {
      return remaining < 0;
    }

    @Override
    public synchronized byte[] decode(byte[] chunk, int[] settings) {
      try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(chunk))) {
        byte[] bytes = in.readNBytes(remaining + 1);
        remaining -= bytes.length;
        if (isSpent()) {
          throw new IOException("the file asks for too much");
        }
        return bytes;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private final Variable variable;
  private final Map<String, Node> nodes = new TreeMap<>();
  private final Map<String, String> objects = new TreeMap<>();
  private int visited;

  private Mat73File(Variable variable) {
    this.variable = variable;
  }

  static Data read(Variable variable) throws ProblemFileException {
    BoundedInflater inflater = new BoundedInflater();
    FilterManager.addFilter(inflater);
    try (HdfFile file = new HdfFile(variable.path())) {
      return new Mat73File(variable).read(file);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError | InternalError e) {
      // The library trusts the file's lengths and addresses, and fails in many ways on false ones.
      throw inflater.isSpent() ? variable.tooLarge() : variable.damaged();
    }
  }

  private Data read(HdfFile file) throws ProblemFileException {
    Map<String, Node> roots = new TreeMap<>(file.getChildren());
    // MATLAB keeps the contents of cells and objects under #refs# and #subsystem#.
    roots.keySet().removeIf(name -> name.startsWith("#"));
    for (Map.Entry<String, Node> root : roots.entrySet()) {
      String name = root.getKey();
      boolean wanted = variable.root().isEmpty() ? roots.size() == 1 : variable.root().equals(name);
      list(name, root.getValue(), wanted, 0);
    }
    Node node = requireNonNull(nodes.get(variable.chooseFrom(nodes.keySet(), objects)));
    String type = node.isLink() ? "link" : className(node);
    if (!type.matches("double|single|logical|u?int\\d++")) {
      throw variable.notNumeric(
          type.isEmpty() ? "no MATLAB variable" : "of the class " + Place.quote(type));
    }
    if (attribute(node, "MATLAB_empty") instanceof Number flag && flag.intValue() != 0) {
      variable.checkDimensions(0);
    }
    return node instanceof Group group
        ? Numbers.of(sparse(group), variable.place())
        : dense((Dataset) node);
  }

  /** Lists the fields of a wanted struct as sys.A, sys.B. A link may lead to another file. */
  private void list(String name, Node node, boolean wanted, int depth) throws ProblemFileException {
    if (depth > Size.MAX_DEPTH || ++visited > Size.MAX_VARIABLES) {
      throw variable.tooLarge();
    }
    if (wanted && node instanceof Group group && className(node).equals("struct")) {
      for (Node field : group) {
        list(name + "." + field.getName(), field, true, depth + 1);
      }
      return;
    }
    nodes.put(name, node);
    if (!node.isLink() && attribute(node, "MATLAB_object_decode") != null) {
      objects.put(name, className(node));
    }
  }

  private Data dense(Dataset dataset) throws ProblemFileException {
    long[] reversed = dataset.getDimensionsAsLong();
    variable.checkDimensions(reversed);
    long[] dimensions = new long[Math.max(2, reversed.length)];
    Arrays.setAll(dimensions, d -> d < reversed.length ? reversed[reversed.length - 1 - d] : 1);
    return Variable.array(dimensions, numbers(dataset), false, variable.place());
  }

  /** Column j has the entries from jc[j] up to jc[j + 1] of data, in the rows that ir gives. */
  private double[][] sparse(Group group) throws ProblemFileException {
    long height = ((Number) requireNonNull(attribute(group, "MATLAB_sparse"))).longValue();
    double[] starts = numbers((Dataset) group.getChild("jc"));
    int width = starts.length - 1;
    variable.checkDimensions(height, width);
    double[][] values = new double[(int) height][width];
    double[] ascending = starts.clone();
    Arrays.sort(ascending);
    if (starts[0] != 0 || !Arrays.equals(starts, ascending)) {
      throw variable.damaged();
    }
    if (starts[width] > 0) {
      double[] rows = numbers((Dataset) group.getChild("ir"));
      double[] data = numbers((Dataset) group.getChild("data"));
      for (int j = 0; j < width; j++) {
        for (int k = (int) starts[j]; k < starts[j + 1]; k++) {
          values[(int) rows[k]][j] += data[k];
        }
      }
    }
    return values;
  }

  private double[] numbers(Dataset dataset) throws ProblemFileException {
    if (dataset.isCompound()) {
      throw variable.complex();
    }
    Size.checkNumbers(dataset.getSize(), 1, variable.place());
    if (dataset instanceof ChunkedDataset chunked
        && Arrays.stream(chunked.getChunkDimensions()).asDoubleStream().reduce(1, (p, q) -> p * q)
            > Size.MAX_NUMBERS) {
      throw variable.tooLarge();
    }
    if (dataset.isEmpty()
        || dataset.getDataType().getSize() > Double.BYTES
        || !dataset.getFilters().stream().allMatch(used -> MATLAB_FILTERS.contains(used.getId()))) {
      throw variable.refuse("is not stored as MATLAB stores numbers; save it again with -v7");
    }
    Object flat = dataset.getDataFlat();
    double[] numbers = new double[Array.getLength(flat)];
    Arrays.setAll(numbers, k -> ((Number) Array.get(flat, k)).doubleValue());
    return numbers;
  }

  private static String className(Node node) {
    return attribute(node, "MATLAB_class") instanceof String name ? name : "";
  }

  private static @Nullable Object attribute(Node node, String name) {
    Attribute attribute = node.getAttribute(name);
    if (attribute == null || attribute.getSize() != 1) {
      return null;
    }
    Object value = attribute.getData();
    return value.getClass().isArray() ? Array.get(value, 0) : value;
  }
}
