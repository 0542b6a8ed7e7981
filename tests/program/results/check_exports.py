"""Reads edges.csv, blocks.csv and graph.graphml, and compares them with fit.h5."""

import csv
from xml.etree import ElementTree

import h5py
import numpy as np


def rows(path: str) -> list[dict[str, str]]:
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def position(names: list[str], cell: str) -> int:
    assert cell[0] not in "=+-@", cell
    return names.index(cell.removeprefix("'"))


summary = h5py.File("fit.h5")["summary"]
variables = list(summary["variable"].asstr())
groups = list(summary["group"].asstr())

edges = rows("edges.csv")
assert len(edges) == len(variables) * (len(variables) - 1) // 2
for row in edges:
    at = position(variables, row["from"]), position(variables, row["to"])
    assert np.isclose(float(row["probability"]), summary["edge_probability"][at])
    assert np.isclose(float(row["lower"]), summary["partial_correlation_lower"][at])
    assert int(row["selected"]) == summary["graph"][at]

for row in rows("blocks.csv"):
    at = position(groups, row["from"]), position(groups, row["to"])
    assert np.isclose(float(row["probability"]), summary["block_probability"][at])
    assert np.isclose(float(row["bayes_factor"]), summary["block_bayes_factor"][at])

graph = ElementTree.parse("graph.graphml").findall("{*}graph")[0]
assert [node[0].text for node in graph.findall("{*}node")] == variables
assert 2 * len(graph.findall("{*}edge")) == summary["graph"][()].sum() > 0
print("exports agree")
