"""Fails when the contract gains a field that the package cannot give or return."""

import dataclasses
from typing import get_args

import pytest

import handsoff
from handsoff import options
from handsoff.v1 import solver_pb2 as wire


def fields(message):
    return set(message.DESCRIPTOR.fields_by_name)


@pytest.mark.parametrize(
    ("message", "form", "given_otherwise"),
    [
        (wire.Plant, options.Problem, {"a", "b", "orbit"}),
        (wire.Problem, options.Problem, {"plant"}),
        (wire.Options, options.Method, set()),
        (wire.SolveRequest, options.Solve, {"problem", "state", "options"}),
        (wire.AnalyzeRequest, options.Analyze, {"problem", "states"}),
        (wire.Open, options.Open, {"problem", "options"}),
        (wire.Estimate, options.Guess, set()),
        *(
            (getattr(wire, name), getattr(options, name), set())
            for name in ("Orbit", "Steps", "Phase", "Target", "Term", "Constraint", "Sensors")
        ),
    ],
)
def test_every_field_of_a_request_is_a_keyword(message, form, given_otherwise):
    assert fields(message) - form.__annotations__.keys() == given_otherwise


@pytest.mark.parametrize(
    ("message", "result"),
    [
        (wire.SolveResponse, handsoff.Plan),
        (wire.AnalyzeResponse, handsoff.Analysis),
        *(
            (getattr(wire, name), getattr(handsoff, name))
            for name in ("Command", "Contact", "Estimate", "Stats", "ZeroInputTime")
        ),
    ],
)
def test_every_field_of_a_response_is_returned(message, result):
    assert fields(message) <= {field.name for field in dataclasses.fields(result)}


def test_every_outcome_has_its_name():
    names = {f"OUTCOME_{name}" for name in ("UNSPECIFIED", *get_args(handsoff.Outcome))}

    assert names == set(wire.Outcome.keys())
