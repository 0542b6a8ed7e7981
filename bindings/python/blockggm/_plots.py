"""A fit's figures."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path

from ._findings import InputError
from ._fit import Fit

POSITIVE, NEGATIVE = "#2f72b8", "#c9532a"
MOST_LABELS = 70
MOST_EDGES = 4000
PROBABILITY = "posterior probability"


def _shown(label: Any) -> str:
    text = str(label)
    # Matplotlib would take text between dollar signs for a formula.
    return (text if len(text) <= 24 else f"{text[:12]}…{text[-11:]}").replace("$", r"\$")


def _caveat(fit: Fit) -> str:
    if not fit.converged:
        return " (NOT converged)"
    return " (IN DOUBT)" if fit.doubts else ""


def _group_numbers(fit: Fit) -> Any:
    return pd.factorize(fit.groups)[0]


def _colours(numbers: Any) -> Any:
    """Strong colours for the first ten groups, and then their pale forms."""
    numbers = np.asarray(numbers)
    return plt.get_cmap("tab20")((2 * numbers + numbers // 10 % 2) % 20)


def _heat_map(
    ax: Axes, cells: Any, places: Any, labels: Any, key: str = PROBABILITY, top: float = 1
) -> None:
    colours = plt.get_cmap("Blues").with_extremes(bad="0.85")
    image = ax.imshow(cells, cmap=colours, vmin=0, vmax=top, interpolation="nearest")
    ax.figure.colorbar(image, ax=ax, label=key, shrink=0.8)
    step = -(-len(labels) // MOST_LABELS)
    places, labels = places[::step], [_shown(label) for label in labels[::step]]
    size = min(10, 330 / len(labels))
    ax.set_xticks(places, labels, rotation=90, fontsize=size)
    ax.set_yticks(places, labels, fontsize=size)
    ax.tick_params(length=0)


def _rule(ax: Axes, places: Any, colour: str) -> None:
    for place in places:
        ax.axhline(place, color=colour, linewidth=0.5)
        ax.axvline(place, color=colour, linewidth=0.5)


def _block_map(fit: Fit, ax: Axes, values: Any, marked: Any, key: str, top: float) -> None:
    cells = values.to_numpy(copy=True)
    alone = np.flatnonzero((np.bincount(_group_numbers(fit)) == 1) & (not fit.directed))
    cells[alone, alone] = np.nan
    _heat_map(ax, cells, np.arange(len(cells)), values.index, key, top)
    _rule(ax, np.arange(0.5, len(cells) - 1) if len(cells) <= 40 else [], "white")
    for i, j in np.argwhere(~np.isnan(cells) & (len(cells) <= 12)):
        ax.text(
            j,
            i,
            f"{cells[i, j]:.2f}",
            ha="center",
            va="center",
            fontsize=min(11, 90 / len(cells)),
            color="white" if cells[i, j] > 0.55 * top else "0.15",
            weight="bold" if marked.iat[i, j] else "normal",
        )


def _blocks(fit: Fit, ax: Axes) -> str:
    marked = (fit.block_graph == 1) & (fit.block_probability >= 0.5)
    _block_map(fit, ax, fit.block_probability, marked, PROBABILITY, 1)
    return "Probability of each block"


def _links(fit: Fit, ax: Axes) -> str:
    if not hasattr(fit, "block_correlation"):
        raise InputError("this fit does not have the sizes of its links", "no-array")
    # Groups are mostly far more closely linked within, so the colours suit the links between them.
    top = max(np.ceil(10 * np.triu(fit.block_correlation, 1).max()), 1) / 10
    _block_map(fit, ax, fit.block_correlation, fit.block_exceedance >= 0.95, "correlation", top)
    return "Correlation of each link"


def _edges(fit: Fit, ax: Axes) -> str:
    numbers = _group_numbers(fit)
    order = np.argsort(numbers, kind="stable")
    cells = fit.edge_probability.to_numpy()[np.ix_(order, order)]
    if not fit.directed:
        np.fill_diagonal(cells, np.nan)
    sizes = np.bincount(numbers)
    ends = np.cumsum(sizes) - 0.5
    if len(cells) <= MOST_LABELS:
        _heat_map(ax, cells, np.arange(len(cells)), fit.groups.index[order])
    else:
        _heat_map(ax, cells, ends - sizes / 2, fit.block_probability.index)
    _rule(ax, ends[:-1] if len(sizes) < len(cells) else [], "0.5")
    return "Probability of each edge"


def _ring_label(ax: Axes, angle: float, label: Any, size: float) -> None:
    is_right = np.sin(angle) >= 0
    ax.text(
        1.08 * np.sin(angle),
        1.08 * np.cos(angle),
        _shown(label),
        rotation=(90 if is_right else -90) - np.degrees(angle),
        rotation_mode="anchor",
        ha="left" if is_right else "right",
        va="center",
        fontsize=size,
    )


def _network(fit: Fit, ax: Axes) -> str:
    numbers, groups = _group_numbers(fit), fit.block_probability.index
    p = len(numbers)
    gap = 0.8 if len(groups) < p else 0
    slots = np.argsort(np.argsort(numbers, kind="stable")) + gap * numbers
    angles = 2 * np.pi * (slots + 0.5) / (p + gap * len(groups))
    places = np.column_stack([np.sin(angles), np.cos(angles)])

    pairs = np.argwhere(fit.graph.to_numpy() if fit.directed else np.triu(fit.graph.to_numpy()))
    values = getattr(fit, fit._weight_name).to_numpy()[pairs[:, 0], pairs[:, 1]]
    chances = fit.edge_probability.to_numpy()[pairs[:, 0], pairs[:, 1]]
    drawn = np.argsort(np.abs(values))[-MOST_EDGES:]
    chords = []
    for start, end in places[pairs[drawn]]:
        bend = (start + end) / 2 * (0.88 - 0.375 * np.hypot(*(start - end)))
        chords.append(Path([start, bend, end], [Path.MOVETO, Path.CURVE3, Path.CURVE3]))
        if fit.directed:
            tail, head = (np.dot([(1 - t)**2, 2 * t * (1 - t), t**2], chords[-1].vertices)
                          for t in (0.7, 0.75))
            ax.annotate("", head, tail, arrowprops={"arrowstyle": "->", "color": "0.3"})
    crowding = np.clip(np.sqrt(120 / max(len(drawn), 1)), 0.3, 1.3)
    lines = PathCollection(
        chords,
        facecolors="none",
        edgecolors=[POSITIVE if value >= 0 else NEGATIVE for value in values[drawn]],
        linewidths=crowding * (0.5 + 4 * np.abs(values[drawn])),
        alpha=0.7,
        linestyles=[":" if chance < 0.5 else "-" for chance in chances[drawn]] or "-",
    )
    ax.add_collection(lines)
    colours = _colours(numbers) if gap else "0.35"
    ax.scatter(places[:, 0], places[:, 1], min(110, 4000 / p), colours, zorder=3)

    keys = [Line2D([], [], color=POSITIVE), Line2D([], [], color=NEGATIVE)]
    names = ["positive", "negative"]
    if p <= MOST_LABELS:
        for angle, name in zip(angles, fit.groups.index):
            _ring_label(ax, angle, name, min(10, 480 / p))
        for number, name in enumerate(groups if gap and len(groups) <= 20 else []):
            keys.append(Line2D([], [], color=_colours([number])[0], marker="o", linestyle=""))
            names.append(_shown(name))
    elif len(groups) <= MOST_LABELS:
        for number, name in enumerate(groups):
            _ring_label(ax, angles[numbers == number].mean(), name, 8)
    ax.legend(keys, names, loc="center left", bbox_to_anchor=(1, 0.5), frameon=False, fontsize=8)
    ax.set(xlim=(-1.45, 1.45), ylim=(-1.45, 1.45), aspect="equal")
    ax.set_axis_off()
    share = f"the strongest {len(drawn)} of " if len(drawn) < len(pairs) else ""
    return f"Selected graph: {share}{len(pairs)} edge{'' if len(pairs) == 1 else 's'}"


def _curves(fit: Fit, ax: Axes) -> str:
    if not hasattr(fit, "mean_curve"):
        raise InputError("only a result of smooth() has curves", "bad-setting")
    order = np.argsort(fit.mean_curve.index)
    grid = fit.mean_curve.index.to_numpy()[order]
    mean, lower, upper, numbers = (
        series.to_numpy()[order]
        for series in (fit.mean_curve, fit.mean_curve_lower, fit.mean_curve_upper, fit.grid_group)
    )
    ax.plot(grid, fit.curve_mean.to_numpy()[:30, order].T, color="0.85", linewidth=0.6, zorder=0)
    ax.fill_between(grid, lower, upper, color="0.5", alpha=0.4, linewidth=0)
    for k, colour in enumerate(_colours(numbers[:-1].astype(int))):
        ax.plot(grid[k:k + 2], mean[k:k + 2], color=colour, linewidth=2)
    ax.set_xlabel("grid point")
    return "Mean curve by group, with its 95% band"


def _traces(fit: Fit) -> Figure:
    diagnosed = getattr(fit, "trace_diagnostics", pd.DataFrame()).index
    start = fit._path("sample_stats/")
    names = [name for name in diagnosed if f"{start}{name}" in fit]
    if not names:
        raise InputError("the result has no traces", "no-draws")
    columns = 1 if len(names) <= 4 else 2
    rows = -(-len(names) // columns)
    figure = plt.figure(figsize=(5 + 2.5 * columns, 0.9 + 1.6 * rows), layout="constrained")
    for place, name in enumerate(names, 1):
        ax = figure.add_subplot(rows, columns, place)
        for chain, trace in fit[f"{start}{name}"].iterrows():
            ax.plot(trace, linewidth=0.6, alpha=0.7, label=f"chain {chain}")
        rhat = fit.trace_diagnostics.loc[name, "rhat"]
        suffix = f" (R-hat {rhat:.3f})" if np.isfinite(rhat) else ""
        ax.set_title(name + suffix, loc="left", fontsize=10)
    figure.supxlabel("iteration after burn-in", fontsize=10)
    figure.suptitle("Traces" + _caveat(fit))
    return figure


def plot(fit: Fit, kind: str | None, ax: Axes | None) -> Figure:
    if kind is None:
        is_sparse = hasattr(fit, "block_density") and 1 < len(fit.block_graph) < len(fit.graph)
        kind = "links" if is_sparse and hasattr(fit, "block_correlation") else "blocks"
    if kind == "traces":
        if ax is not None:
            raise InputError("the traces take a figure of their own, so give no `ax`")
        return _traces(fit)
    painters = dict(links=_links, blocks=_blocks, edges=_edges, network=_network, curves=_curves)
    if kind not in painters:
        raise InputError(f"`kind` must be one of {[*painters, 'traces']}, not {kind!r}")
    if ax is None:
        ax = plt.subplots(figsize=(7.5, 4 if kind == "curves" else 6.2), layout="constrained")[1]
    title = painters[kind](fit, ax)
    ax.set_title(title + _caveat(fit))
    figure: Any = ax.figure
    return figure
