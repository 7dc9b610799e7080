"""What can go wrong. A state without a plan is no error, but an outcome."""


class HandsoffError(Exception):
    """The base of every error of this package."""


class InvalidRequestError(HandsoffError, ValueError):
    """Bad input. `field` names it as it was given, such as `constraints[1].max`."""

    def __init__(self, field: str, detail: str) -> None:
        super().__init__(field, detail)
        self.field = field
        self.detail = detail

    def __str__(self) -> str:
        return f"{self.field}: {self.detail}"


class JavaError(HandsoffError):
    """The package's own server could not be started."""


class AuthenticationError(HandsoffError):
    """The token is missing or wrong."""


class DeadlineExceededError(HandsoffError, TimeoutError):
    """A server took the request, and the time ran out."""


class ResourceExhaustedError(HandsoffError):
    """Each replica is full, or a message is too large."""


class UnavailableError(HandsoffError, ConnectionError):
    """No replica could be reached, or TLS failed."""


class LoopWarning(UserWarning):
    """The input of a step is not from a plan that keeps the constraints from its measurement."""
