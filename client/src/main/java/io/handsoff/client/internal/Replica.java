package io.handsoff.client.internal;

import io.grpc.Attributes;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What is dialled: an address, under a name. gRPC tells replicas apart by their socket address
 * alone, and behind a proxy several names share one. Nor will a socket's peer do, which the kernel
 * may have translated.
 */
final class Replica extends SocketAddress {
  /** Among the attributes of a connection: the replica for which it was made. */
  static final Attributes.Key<Replica> DIALLED = Attributes.Key.create("handsoff-replica");

  private static final long serialVersionUID = 1;

  private final String name;
  private final InetSocketAddress address;

  Replica(String name, InetSocketAddress address) {
    this.name = name;
    this.address = address;
  }

  String name() {
    return name;
  }

  InetSocketAddress address() {
    return address;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Replica that && name.equals(that.name) && address.equals(that.address);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, address);
  }

  @Override
  public String toString() {
    return name + " at " + address;
  }
}
