"""Connections to servers: the package's own, or replicas that the caller names."""

import functools
import itertools
import math
import os
import re
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self, TypeAlias, TypeVar

import grpc

from handsoff import _java, _status, _values
from handsoff._errors import (
    HandsoffError,
    InvalidRequestError,
    ResourceExhaustedError,
    UnavailableError,
)
from handsoff.v1.solver_pb2_grpc import SolverServiceStub

_T = TypeVar("_T")
_File: TypeAlias = str | os.PathLike[str]

PATIENCE = 1.0
"""Seconds for which a new call keeps trying, so that a wrong address is soon an error."""

_LONGEST_TIMEOUT = 1e6

_CHANNEL = {
    "grpc.max_receive_message_length": -1,  # The server has its own limit.
    "grpc.lb_policy_name": "round_robin",
    "grpc.enable_http_proxy": 0,
    "grpc.use_local_subchannel_pool": 1,
    # A replica that is back is wanted within a step or two, where gRPC would wait for minutes.
    "grpc.initial_reconnect_backoff_ms": 100,
    "grpc.max_reconnect_backoff_ms": 500,
    "grpc.dns_min_time_between_resolutions_ms": 1000,
    "grpc.keepalive_time_ms": 15_000,
    "grpc.keepalive_timeout_ms": 10_000,
    "grpc.http2.max_pings_without_data": 0,
}


@dataclass(frozen=True)
class Replica:
    """Where one call goes, and the headers that it takes along."""

    address: str
    stub: Any
    metadata: tuple[tuple[str, str], ...]


class Server:
    """Running servers, as `host:port`. Calls go in turn to every address of every name.

    Thread-safe. The token may be a function, which is asked at each call. `tls=True` trusts the
    public authorities, and `tls_ca` those of a PEM file. `tls_cert` and `tls_key` identify this
    client, and `tls_server_name` is the name to expect in the server's certificate.
    """

    def __init__(
        self,
        *addresses: str,
        token: str | Callable[[], str] | None = None,
        tls: bool = False,
        tls_ca: _File | None = None,
        tls_cert: _File | None = None,
        tls_key: _File | None = None,
        tls_server_name: str | None = None,
    ) -> None:
        for address in addresses or ("",):
            if not isinstance(address, str) or not re.fullmatch(r"[^/\s]+:\d+", address):
                raise InvalidRequestError("server", f"is {address!r}: give 'host:port'")
        if (tls_cert is None) != (tls_key is None):
            raise InvalidRequestError("tls_cert", "goes together with tls_key: give both")
        _refuse_a_fork()
        options: dict[str, object] = dict(_CHANNEL)
        if tls_server_name:
            options["grpc.ssl_target_name_override"] = tls_server_name
        connect = grpc.insecure_channel
        if tls or any(given is not None for given in (tls_ca, tls_cert, tls_server_name)):
            credentials = grpc.ssl_channel_credentials(
                _pem(tls_ca, "tls_ca"), _pem(tls_key, "tls_key"), _pem(tls_cert, "tls_cert")
            )
            connect = functools.partial(grpc.secure_channel, credentials=credentials)
        self._addresses = addresses
        self._token = token
        self._channels = [connect(f"dns:///{a}", options=list(options.items())) for a in addresses]
        self._stubs = [SolverServiceStub(c) for c in self._channels]  # type: ignore[no-untyped-call]
        self._turns = itertools.count()

    def close(self) -> None:
        for channel in self._channels:
            channel.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"Server({', '.join(map(repr, self._addresses))})"

    def _next(self) -> Replica:
        _refuse_a_fork()
        metadata: tuple[tuple[str, str], ...] = ()
        if self._token is not None:
            token = self._token() if callable(self._token) else self._token
            if not isinstance(token, str) or not re.fullmatch(r"[!-~]+", token.strip()):
                raise InvalidRequestError("token", "must be one word of printable ASCII")
            metadata = (("authorization", f"Bearer {token.strip()}"),)
        turn = next(self._turns) % len(self._stubs)
        return Replica(self._addresses[turn], self._stubs[turn], metadata)


Servers: TypeAlias = Server | str | None


def _pem(path: _File | None, field: str) -> bytes | None:
    if path is None:
        return None
    try:
        text = Path(path).read_bytes()
    except OSError as failure:
        raise InvalidRequestError(field, f"cannot be read: {failure.strerror}") from None
    if b"-----BEGIN " not in text:
        raise InvalidRequestError(field, f"is {path}, which is no PEM file")
    return text


class _Own:
    """The package's server. It starts at the first call, and anew if it has died."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._running: tuple[_java.ChildServer, Server] | None = None

    def server(self) -> Server:
        _refuse_a_fork()
        with self._lock:
            if self._running is None or not self._running[0].is_running():
                child = _java.ChildServer()
                self._running = child, Server(child.address)
            return self._running[1]

    def leave_to_parent(self) -> None:
        if self._running is not None:
            self._running[0].disown()
        self._lock = threading.Lock()


_own = _Own()
_named = functools.lru_cache(maxsize=16)(Server)
_process_of_grpc = functools.cache(os.getpid)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_own.leave_to_parent)


def _refuse_a_fork() -> None:
    """A fork lacks gRPC's threads, so its calls would wait for ever."""
    if _process_of_grpc() != os.getpid():
        raise HandsoffError(
            "this process was forked after a call, which gRPC does not survive:"
            " use threads, or multiprocessing.get_context('spawn')"
        )


def next_replica(servers: Servers) -> Replica:
    if servers is None:
        return _own.server()._next()
    if not isinstance(servers, Server | str):
        raise InvalidRequestError("server", f"is {servers!r}: give 'host:port' or a Server")
    return (_named(servers) if isinstance(servers, str) else servers)._next()


def failing_over(attempt: Callable[[], _T], patience: float, deadline: float = math.inf) -> _T:
    """Repeats an attempt while replicas are away or full.

    It gives up so many seconds after the first failure, or at a time of `time.monotonic`.
    """
    pauses = itertools.chain((0, 0, 0, 0.005, 0.01, 0.02, 0.05), itertools.repeat(0.1))
    while True:
        try:
            return attempt()
        except (UnavailableError, ResourceExhaustedError):
            pause = next(pauses)
            deadline = min(deadline, time.monotonic() + patience)
            if time.monotonic() + pause >= deadline:
                raise
            time.sleep(pause)


def seconds(timeout: object) -> float:
    limit = _values.number(timeout, "timeout")
    if not 0 < limit <= _LONGEST_TIMEOUT:
        raise InvalidRequestError("timeout", f"is {limit}: give seconds, above 0 and up to 1e6")
    return limit


def call(servers: Servers, method: str, request: object, timeout: float | None) -> Any:
    """Solve or Analyze, on the first replica that takes it."""
    if servers is None:
        _own.server()  # Its start is not on the clock.
    deadline = math.inf if timeout is None else time.monotonic() + seconds(timeout)

    def attempt() -> Any:
        replica = next_replica(servers)
        left = None if timeout is None else deadline - time.monotonic()
        try:
            return getattr(replica.stub, method)(request, timeout=left, metadata=replica.metadata)
        except grpc.RpcError as failure:
            raise _status.error(failure, replica.address) from None

    return failing_over(attempt, PATIENCE, deadline)
