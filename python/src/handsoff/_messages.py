"""Fills the contract's messages from dictionaries, by their descriptors."""

import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np
from google.protobuf.descriptor import FieldDescriptor
from google.protobuf.message import Message

from handsoff import _values, options
from handsoff._errors import InvalidRequestError
from handsoff._model import Model
from handsoff._results import Estimate

# The vectors for which one number stands for every input, or every state.
_PER_INPUT = frozenset(
    {"input_min", "input_max", "input_weights", "input_change_max", "trim", "previous_input"}
    | {"least_input", "input_noise", "actuator_error", "load_drift", "load"}
)
_PER_STATE = frozenset({"tolerance", "state_noise"})
_INPUT_ROWS = frozenset({"committed_inputs", "applied_inputs"})


def fill(message: Message, given: Mapping[str, Any], path: str, model: Model) -> None:
    """Sets those fields of the message for which there is a key."""
    fields = message.DESCRIPTOR.fields_by_name
    for name, value in given.items():
        if name in fields and value is not None:
            _set(message, fields[name], value, _values.inside(path, name), model)


def _set(message: Message, field: Any, value: Any, path: str, model: Model) -> None:
    slot = getattr(message, field.name)
    if field.message_type is None and not field.is_repeated:
        setattr(message, field.name, _scalar(field, value, path))
    elif field.type == FieldDescriptor.TYPE_DOUBLE:
        each = model.inputs if field.name in _PER_INPUT else 1
        each = model.states if field.name in _PER_STATE else each
        slot.extend(_values.vector(value, path, each).tolist())
    elif field.message_type is None:
        slot.extend(_scalar(field, entry, path) for entry in _values.items(value, path))
    elif field.message_type.name == "Vector":
        for row in _values.matrix(value, path, flat_is_column=_is_column(field.name, model)):
            slot.add(values=row.tolist())
    elif field.is_repeated:
        for i, entry in enumerate(_values.items(value, path)):
            nested(slot.add(), entry, f"{path}[{i}]", model)
    else:
        nested(slot, value, path, model)


def _is_column(name: str, model: Model) -> bool:
    """Whether a flat list is the column of that matrix, and not its row."""
    if name == "b" or name in _INPUT_ROWS:
        return model.inputs == 1
    return model.states == 1


def _scalar(field: Any, value: Any, path: str) -> Any:
    match field.type:
        case FieldDescriptor.TYPE_DOUBLE:
            return _values.number(value, path)
        case FieldDescriptor.TYPE_UINT32:
            return _values.whole(value, path, 32)
        case FieldDescriptor.TYPE_UINT64:
            return _values.whole(value, path)
        case FieldDescriptor.TYPE_STRING:
            return str(value)
        case FieldDescriptor.TYPE_BOOL:
            if not isinstance(value, bool | np.bool_):
                raise InvalidRequestError(path, f"is {value!r}: give True or False")
            return bool(value)
    unspecified, *choices = field.enum_type.values
    prefix = unspecified.name.removesuffix("UNSPECIFIED")
    words = {c.name.removeprefix(prefix).lower().replace("_", "-"): c.number for c in choices}
    word = str(value).lower().replace("_", "-")
    if word not in words:
        raise InvalidRequestError(path, f"is {value!r}: give one of {', '.join(words)}")
    return words[word]


def nested(message: Message, value: Any, path: str, model: Model) -> None:
    """Fills a message from the user's dictionary for it, or from a shorthand."""
    kind = message.DESCRIPTOR.name
    if kind in _SHORTHANDS:
        given = _SHORTHANDS[kind](value, path, model)
    else:
        given = _keys(value, path, getattr(options, kind))
    message.SetInParent()
    fill(message, given, path, model)


def _keys(value: Any, path: str, form: Any) -> dict[str, Any]:
    given = _values.keys(value, path, form.__annotations__)
    for key in form.__required_keys__ - given.keys():
        raise InvalidRequestError(f"{path}.{key}", "is missing")
    return given


def _steps(value: Any, path: str, _: Model) -> dict[str, Any]:
    if isinstance(value, Mapping):
        return _keys(value, path, options.Steps)
    if isinstance(value, range) and value.step == 1 and value:
        return {"first": value.start, "last": value.stop - 1}
    if np.iterable(value):
        raise InvalidRequestError(
            path, f"is {value!r:.60}: give a step, a range of consecutive steps, or a dict"
        )
    return dict.fromkeys(("first", "last"), _values.whole(value, path))


def _group(value: Any, path: str, model: Model) -> dict[str, Any]:
    members = _values.items(value, path)
    for member in members:
        if isinstance(member, str) and member not in model.input_names:
            raise InvalidRequestError(path, f"has {member!r}: give one of {model.input_names}")
    return {"inputs": [model.input_names.index(m) if isinstance(m, str) else m for m in members]}


def _constraint(value: Any, path: str, _: Model) -> dict[str, Any]:
    given = _keys(value, path, options.Constraint)
    for key, absent in (("min", -np.inf), ("max", np.inf), ("penalty", np.inf)):
        if key in given and _values.number(given[key], f"{path}.{key}") == absent:
            del given[key]
    return given


def _target(value: Any, path: str, model: Model) -> dict[str, Any]:
    """Puts free states, and the model's outputs, in the contract's terms."""
    given = _keys(value if isinstance(value, Mapping) else {"state": value}, path, options.Target)
    if "state" in given and given.keys() & {"outputs", "output_matrix"}:
        raise InvalidRequestError(path, "has a state and outputs: give one or the other")
    matrix_field = f"{path}.output_matrix"
    rows = None
    if "state" in given:
        wanted = _values.gapped(given["state"], f"{path}.state", model.states, each=False)
        if None not in wanted:
            return given
        del given["state"]
        rows = np.eye(model.states)
    elif "outputs" in given:
        if "output_matrix" in given:
            rows = _values.matrix(given["output_matrix"], matrix_field)
        count = len(model.outputs(f"{path}.outputs")[0] if rows is None else rows)
        wanted = _values.gapped(given["outputs"], f"{path}.outputs", count, each=False)
    else:
        return given
    fixed = [i for i, entry in enumerate(wanted) if entry is not None]
    matrix = model.rows_of_c(matrix_field, fixed) if rows is None else rows[fixed]
    return given | {"output_matrix": matrix, "outputs": [wanted[i] for i in fixed]}


def _sensors(value: Any, path: str, model: Model) -> dict[str, Any]:
    given = _keys(value, path, options.Sensors)
    field = f"{path}.c"
    c = _values.matrix(given["c"], field) if "c" in given else model.rows_of_c(field)
    return given | {"c": c, "noise": _values.vector(given["noise"], f"{path}.noise", len(c))}


def _estimate(value: Any, path: str, model: Model) -> dict[str, Any]:
    whole = dataclasses.asdict(value) if isinstance(value, Estimate) else value
    given = _keys(whole, path, options.Guess)
    spreads = []
    for key, count in (("spread", model.states), ("load_spread", model.inputs)):
        if key in given:
            spread = _values.vector(given[key], f"{path}.{key}", count)
            if len(spread) != count or not (spread >= 0).all():
                raise InvalidRequestError(f"{path}.{key}", f"must be {count} sizes of 0 or more")
            spreads.append(spread)
    if ("covariance" in given) == bool(spreads) or (spreads and "spread" not in given):
        raise InvalidRequestError(path, "needs either a spread or a covariance")
    return given | {"covariance": np.diag(np.concatenate(spreads) ** 2)} if spreads else given


_SHORTHANDS = {
    "Steps": _steps,
    "Group": _group,
    "Constraint": _constraint,
    "Target": _target,
    "Sensors": _sensors,
    "Estimate": _estimate,
}
