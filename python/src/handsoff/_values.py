"""Checks that a value has the form that its field needs. Its range is the server's to judge."""

import difflib
from collections.abc import Collection, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from handsoff._errors import InvalidRequestError

Array: TypeAlias = NDArray[np.float64]


def numbers(value: Any, field: str) -> Array:
    """A copy as doubles. NumPy's own cast would drop imaginary parts and masks, and parse text."""
    if np.ma.is_masked(value):
        raise InvalidRequestError(field, "has masked entries: give a number for each")
    try:
        array = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
    except ValueError:
        raise InvalidRequestError(field, "has rows of unequal length") from None
    if array.dtype.kind == "c" and not array.imag.any():
        array = array.real
    try:
        if array.dtype.kind in "biuf":
            return array.astype(np.float64)
        if array.dtype.kind == "O" and not any(isinstance(x, str | bytes) for x in array.flat):
            return np.reshape([float(x) for x in array.flat], array.shape)
    except (TypeError, ValueError):
        pass
    raise InvalidRequestError(field, f"is {value!r:.60}: give real numbers")


def number(value: Any, field: str) -> float:
    array = numbers(value, field)
    if array.size != 1:
        raise InvalidRequestError(field, f"has {array.size} numbers: give one")
    return float(array.item())


def whole(value: Any, field: str, bits: int = 64) -> int:
    given = int(value) if isinstance(value, int | np.integer) else number(value, field)
    if isinstance(value, bool | np.bool_) or not 0 <= given < 2**bits or given != int(given):
        raise InvalidRequestError(field, f"is {value}: give a whole number from 0 to 2^{bits} - 1")
    return int(given)


def vector(value: Any, field: str, each: int = 1) -> Array:
    """A row or a column. One number without brackets stands for `each` of them."""
    array = numbers(value, field)
    if array.ndim == 0:
        return np.full(each, array)
    if array.size not in (0, max(array.shape)):
        raise InvalidRequestError(field, f"has the shape {array.shape}: give one row or column")
    return array.ravel()


def gapped(value: Any, field: str, length: int, *, each: bool) -> list[float | None]:
    """A vector of that length, in which None stays None."""
    if isinstance(value, list | tuple):
        entries = [None if x is None else number(x, f"{field}[{i}]") for i, x in enumerate(value)]
    else:
        entries = vector(value, field, length if each else 1).tolist()
    if len(entries) != length:
        raise InvalidRequestError(field, f"has {len(entries)} numbers: give {length}")
    for i, entry in enumerate(entries):
        if entry is not None and np.isnan(entry):
            raise InvalidRequestError(f"{field}[{i}]", "is NaN: give a number, or None for any")
    return entries


def matrix(value: Any, field: str, *, flat_is_column: bool = False) -> Array:
    array = numbers(value, field)
    if array.ndim > 2:
        raise InvalidRequestError(field, f"has the shape {array.shape}: give a matrix")
    if array.size == 0:
        return np.empty((0, 0))
    return array.reshape(-1, 1) if flat_is_column and array.ndim < 2 else np.atleast_2d(array)


def items(value: Any, field: str) -> list[Any]:
    if isinstance(value, Mapping | str | bytes) or not np.iterable(value):
        raise InvalidRequestError(field, f"is {value!r:.60}: give a list")
    return list(value)


def keys(value: Any, field: str, known: Collection[str]) -> dict[str, Any]:
    """A copy of a dictionary, without the keys that are None."""
    if not isinstance(value, Mapping):
        raise InvalidRequestError(field, f"is {value!r:.60}: give a dict of {_listed(known)}")
    for key in value:
        if key not in known:
            near = difflib.get_close_matches(str(key), known, n=1)
            remedy = f"did you mean {near[0]}?" if near else f"give one of {_listed(known)}"
            raise InvalidRequestError(inside(field, key), f"is unknown: {remedy}")
    return {key: entry for key, entry in value.items() if entry is not None}


def inside(field: str, key: str) -> str:
    return f"{field}.{key}" if field else key


def _listed(names: Iterable[str]) -> str:
    return ", ".join(sorted(names))
