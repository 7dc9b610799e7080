"""Draws a plan with Matplotlib."""

from typing import TYPE_CHECKING

import numpy as np

from handsoff._errors import InvalidRequestError

try:
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.gridspec import SubplotSpec
except ImportError as missing:
    raise ImportError("A plot needs Matplotlib: pip install matplotlib") from missing

if TYPE_CHECKING:
    from handsoff._results import Plan

# More states or inputs than this share one panel, since panels of their own would be unreadable.
_MOST_PANELS = 6


def over_time(plan: "Plan") -> Figure:
    """The states on the left, with their targets dotted, and the inputs on the right."""
    steps = max(len(plan.states) - 1, 1)
    inputs = plan.padded_inputs(max(steps, len(plan.inputs)))
    times = np.arange(len(inputs) + 1) * (plan.sample_period or 1)
    model = plan._model
    rows = max(count if count <= _MOST_PANELS else 1 for count in (model.states, model.inputs))
    figure = _figure(plan, (10, 1.5 + 1.3 * rows))
    halves = figure.add_gridspec(1, 2)

    def panels(place: SubplotSpec, names: tuple[str, ...], kind: str) -> list[Axes]:
        labels = names if len(names) <= _MOST_PANELS else (kind,)
        grid = place.subgridspec(len(labels), 1)
        column = list(grid.subplots(sharex=True, squeeze=False)[:, 0])
        for axes, label in zip(column, labels, strict=True):
            axes.set_ylabel(label, parse_math=False)
            axes.grid(alpha=0.3)
        column[-1].set_xlabel("time (s)" if plan.sample_period else "step")
        return column * (len(names) // len(labels))

    for i, axes in enumerate(panels(halves[0], model.state_names, "states")):
        axes.plot(times[: len(plan.states)], plan.states[:, i])
        if plan.target.size:
            axes.axhline(plan.target[i], color="grey", linestyle=":")
    for i, axes in enumerate(panels(halves[1], model.input_names, "inputs")):
        axes.stairs(inputs[:, i], times, baseline=None, linewidth=1.5)
    return figure


def in_plane(plan: "Plan", plane: tuple[int | str, int | str]) -> Figure:
    """The path of two states, with a dot at each step that fires."""
    names = plan._model.state_names
    chosen = [names.index(s) if s in names else s for s in plane]
    indexes = [int(s) for s in chosen if s in range(len(names))]
    if not len(chosen) == len(indexes) == 2:
        raise InvalidRequestError("plane", f"is {plane!r}: give two of {names}, or their indexes")
    fires = (plan.padded_inputs(max(len(plan.states), 1)) != plan.trim).any(axis=1)
    path = plan.states[:, indexes]
    figure = _figure(plan, (8, 5))
    axes = figure.add_subplot()
    axes.plot(*path.T, label="path")
    axes.plot(*path[fires[: len(path)]].T, "o", markersize=4, label="fires")
    if plan.target.size:
        axes.plot(*plan.target[indexes], "kx", label="target")
    axes.set_xlabel(names[indexes[0]], parse_math=False)
    axes.set_ylabel(names[indexes[1]], parse_math=False)
    axes.grid(alpha=0.3)
    axes.legend()
    return figure


def _figure(plan: "Plan", size: tuple[float, float]) -> Figure:
    figure = pyplot.figure(figsize=size, layout="constrained")
    figure.suptitle(f"{plan.outcome}, fuel {plan.fuel:.6g}")
    return figure
