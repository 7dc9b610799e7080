package io.handsoff.server.capacity;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/** A count of the bytes that clients cause the server to hold, with a ceiling. Thread-safe. */
public final class MemoryPool {
  /** Who asks. */
  public enum Priority {
    /** New work, which must leave an eighth of the pool free. */
    ORDINARY,
    /** A step of a running stream, which may use all of it. */
    STEP
  }

  private final long capacity;
  private final AtomicLong used = new AtomicLong();
  private volatile BooleanSupplier reclaim = () -> false;

  public MemoryPool(long capacity) {
    this.capacity = capacity;
  }

  /** An empty lease. */
  public Lease lease() {
    return new Lease();
  }

  public long used() {
    return used.get();
  }

  public long capacity() {
    return capacity;
  }

  /** Sets what to call in a shortage: it frees something and says so, or returns false. */
  void onShortage(BooleanSupplier reclaim) {
    this.reclaim = reclaim;
  }

  private boolean take(long bytes, long held, Priority priority) {
    long ceiling = priority == Priority.STEP ? capacity : capacity - capacity / 8;
    if (bytes > ceiling - held) {
      return false;
    }
    while (true) {
      long before = used.get();
      if (before + bytes > ceiling) {
        if (!reclaim.getAsBoolean()) {
          return false;
        }
      } else if (used.compareAndSet(before, before + bytes)) {
        return true;
      }
    }
  }

  /** One holder's part of the pool. For one thread at a time. */
  public final class Lease implements AutoCloseable {
    private long bytes;

    private Lease() {}

    /** Holds that many bytes from now on, or returns false and holds what it did. */
    public boolean resize(long wanted, Priority priority) {
      if (wanted <= bytes) {
        force(wanted);
      } else if (take(wanted - bytes, bytes, priority)) {
        bytes = wanted;
      }
      return bytes == wanted;
    }

    /** Records memory that is already in use, even beyond the ceiling. */
    public void force(long held) {
      if (held != bytes) {
        used.addAndGet(held - bytes);
        bytes = held;
      }
    }

    long bytes() {
      return bytes;
    }

    @Override
    public void close() {
      force(0);
    }
  }
}
