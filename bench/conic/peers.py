"""Clarabel and ECOS for the benchmarks. Each line of JSON on standard input gets one in reply.

A line either loads the next programme, or solves a loaded one from nothing. The reply to a solve
has the solver's own time, and its answer as big-endian doubles in Base64. The caller judges it.
"""

import base64
import json
import math
import sys
from dataclasses import dataclass
from typing import Any

import clarabel
import ecos
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

type Vector = NDArray[np.float64]
type Row = tuple[list[int], list[float], float]


@dataclass(frozen=True)
class Programme:
    """Minimise c x, with b - a x zero in the first rows, then nonnegative, then in each cone."""

    c: Vector
    a: sparse.csc_matrix
    b: Vector
    zero: int
    nonnegative: int
    cones: list[int]


def load(given: dict[str, Any]) -> Programme:
    """The conic form of bounded variables, ranges and cones."""
    equal: list[Row] = []
    below: list[Row] = []
    bounds = [{"variables": [j], "weights": [1.0], **v} for j, v in enumerate(given["variables"])]
    for row in given["rows"] + bounds:
        if row["lower"] == row["upper"]:
            equal.append((row["variables"], row["weights"], row["upper"]))
            continue
        if row["upper"] < math.inf:
            below.append((row["variables"], row["weights"], row["upper"]))
        if row["lower"] > -math.inf:
            below.append((row["variables"], [-w for w in row["weights"]], -row["lower"]))
    cones = [cone["entries"] for cone in given["cones"]]
    rows = equal + below
    rows += [(e["variables"], [-w for w in e["weights"]], e["constant"]) for c in cones for e in c]
    weights = [weight for row in rows for weight in row[1]]
    columns = [column for row in rows for column in row[0]]
    starts = np.cumsum([0] + [len(row[0]) for row in rows])
    return Programme(
        np.array([variable["cost"] for variable in bounds], dtype=np.float64),
        sparse.csr_matrix((weights, columns, starts), shape=(len(rows), len(bounds))).tocsc(),
        np.array([row[2] for row in rows], dtype=np.float64),
        len(equal),
        len(below),
        [len(cone) for cone in cones],
    )


def by_clarabel(p: Programme, request: dict[str, Any]) -> tuple[float, Vector] | None:
    """Its clock includes its set-up. An answer that it calls almost solved may still be right."""
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.time_limit = request["seconds"]
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = request["tolerance"]
    settings.iterative_refinement_enable = request["refine"]
    cones = [clarabel.ZeroConeT(p.zero), clarabel.NonnegativeConeT(p.nonnegative)]
    cones += [clarabel.SecondOrderConeT(size) for size in p.cones]
    flat = sparse.csc_matrix((len(p.c), len(p.c)))
    solution = clarabel.DefaultSolver(flat, p.c, p.a, p.b, cones, settings).solve()
    solved = str(solution.status) in ("Solved", "AlmostSolved")
    return (solution.solve_time, np.array(solution.x)) if solved else None


def by_ecos(p: Programme, request: dict[str, Any]) -> tuple[float, Vector] | None:
    """Its clock leaves out its set-up. It has no time limit, but stops after 100 iterations."""
    tolerances = dict.fromkeys(("abstol", "reltol", "feastol"), request["tolerance"])
    equations = (p.a[: p.zero], p.b[: p.zero].copy()) if p.zero else ()
    cones = {"l": p.nonnegative, "q": p.cones}
    solution = ecos.solve(
        p.c.copy(),
        p.a[p.zero :],
        p.b[p.zero :].copy(),
        cones,
        *equations,
        verbose=False,
        **tolerances,
    )
    solved = solution["info"]["exitFlag"] in (0, 10)
    return (solution["info"]["timing"]["tsolve"], solution["x"]) if solved else None


def main() -> None:
    solvers = {"clarabel": by_clarabel, "ecos": by_ecos}
    programmes: list[Programme] = []
    for line in sys.stdin:
        request = json.loads(line)
        reply: dict[str, float | str] = {}
        if "solver" not in request:
            programmes.append(load(request))
        elif found := solvers[request["solver"]](programmes[request["programme"]], request):
            x = base64.b64encode(found[1].astype(">f8").tobytes()).decode()
            reply = {"seconds": found[0], "x": x}
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
