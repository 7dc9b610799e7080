package io.handsoff.cli.flags;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import io.handsoff.cli.console.Failure;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Collection;
import java.util.UUID;

/** A file that a flag asks for. It never replaces an input, and appears whole or not at all. */
final class OutputFile {
  /** What goes into the file. */
  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private final String flag;
  private final Path path;

  OutputFile(String flag, Path path) {
    this.flag = flag;
    this.path = path;
  }

  /** Refuses a path that cannot be written, or that is one of the inputs by any name. */
  void check(Collection<Path> inputs) {
    if (Files.isDirectory(path)) {
      throw refusal("is a folder. Name a file.");
    }
    Path folder = path.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder)) {
      throw refusal("there is no folder " + folder + ". Create it first.");
    }
    if (inputs.stream().anyMatch(this::isSameAs)) {
      throw refusal("this command also uses that file. Choose another name.");
    }
    if (!Files.isWritable(Files.exists(path) ? path : folder)) {
      throw refusal("no permission to write there.");
    }
  }

  private boolean isSameAs(Path other) {
    try {
      return (Files.exists(path) && Files.exists(other))
          ? Files.isSameFile(path, other)
          : path.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    } catch (IOException e) {
      throw refusal(e);
    }
  }

  void write(Content content) {
    try {
      if (!Files.exists(path)) {
        replace(path, content);
      } else if (Files.isRegularFile(path)) {
        replace(path.toRealPath(), content);
      } else {
        // A pipe or a device, which a rename would destroy.
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(path))) {
          content.writeTo(out);
        }
      }
    } catch (IOException e) {
      throw refusal(e);
    }
  }

  private static void replace(Path target, Content content) throws IOException {
    Path draft = target.resolveSibling(".handsoff-" + UUID.randomUUID() + ".tmp");
    draft.toFile().deleteOnExit(); // For an interrupt, which skips the finally block.
    try {
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft, CREATE_NEW))) {
        content.writeTo(out);
      }
      if (Files.exists(target)
          && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
      }
      Files.move(draft, target, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private Failure refusal(IOException cause) {
    return refusal(
        cause instanceof AccessDeniedException
            ? "no permission to write there, or another program has it open."
            : "could not be written: " + cause.getMessage());
  }

  private Failure refusal(String reason) {
    return Failure.badInput(flag + " " + path + ": " + reason);
  }
}
