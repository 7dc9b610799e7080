package io.handsoff.bench.solver;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.handsoff.bench.report.Row;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Clarabel and ECOS, in a Python process that answers each line of JSON with another. */
public final class ConicPeers implements AutoCloseable {
  /** What stands in a table if they could not be had. */
  static final Row MISSING = new Row("Clarabel and ECOS", "not measured: they need `micromamba`");

  /**
   * Both solvers' default first, then looser ones, which may be right sooner, and a tighter one.
   */
  private static final double[] TOLERANCES = {1e-8, 1e-6, 1e-7, 1e-10};

  private static final Gson GSON = new GsonBuilder().serializeSpecialFloatingPointValues().create();

  private final Process process;
  private final BufferedWriter requests;
  private final BufferedReader replies;
  private final IdentityHashMap<LinearProgramme, Integer> loaded = new IdentityHashMap<>();

  private ConicPeers(Process process) {
    this.process = process;
    requests = process.outputWriter(UTF_8);
    replies = process.inputReader(UTF_8);
  }

  /** Installs them unless that has been done. It is empty, with a warning, without micromamba. */
  public static Optional<ConicPeers> start(Path root) throws IOException, InterruptedException {
    Path folder = root.resolve("bench/conic");
    Process install =
        new ProcessBuilder(folder.resolve("environment").toString())
            .redirectError(Redirect.INHERIT)
            .start();
    String tools = new String(install.getInputStream().readAllBytes(), UTF_8).strip();
    if (install.waitFor() != 0) {
      System.err.println("bench/run: Clarabel and ECOS are left out.");
      return Optional.empty();
    }
    ProcessBuilder python =
        new ProcessBuilder(tools + "/bin/python", folder.resolve("peers.py").toString());
    // Idle threads of the linear algebra would spin beside whatever is timed next.
    python.environment().put("OPENBLAS_NUM_THREADS", "1");
    return Optional.of(new ConicPeers(python.redirectError(Redirect.INHERIT).start()));
  }

  List<Rival> rivals() {
    return List.of(
        new Rival("ECOS", Rival.Kind.CONIC, form -> settings("ecos", form, List.of(true))),
        new Rival(
            "Clarabel",
            Rival.Kind.CONIC,
            form -> settings("clarabel", form, List.of(false, true))));
  }

  private List<Contender> settings(String solver, LinearProgramme form, List<Boolean> refinements) {
    List<Contender> all = new ArrayList<>();
    for (double tolerance : TOLERANCES) {
      for (boolean refine : refinements) {
        all.add(limit -> attempt(form, solver, tolerance, refine, limit));
      }
    }
    return all;
  }

  private Attempt attempt(
      LinearProgramme form, String solver, double tolerance, boolean refine, Duration limit) {
    if (!loaded.containsKey(form)) {
      exchange(Map.of("variables", form.variables(), "rows", form.rows(), "cones", form.cones()));
      loaded.put(form, loaded.size());
    }
    JsonObject reply =
        exchange(
            Map.of(
                "programme", Objects.requireNonNull(loaded.get(form)),
                "solver", solver,
                "tolerance", tolerance,
                "refine", refine,
                "seconds", limit.toNanos() / 1e9));
    if (!reply.has("x")) {
      return Attempt.NO_ANSWER;
    }
    ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(reply.get("x").getAsString()));
    double[] x = new double[bytes.remaining() / Double.BYTES];
    bytes.asDoubleBuffer().get(x);
    return form.judge(Math.round(1e9 * reply.get("seconds").getAsDouble()), x);
  }

  private JsonObject exchange(Map<String, Object> request) {
    try {
      requests.write(GSON.toJson(request) + "\n");
      requests.flush();
      String reply = replies.readLine();
      if (reply == null) {
        throw new IOException("the process of Clarabel and ECOS has ended");
      }
      return JsonParser.parseString(reply).getAsJsonObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.destroy();
  }
}
