package io.handsoff.client.internal;

import io.grpc.Attributes;
import io.grpc.ChannelCredentials;
import io.grpc.EquivalentAddressGroup;
import io.grpc.NameResolver;
import io.grpc.NameResolverProvider;
import io.grpc.Status;
import io.grpc.StatusOr;
import io.grpc.SynchronizationContext;
import io.grpc.netty.NettyChannelBuilder;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells gRPC where the replicas are: at every IP address of every given name, but for those that
 * are shunned because they have gone silent. Thread-safe.
 */
final class Replicas extends NameResolverProvider {
  private static final String SCHEME = "handsoff";

  private final List<Address> addresses;
  private final @Nullable Address serverName;
  private final Set<Replica> shunned = ConcurrentHashMap.newKeySet();
  private volatile List<Replica> known = List.of();
  private volatile @Nullable Resolver resolver;

  Replicas(List<Address> addresses, @Nullable Address serverName) {
    this.addresses = addresses;
    this.serverName = serverName;
  }

  @SuppressWarnings("deprecation") // Its successor is only in the newest releases of gRPC.
  NettyChannelBuilder channel(ChannelCredentials credentials) {
    return NettyChannelBuilder.forTarget(SCHEME + ":///replicas", credentials)
        .nameResolverFactory(this);
  }

  /** Sends no new call to a replica. False, and nothing changes, if no other is left. */
  boolean shun(Replica replica) {
    if (usable().stream().allMatch(replica::equals)) {
      return false;
    }
    publishIf(shunned.add(replica));
    return true;
  }

  void pardon(Replica replica) {
    publishIf(shunned.remove(replica));
  }

  void pardonAll() {
    shunned.forEach(this::pardon);
  }

  private void publishIf(boolean changed) {
    Resolver current = resolver;
    if (changed && current != null) {
      current.context.execute(current::publish);
    }
  }

  private List<Replica> usable() {
    List<Replica> all = known;
    List<Replica> usable = all.stream().filter(replica -> !shunned.contains(replica)).toList();
    return usable.isEmpty() ? all : usable;
  }

  private static EquivalentAddressGroup group(Replica replica) {
    return new EquivalentAddressGroup(
        replica,
        Attributes.newBuilder()
            .set(EquivalentAddressGroup.ATTR_AUTHORITY_OVERRIDE, replica.name())
            .build());
  }

  private List<Replica> lookUp() {
    return addresses.stream().flatMap(this::lookUp).distinct().toList();
  }

  private Stream<Replica> lookUp(Address address) {
    try {
      return Arrays.stream(InetAddress.getAllByName(address.host()))
          .map(ip -> new Replica(authority(address), new InetSocketAddress(ip, address.port())));
    } catch (UnknownHostException e) {
      // A replica that is down may have no name, and the others still serve.
      return Stream.empty();
    }
  }

  /** The name that the certificate at an address must carry. */
  private String authority(Address address) {
    return new Address(Objects.requireNonNullElse(serverName, address).host(), address.port())
        .toString();
  }

  @Override
  public NameResolver newNameResolver(URI target, NameResolver.Args args) {
    Resolver created = new Resolver(args.getSynchronizationContext());
    resolver = created;
    return created;
  }

  @Override
  public Collection<Class<? extends SocketAddress>> getProducedSocketAddressTypes() {
    return List.of(Replica.class);
  }

  @Override
  public String getDefaultScheme() {
    return SCHEME;
  }

  @Override
  protected boolean isAvailable() {
    return true;
  }

  @Override
  protected int priority() {
    return 0; // It is alone in its registry.
  }

  /** Runs in the channel's context. The channel asks for a refresh whenever a connection ends. */
  private final class Resolver extends NameResolver {
    private final SynchronizationContext context;
    private @Nullable Listener2 listener;
    private boolean lookingUp;

    Resolver(SynchronizationContext context) {
      this.context = context;
    }

    @Override
    public String getServiceAuthority() {
      return authority(addresses.get(0));
    }

    @Override
    public void start(Listener2 listener) {
      this.listener = listener;
      refresh();
    }

    @Override
    public void refresh() {
      if (lookingUp) {
        return;
      }
      lookingUp = true;
      Threads.WORKERS.execute(
          () -> {
            List<Replica> found = lookUp();
            context.execute(() -> found(found));
          });
    }

    /** While the names give nothing, the addresses that they gave before stand. */
    private void found(List<Replica> found) {
      lookingUp = false;
      if (!found.isEmpty()) {
        known = found;
      }
      publish();
    }

    private void publish() {
      if (listener == null) {
        return;
      }
      List<EquivalentAddressGroup> usable = usable().stream().map(Replicas::group).toList();
      StatusOr<List<EquivalentAddressGroup>> result =
          usable.isEmpty()
              ? StatusOr.fromStatus(Status.UNAVAILABLE.withDescription("unknown host"))
              : StatusOr.fromValue(usable);
      listener.onResult2(ResolutionResult.newBuilder().setAddressesOrError(result).build());
    }

    @Override
    public void shutdown() {
      listener = null;
    }
  }
}
