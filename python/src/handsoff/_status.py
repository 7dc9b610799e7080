"""Turns the status of a failed call into an error of this package."""

from typing import Any

import grpc
from google.protobuf.empty_pb2 import Empty
from google.protobuf.unknown_fields import UnknownFieldSet

from handsoff._errors import (
    AuthenticationError,
    DeadlineExceededError,
    HandsoffError,
    InvalidRequestError,
    ResourceExhaustedError,
    UnavailableError,
)

_ERRORS = {
    grpc.StatusCode.UNAUTHENTICATED: (AuthenticationError, "refused the token"),
    grpc.StatusCode.PERMISSION_DENIED: (AuthenticationError, "refused the token"),
    grpc.StatusCode.DEADLINE_EXCEEDED: (DeadlineExceededError, "did not answer in time"),
    grpc.StatusCode.RESOURCE_EXHAUSTED: (ResourceExhaustedError, "has no room"),
    grpc.StatusCode.UNAVAILABLE: (UnavailableError, "is unavailable"),
    # The reset of a server that is stopped by force. A call that this side cancels is never read.
    grpc.StatusCode.CANCELLED: (UnavailableError, "cut the call off"),
}


def error(failure: grpc.RpcError, address: str) -> HandsoffError:
    code, detail = failure.code(), failure.details()
    if code == grpc.StatusCode.INVALID_ARGUMENT:
        status = dict(failure.trailing_metadata() or ()).get("grpc-status-details-bin", b"")
        for packed in _field(status, 3):
            if _field(packed, 1) == [b"type.googleapis.com/google.rpc.BadRequest"]:
                violation = _field(_field(packed, 2)[0], 1)[0]
                field, description = (b"".join(_field(violation, n)).decode() for n in (1, 2))
                return InvalidRequestError(field, description)
        return InvalidRequestError("request", detail)
    kind, words = _ERRORS.get(code, (HandsoffError, f"failed with {code.name}"))
    return kind(f"{address} {words}: {detail}")


def _field(message: bytes, number: int) -> list[bytes]:
    """Reads google.rpc's messages by number, which spares users a package for two strings."""
    fields: Any = UnknownFieldSet(Empty.FromString(message))
    return [field.data for field in fields if field.field_number == number]
