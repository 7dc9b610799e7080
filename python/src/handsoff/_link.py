"""A control stream that moves to another replica when its own goes away."""

import queue
import threading
import time
import weakref
from collections.abc import Callable, Iterator
from typing import Any

import grpc

from handsoff import _server, _status
from handsoff._errors import DeadlineExceededError, HandsoffError, UnavailableError
from handsoff.v1 import solver_pb2 as wire

# A replica may take this many seconds to prepare the problem before another is tried, however
# short the steps are that wait for it; or twice as long as the first one took.
_LEAST_OPENING = 5.0


class _Stream:
    """One call of Control. gRPC cannot wait for a reply with a timeout, so a thread reads them."""

    def __init__(self, replica: _server.Replica, opening: wire.Open) -> None:
        self.address = replica.address
        self.started = time.monotonic()
        self.is_ready = False
        self.has_measured = False
        self.requests: queue.SimpleQueue[wire.ControlRequest | None] = queue.SimpleQueue()
        self.replies: queue.SimpleQueue[wire.ControlResponse | HandsoffError] = queue.SimpleQueue()
        self.requests.put(wire.ControlRequest(open=opening))
        call = replica.stub.Control(iter(self.requests.get, None), metadata=replica.metadata)
        self.close = weakref.finalize(self, _end, call, self.requests)
        arguments = (call, self.replies, self.address)
        threading.Thread(target=_read, args=arguments, name="handsoff-loop", daemon=True).start()

    def reply(self, deadline: float) -> wire.ControlResponse:
        try:
            reply = self.replies.get(timeout=max(deadline - time.monotonic(), 0))
        except queue.Empty:
            raise DeadlineExceededError(f"{self.address} did not answer in time") from None
        if isinstance(reply, HandsoffError):
            raise reply
        return reply


def _read(call: Iterator[wire.ControlResponse], replies: queue.SimpleQueue[Any], at: str) -> None:
    try:
        for reply in call:
            replies.put(reply)
        replies.put(UnavailableError(f"{at} ended the stream"))
    except grpc.RpcError as failure:
        replies.put(_status.error(failure, at))


def _end(call: Any, requests: queue.SimpleQueue[Any]) -> None:
    requests.put(None)
    call.cancel()


class Link:
    """Trades each request for its reply, on whichever replica is there."""

    def __init__(self, servers: _server.Servers, opening: wire.Open, timeout: float) -> None:
        self._servers = servers
        self._stream: _Stream | None = None

        def attempt() -> tuple[_Stream, wire.Ready]:
            stream = _Stream(_server.next_replica(servers), opening)
            try:
                return stream, stream.reply(stream.started + timeout).ready
            except BaseException:
                stream.close()
                raise

        first, self.first_ready = _server.failing_over(attempt, _server.PATIENCE)
        first.is_ready = True
        self._stream = first
        self._opening_seconds = max(_LEAST_OPENING, 2 * (time.monotonic() - first.started))

    def exchange(
        self,
        opening: Callable[[], wire.Open],
        request: Callable[[bool], wire.ControlRequest],
        timeout: float,
    ) -> wire.ControlResponse:
        """`request` is told whether its stream is new, and so knows no earlier input."""
        deadline = time.monotonic() + timeout

        def attempt() -> wire.ControlResponse:
            if self._stream is None:
                self._stream = _Stream(_server.next_replica(self._servers), opening())
            stream = self._stream
            try:
                if not stream.is_ready:
                    stream.reply(deadline)
                    stream.is_ready = True
                stream.requests.put(request(not stream.has_measured))
                reply = stream.reply(deadline)
            except BaseException as failure:
                # A reply that comes late must never be taken for the next one.
                preparing = isinstance(failure, DeadlineExceededError) and not stream.is_ready
                if not preparing or time.monotonic() > stream.started + self._opening_seconds:
                    self.close()
                raise
            stream.has_measured |= reply.HasField("command")
            return reply

        return _server.failing_over(attempt, timeout, deadline)

    def close(self) -> None:
        """Ends the stream. The next exchange would open another."""
        if self._stream is not None:
            self._stream.close()
            self._stream = None
