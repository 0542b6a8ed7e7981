"""A fit's selected graph for NetworkX."""

import networkx
import numpy as np

from ._findings import InputError
from ._fit import Fit


def to_networkx(fit: Fit, level: str) -> networkx.Graph:
    graph = (networkx.DiGraph if fit.directed else networkx.Graph)(converged=fit.converged)
    if level == "variables":
        graph.add_nodes_from((name, {"group": group}) for name, group in fit.groups.items())
        selected = fit.graph
        sizes = getattr(fit, fit._weight_name)
        values = {"probability": fit.edge_probability, fit._weight_name: sizes}
        values["weight"] = sizes.abs()
    elif level == "groups":
        sizes = fit.groups.value_counts(sort=False)
        graph.add_nodes_from((name, {"size": size}) for name, size in sizes.items())
        selected, values = fit.block_graph, {"probability": fit.block_probability}
    else:
        raise InputError(f'`level` must be "variables" or "groups", not {level!r}', "bad-setting")
    names = selected.index.tolist()
    cells = {key: matrix.to_numpy() for key, matrix in values.items()}
    for i, j in np.argwhere(selected.to_numpy()):
        graph.add_edge(names[i], names[j], **{key: float(cells[key][i, j]) for key in cells})
    return graph
