package io.handsoff.server.capacity;

import com.google.protobuf.ByteString;
import io.handsoff.server.metrics.Meters;
import io.handsoff.solver.PreparedProblem;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Prepared problems, by their encoding. All are paid for from the pool. One that is in use stays;
 * idle ones go, oldest first, when they exceed the cache's size or the pool runs short.
 */
public final class ProblemCache {
  /** The map's entry and ours, and the small objects of a problem that its size leaves out. */
  private static final long ENTRY_BYTES = 2048;

  private final Map<ByteString, Entry> entries = new HashMap<>();
  private final Set<Entry> idle = new LinkedHashSet<>();
  private final long capacity;
  private final MemoryPool pool;
  private final Meters meters;
  private long idleBytes;

  private ProblemCache(MemoryPool pool, long capacity, Meters meters) {
    this.capacity = capacity;
    this.pool = pool;
    this.meters = meters;
  }

  /** A cache for that many bytes of idle problems, which the pool may empty in a shortage. */
  public static ProblemCache in(MemoryPool pool, long capacity, Meters meters) {
    ProblemCache cache = new ProblemCache(pool, capacity, meters);
    pool.onShortage(cache::evictOldest);
    meters.gauge(
        "handsoff.cache.bytes", "Memory of prepared problems not in use", cache::idleBytes);
    return cache;
  }

  /** What becomes of a problem that nobody uses any more. */
  public enum Retention {
    /** It stays while there is room. */
    KEEP,
    /** It goes, unless another user wanted it kept: a forecast does not come back. */
    DROP
  }

  /** Finds or prepares a problem. The caller closes the entry, once. */
  public Entry acquire(
      ByteString key,
      Retention retention,
      Supplier<PreparedProblem> preparation,
      Allowance allowance) {
    Entry entry = findOrPrepare(key, preparation, allowance);
    if (retention == Retention.KEEP) {
      entry.kept = true;
    }
    return entry;
  }

  private Entry findOrPrepare(
      ByteString key, Supplier<PreparedProblem> preparation, Allowance allowance) {
    Entry known = find(key);
    if (known != null) {
      meters.cacheLookup(true);
      return known;
    }
    // Even a small preparation runs code that is seldom compiled.
    allowance.leaveLoop();
    Entry fresh = new Entry(key, preparation.get());
    meters.cacheLookup(false);
    allowance.release();
    return add(fresh);
  }

  private synchronized @Nullable Entry find(ByteString key) {
    Entry entry = entries.get(key);
    if (entry != null && entry.users++ == 0) {
      idle.remove(entry);
      idleBytes -= entry.lease.bytes();
    }
    return entry;
  }

  private synchronized Entry add(Entry fresh) {
    Entry raced = find(fresh.key);
    if (raced != null) {
      return raced;
    }
    if (!fresh.lease.resize(fresh.weigh(), MemoryPool.Priority.ORDINARY)) {
      throw new Stopped(Stopped.Reason.MEMORY);
    }
    entries.put(fresh.key, fresh);
    return fresh;
  }

  private synchronized boolean evictOldest() {
    if (idle.isEmpty()) {
      return false;
    }
    Entry oldest = idle.iterator().next();
    idle.remove(oldest);
    idleBytes -= oldest.lease.bytes();
    forget(oldest);
    return true;
  }

  private void forget(Entry entry) {
    entries.remove(entry.key);
    entry.lease.close();
  }

  private synchronized long idleBytes() {
    return idleBytes;
  }

  /** A prepared problem, held for its users. */
  public final class Entry implements AutoCloseable {
    private final ByteString key;
    private final PreparedProblem problem;
    private final MemoryPool.Lease lease = pool.lease();
    private volatile long weighed;
    private volatile boolean kept;
    private int users = 1;

    private Entry(ByteString key, PreparedProblem problem) {
      this.key = key;
      this.problem = problem;
    }

    public PreparedProblem problem() {
      return problem;
    }

    /** Pays for what the problem's shared table has grown by. False if the pool cannot. */
    public boolean payForGrowth() {
      if (problem.bytes() == weighed) {
        return true;
      }
      synchronized (ProblemCache.this) {
        long bytes = weigh();
        boolean affordable = lease.resize(bytes, MemoryPool.Priority.STEP);
        lease.force(bytes);
        return affordable;
      }
    }

    @Override
    public void close() {
      synchronized (ProblemCache.this) {
        lease.force(weigh());
        if (--users > 0) {
          return;
        }
        if (!kept || lease.bytes() > capacity) {
          forget(this);
          return;
        }
        idle.add(this);
        idleBytes += lease.bytes();
        while (idleBytes > capacity) {
          evictOldest();
        }
      }
    }

    private long weigh() {
      long bytes = problem.bytes();
      weighed = bytes;
      return ENTRY_BYTES + key.size() + bytes;
    }
  }
}
