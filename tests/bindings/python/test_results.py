"""What a fit offers."""

import os
import re

import blockggm
import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal


def test_a_fit_finds_the_true_graph():
    made = blockggm.simulate(p=8, n=2000, theta=0.5, seed=2)
    fit = blockggm.fit(made.data, made.groups).select(median=True)
    assert fit.converged and "Verdict: converged" in repr(fit)
    assert_array_equal(fit.graph, made.graph)
    assert_allclose(fit.precision_mean, made.precision, atol=0.15 * made.precision.max().max())


def test_the_graph_is_selected_anew(fitted):
    median = fitted.select(median=True)
    assert_array_equal(median.graph, fitted.edge_probability > 0.5)
    assert_array_equal(median.block_graph, fitted.block_probability > 0.5)
    loose = fitted.select(bfdr=0.6)
    edges = loose.graph.sum().sum() / 2
    assert loose.edges().selected.sum() == edges > fitted.edges().selected.sum()
    with pytest.raises(blockggm.InputError, match="`bfdr` and `median` cannot"):
        fitted.select(bfdr=0.1, median=True)


def test_the_covariance_is_the_mean_over_the_weighted_draws(brief, made):
    fit = brief(made.data, sampler="birth-death")
    inverses = np.linalg.inv(fit["posterior/precision"]).reshape(-1, 6, 6)
    weights = fit["posterior/weight"].to_numpy().ravel()
    assert_allclose(fit.covariance(), np.average(inverses, 0, weights), atol=1e-12)


def test_networkx_gets_the_selected_graph(fitted):
    import networkx

    graph = fitted.to_networkx()
    assert dict(graph.nodes(data="group")) == fitted.groups.to_dict()
    assert_array_equal(networkx.to_numpy_array(graph, weight=None), fitted.graph)
    assert_array_equal(networkx.to_numpy_array(graph, weight="partial_correlation"),
                       fitted.graph * fitted.partial_correlation)
    blocks = networkx.to_numpy_array(fitted.to_networkx("groups"), weight="probability")
    assert_array_equal(blocks, fitted.block_graph * fitted.block_probability)


def test_the_plots_show_the_fit(fitted):
    cells = fitted.plot().axes[0].images[0].get_array()
    assert_array_equal(cells, fitted.block_probability)
    chords = fitted.plot("network").axes[0].collections[0].get_paths()
    assert len(chords) == fitted.graph.sum().sum() / 2
    lines = fitted.plot("traces").axes[0].lines
    assert_array_equal([line.get_ydata() for line in lines], fitted["sample_stats/graph_size"])
    figure, ax = plt.subplots()
    assert fitted.plot("edges", ax) is figure
    plt.close("all")


def test_odd_fits_can_be_drawn(brief, made, tmp_path):
    curves = blockggm.simulate(p=6, n=20, curve_points=15).data
    empty = brief(made.data.set_axis([r"$\nonsense$", *"abcde"], axis=1), theta=np.zeros((6, 6)))
    smooth = blockggm.smooth(curves, basis=6, group_size=3, burn_in=5, iterations=9)
    for fit, kind in [(empty, "blocks"), (empty, "network"), (empty, "traces"), (smooth, "curves")]:
        figure = fit.plot(kind)
        figure.savefig(tmp_path / "plot.png", dpi=30)
        title = figure.get_suptitle() or figure.axes[0].get_title()
        assert ("NOT converged" in title) != fit.converged
    plt.close("all")


def test_files_that_are_not_results_are_refused(fitted, tmp_path):
    path = tmp_path / "fit.h5"
    with pytest.raises(FileNotFoundError):
        blockggm.load(path)
    fitted.save(path)
    whole = path.read_bytes()
    with pytest.raises(OSError, match="not a report"):
        fitted.report(path)
    with pytest.raises(OSError, match="No such file"):
        fitted.save(tmp_path / "absent" / "fit.h5")
    with pytest.raises(OSError, match="`force=True`"):
        blockggm.fit(np.eye(3), output=path)
    for content in (b"", b"a,b\n1,2\n", whole[:9000], whole[:60] + bytes(9) + whole[69:]):
        path.write_bytes(content)
        with pytest.raises(blockggm.InputError, match="fit.h5"):
            blockggm.load(path)


def test_the_docstring_lists_the_options():
    assert "\nmax_iterations\n" in blockggm.fit.__doc__
    assert "\ngroup_intervals\n" in blockggm.smooth.__doc__


@pytest.mark.parametrize("page", ["README.md", "docs/guide/python.md"])
def test_the_manuals_examples_run(page, tmp_path, monkeypatch):
    source = os.environ.get("BLOCKGGM_SOURCE") or pytest.skip("BLOCKGGM_SOURCE is not set")
    with open(os.path.join(source, page), encoding="utf-8") as text:
        examples = re.findall(r"```python\n(.*?)```", text.read(), re.DOTALL)
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("\n".join(examples), names)
    assert names["fit"].converged
    plt.close("all")


def test_sparse_blocks_show_the_sizes_of_their_links():
    made = blockggm.simulate(p=6, group_size=2, n=300, seed=2)
    fit = blockggm.fit(made.data, made.groups, block_prior="sparse", iterations=2000, quiet=True)
    assert (fit.plot().axes[0].images[0].get_array() == fit.block_correlation.to_numpy()).all()
    assert {"information_upper", "exceedance", "under_half"} <= set(fit.blocks())
    stricter = fit.select(least_link=0.99)
    assert fit.block_exceedance.to_numpy().max() > 0.5 > stricter.block_exceedance.to_numpy().max()
