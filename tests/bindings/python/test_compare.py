"""Two populations."""

import io
import pickle

import blockggm
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal


@pytest.fixture(scope="module")
def fits(made, brief):
    table = made.data.set_axis(range(10, 16), axis="columns")
    changed = table.iloc[60:].copy()
    changed[10] += 3 * changed[10].std() * changed[15] / changed[15].std()
    groups = [1, 1, 2, 2, 3, 3]
    return brief(table.iloc[:60], groups), brief(changed.iloc[:, ::-1], groups[::-1])


def test_a_comparison_has_the_users_labels_and_finds_a_planted_difference(fits):
    one, other = fits
    found = blockggm.compare(one, other)
    expected = other.partial_correlation - one.partial_correlation
    assert_frame_equal(found.partial_correlation_difference, expected, check_exact=True)
    assert found.edge_differs.loc[10, 15] == found.block_differs.loc[1, 3] == 1
    assert found.edges().set_index(["from", "to"]).differs[10, 15]
    assert set(found.nodes().variable) == set(range(10, 16))
    assert "smaller sample finds fewer" in " ".join(repr(found).split())
    assert_frame_equal(pickle.loads(pickle.dumps(found)).blocks(), found.blocks())


def test_a_comparison_warns_of_its_fits_and_refuses_those_that_do_not_match(made, fitted, brief):
    rough = brief(made.data[:50], list("aabbcc"), iterations=12, burn_in=2)
    with pytest.warns(blockggm.ConvergenceWarning, match="second fit has not converged"):
        assert not blockggm.compare(fitted, rough).converged
    with pytest.raises(blockggm.InputError, match="only the first fit has 'x2'"):
        blockggm.compare(fitted, brief(made.data, drop=["x2"]))
    with pytest.raises(blockggm.InputError, match="`fdr` must be a number above 0"):
        blockggm.compare(fitted, rough, fdr=1)
    with pytest.raises(TypeError, match="must be fits"):
        blockggm.compare(fitted, made.data)


def test_a_comparison_has_the_programs_bits(program, fits):
    fits[0].save("a.h5")
    fits[1].save("b.h5")
    program("compare", "a.h5", "b.h5", output="theirs.h5", fdr=0.1)
    blockggm.compare(*fits, fdr=0.1, output="ours.h5")
    ours, theirs = blockggm.load("ours.h5"), blockggm.load("theirs.h5")
    assert isinstance(theirs, blockggm.Comparison)
    for listing in ("edges", "blocks", "nodes"):
        assert_frame_equal(getattr(ours, listing)(), getattr(theirs, listing)(), check_exact=True)
    printed = pd.read_csv(io.StringIO(program("summary", "ours.h5", edges=True)))
    assert list(printed) == list(ours.edges())
