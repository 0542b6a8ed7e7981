"""Tables and groups in all their forms, and what is wrong with them."""

import datetime
import tracemalloc

import blockggm
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal


def unaligned(array):
    copy = np.empty(array.nbytes + 1, np.uint8)[1:].view(array.dtype).reshape(array.shape)
    copy[...] = array
    return copy


@pytest.mark.parametrize(
    "form",
    [
        np.asfortranarray,
        unaligned,
        lambda a: np.repeat(np.repeat(a, 2, 0), 3, 1)[::2, ::3],
        lambda a: a[::-1, ::-1].copy()[::-1, ::-1],
        lambda a: a.tolist(),
        lambda a: np.ma.masked_array(a),
        *[lambda a, t=t: a.astype(t) for t in ("f4", "f2", ">f8", "i8", "i4", "i2", "u1", "O")],
        *[lambda a, t=t: pd.DataFrame(a).astype(t) for t in ("Int64", "Float32", "O", "u8")],
    ],
)
def test_the_form_of_a_table_changes_nothing(brief, form):
    cells = np.random.default_rng(1).integers(0, 100, (40, 4)).astype(float)
    assert_array_equal(brief(form(cells)).precision_mean, brief(cells).precision_mean)


def test_every_kind_of_gap_is_a_missing_cell(brief):
    cells = np.random.default_rng(1).integers(0, 100, (40, 3)).astype(float)
    cells[[3, 5], [0, 2]] = np.nan
    gaps, expected = np.isnan(cells), brief(cells)
    assert list(expected.missing_cells) == [1, 0, 1]
    for other in (
        brief(pd.DataFrame(cells).astype("Int64")),
        brief(np.where(gaps, None, cells)),
        brief(np.ma.masked_array(np.nan_to_num(cells), gaps)),
        brief(np.nan_to_num(cells, nan=-99), na=-99),
        brief(cells.T, transpose=True),
    ):
        assert_array_equal(other.precision_mean, expected.precision_mean)


def test_categories_count_in_their_own_order(brief):
    codes = pd.DataFrame(np.random.default_rng(2).integers(0, [3, 2, 2], (60, 3)), columns=[*"abc"])
    table = codes.assign(
        a=pd.Categorical.from_codes(codes.a, ["low", "mid", "high"], ordered=True),
        b=pd.Categorical.from_codes(codes.b, ["no", "yes"]),
        c=codes.c == 1,
    )
    assert_array_equal(brief(table, model="copula").correlation,
                       brief(codes, model="copula").correlation)


OTHER_FRAMES = [
    pl.from_pandas,
    pa.Table.from_pandas,
    pa.RecordBatch.from_pandas,
    lambda table: table.to_dict("series"),
]


@pytest.mark.parametrize("form", OTHER_FRAMES)
def test_other_frames_are_read_as_that_of_pandas(brief, made, form):
    table = made.data.assign(
        x1=made.data.x1.mask(made.data.index == 3),
        x2=(made.data.x2 > 0).astype("boolean").mask(made.data.index == 5),
        x3=(made.data.x3 * 9).astype(int).astype("Int64").mask(made.data.index == 7),
        site=list("abc") * 40,
    )
    expected = brief(table, covariates="site")
    for fit in (
        brief(form(table), covariates="site"),
        brief(table, drop="site", covariates=form(table[["site"]])),
    ):
        assert list(fit.graph.index) == list(made.data)
        assert_array_equal(fit.precision_mean, expected.precision_mean)


@pytest.mark.parametrize("frame", [pl.DataFrame, pa.table, pd.DataFrame])
@pytest.mark.parametrize(
    "cell, words",
    [
        (datetime.date(2020, 1, 31), "dates"),
        (datetime.datetime(2020, 1, 31, tzinfo=datetime.timezone.utc), "dates"),
        (datetime.timedelta(3), "durations"),
        (datetime.time(8), "times of day"),
    ],
)
def test_times_are_neither_variables_nor_covariates(brief, made, frame, cell, words):
    table = frame({**made.data.to_dict("list"), "when": [None] + [cell] * 119})
    with pytest.raises(blockggm.InputError, match=f"'when' is not numeric: it holds {words}"):
        brief(table)
    with pytest.raises(blockggm.InputError, match=f"'when' must hold .* not {words}"):
        brief(table, covariates="when")


def test_enums_count_in_their_own_order(brief, made):
    levels, codes = ["low", "mid", "high"], np.digitize(made.data.x1, [-0.5, 0.5])
    words = pl.Series("x1", np.take(levels, codes))
    table = pl.from_pandas(made.data)
    assert_array_equal(brief(table.with_columns(words.cast(pl.Enum(levels)))).precision_mean,
                       brief(made.data.assign(x1=codes + 1)).precision_mean)
    with pytest.raises(blockggm.InputError, match="'x1' .* no order"):
        brief(table.with_columns(words.cast(pl.Categorical)))


def test_covariates_that_have_labels_are_matched_by_them(brief, made):
    table = made.data.set_axis([f"s{row}" for row in range(120)])
    data, first, second = table.iloc[:, 2:], table.x1, table.x2
    expected = brief(data, covariates=table[["x1", "x2"]]).precision_mean
    for covariates in (
        {"x1": first[::-1], "x2": second[::-1]},
        {"x1": first[::-1], "x2": second.sort_values()},
        {"x1": first[::-1], "x2": list(second)},
        {"x1": first[::-1].to_dict(), "x2": pl.Series(second)},
        pl.from_pandas(table[["x1", "x2"]]),
        pa.Table.from_pandas(table[["x1", "x2"]][::-1]),
    ):
        assert_array_equal(brief(data, covariates=covariates).precision_mean, expected)
    alone = brief(data, covariates=first.to_numpy()).precision_mean
    for covariate in (first[::-1], pl.Series(first), pa.array(first)):
        assert_array_equal(brief(data, covariates=covariate).precision_mean, alone)
    with pytest.raises(blockggm.InputError, match="no row for 1 of the 120"):
        brief(data, covariates={"x1": first[1:]})


def test_transforms_are_those_done_by_hand(brief, made):
    def correlation(table, **options):
        return brief(table, **options)["data/correlation"]

    amounts = np.exp(made.data)
    assert_allclose(correlation(amounts, log=True, difference=True, drop="*6"),
                    made.data.drop(columns="x6").diff().corr())
    rescaled = amounts.assign(**amounts.iloc[:, :3].mul(amounts.x6, axis=0), empty=0)
    halves = [["x1", "x2", "x3", "empty"], "x4,x5,x6"]
    assert_allclose(correlation(rescaled, composition=halves, min_prevalence=0.1),
                    correlation(amounts, composition=["x1,x2,x3", "x4,x5,x6"]))


@pytest.mark.parametrize("form", [pd.DataFrame, pl.from_pandas])
def test_answers_in_words_count_by_their_levels(brief, made, form):
    levels = np.array(["low", "mid", "high", "unsure"])
    codes = made.data.apply(np.digitize, bins=[-0.5, 0.5])
    codes.loc[3, "x1"] = 3
    expected = brief(codes + 1, na=4).precision_mean
    words = codes.apply(levels.take).astype({"x2": "category"})
    assert_array_equal(brief(form(words), levels=levels[:3], na="unsure").precision_mean, expected)
    numbered = (codes + 1).astype(str) + " - " + words.astype(str)
    assert_array_equal(brief(form(numbered), na="4 - unsure").precision_mean, expected)
    with pytest.raises(blockggm.InputError, match="'unsure', which is none of the levels"):
        brief(form(words), levels=levels[:3])


def test_a_long_table_is_its_wide_one(brief, made):
    wide = made.data.set_axis(pd.date_range("2020-01-01", periods=120, name="day"))
    table = wide.melt(id_vars="x6", ignore_index=False).reset_index()[::-1]
    chosen = {"select": list(wide)[:5], "groups": {"a": ["x1", "x2"], "b": ["x3", "x4", "x5"]}}
    expected = brief(wide, covariates="x6", **chosen).precision_mean
    for data, covariates in ((table, "x6"), (pl.from_pandas(table), "x6"), (table, wide.x6[::-1])):
        fit = brief(data, long=["day", "variable", "value"], covariates=covariates, **chosen)
        assert_array_equal(fit.precision_mean, expected)


def test_the_table_is_not_copied(brief):
    cells = np.random.default_rng(1).normal(size=(100_000, 8))
    tables = [cells, cells[::2], pd.DataFrame(cells)]
    tracemalloc.start()
    for table in tables:
        brief(table)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < cells.nbytes / 4


@pytest.mark.parametrize(
    "groups",
    [
        np.array(list("ababcc")),
        pd.Categorical(list("ababcc")),
        {"c": ["x6", "x5"], "a": {"x1", "x3"}, "b": [1, 3]},
        {"x6": "c", "x5": "c", "x4": "b", "x3": "a", "x2": "b", "x1": "a"},
        pd.Series(list("ccbaba"), ["x6", "x5", "x4", "x3", "x2", "x1"]),
        pd.DataFrame({"group": list("ccbaba"), "variable": ["x6", "x5", "x4", "x3", "x2", "x1"]}),
    ],
)
def test_the_forms_of_groups(brief, made, groups):
    assert list(brief(made.data, groups).groups) == list("ababcc")


def test_groups_may_name_dropped_columns(brief, made):
    for groups in (list("aabbcc"), list("abbcc"), {"a": [0, 1], "b": [2, 3], "c": [4, 5]}):
        assert list(brief(made.data, groups, drop="x1").groups) == list("abbcc")


def test_rules_settle_groups_that_are_no_partition(brief, made):
    sets = {"a": ["x1", "x2", "x3", "other"], "b": ["x3", "x4"], "c": ["x6"]}
    with pytest.raises(blockggm.InputError, match='(?s)`unlisted="drop"`.*`overlap="first"`'):
        brief(made.data, sets)
    with pytest.warns(blockggm.BlockggmWarning, match="not measured in the data: 'other'"):
        fit = brief(made.data, sets, unlisted="alone", overlap="smallest")
    assert list(fit.groups) == ["a", "a", "b", "b", "x5", "c"]
    fit = brief(made.data, sets, sets=["b", "a"], unlisted="drop", overlap="first")
    assert fit.groups.to_dict() == {"x1": "a", "x2": "a", "x3": "b", "x4": "b"}


def test_a_doubt_stands_beside_the_verdict(made, tmp_path):
    coded = made.data.assign(x2=made.data.x2.mask(made.data.index < 4, 9999))
    with pytest.warns(blockggm.BlockggmWarning, match="`na=9999`"):
        blockggm.fit(coded, output=tmp_path / "fit.h5")
    with pytest.warns(blockggm.BlockggmWarning, match="`na=9999`"):
        loaded = blockggm.load(tmp_path / "fit.h5")
    assert [doubt.code for doubt in loaded.doubts] == ["missing-code"]
    assert "IN DOUBT" in repr(loaded) and "IN DOUBT" in loaded.plot().axes[0].get_title()
    mended = blockggm.fit(coded, na={"x2": 9999})
    assert not mended.doubts and mended.missing_cells["x2"] == 4
    assert mended.to_arviz().log_likelihood["y"].min() > -100


def test_results_carry_the_users_labels(brief, made, tmp_path):
    names = ["größe", "体重", "a/b", "$x^", "a`b`", "🙂"]
    fit = brief(made.data.set_axis(names, axis=1), {"ä": names[:3], "é": names[3:]})
    fit.save(tmp_path / "é.h5")
    for result in (fit, blockggm.load(tmp_path / "é.h5")):
        assert list(result.edge_probability.index) == list(result.graph.columns) == names
        assert list(result.block_probability) == ["ä", "é"]

    numbered = brief(made.data.set_axis(range(10, 16), axis=1), {7: [10, 11, 12], 8: [13, 14, 15]})
    assert list(numbered.graph.index) == list(range(10, 16))
    assert list(numbered.block_graph.index) == [7, 8]
    assert set(numbered.edges()["to"]) == set(range(11, 16))


@pytest.mark.parametrize(
    "change, message",
    [
        (lambda d: None, "not NoneType"),
        (lambda d: "data.csv", "read_csv"),
        (lambda d: d.x1, r"shape \(120,\)"),
        (lambda d: np.zeros((3, 3, 3)), "two axes"),
        (lambda d: [[1, 2], [3]], "not a table"),
        (lambda d: d.iloc[:0], "empty"),
        (lambda d: d.iloc[:, :0], "empty"),
        (lambda d: d.iloc[:1], "at least 2"),
        (lambda d: d[["x1"]], "two or more"),
        (lambda d: d.assign(x2=1), "'x2' is constant.*`drop`"),
        (lambda d: d.assign(x2=np.nan), "'x2' is empty"),
        (lambda d: d.assign(x2=None), "'x2' is empty"),
        (lambda d: d.assign(x2=d.x2 * 1e200), "'x2' is too large"),
        (lambda d: d.assign(x2=d.x2.mask(d.index == 4, np.inf)), "'x2' is infinite in row 4 "),
        (lambda d: d.assign(id="a"), "'id' is not numeric: it holds text"),
        (lambda d: d.assign(k=pd.Categorical(list("abc") * 40)), "'k' .* no order"),
        (lambda d: d.assign(t=pd.Timestamp(0)), "'t' .* dates"),
        (lambda d: d.assign(x2=[{}] * 120), "'x2' .* not all numbers"),
        (lambda d: d.to_numpy() * 1j, "complex"),
        (lambda d: d.set_axis(list("aabcde"), axis=1), "repeated: 'a'"),
        (lambda d: d.set_axis(["a\0", *"abcde"], axis=1), "null"),
        (lambda d: np.zeros((2, 5001)), "limit is 5000"),
    ],
)
def test_a_bad_table_is_refused(made, change, message):
    with pytest.raises(blockggm.InputError, match=message):
        blockggm.fit(change(made.data))


@pytest.mark.parametrize(
    "options, message",
    [
        ({"burnin": 3}, "no argument 'burnin'.* burn_in"),
        ({"chains": "4"}, "`chains` must be a whole number .*, not '4'"),
        ({"chains": 2.5}, "whole number .*, not 2.5"),
        ({"chains": 0}, "`chains` must be a whole number from 1"),
        ({"chains": 2**40}, "from 1 to 1000000"),
        ({"chains": object()}, "`chains` cannot be of the type object"),
        ({"threads": 10**6}, "`threads` must be a whole number from 1"),
        ({"seed": -1}, "`seed` must be a whole number from 0"),
        ({"shape": float("nan")}, "above 2, not nan"),
        ({"center": 1}, "true or false"),
        ({"block_prior": "dense"}, "`block_prior` must be one of whole, sparse, not 'dense'"),
        ({"iterations": 5, "max_iterations": 9}, "`max_iterations` goes with `target_mcse`"),
        ({"theta": 2}, "theta"),
        ({"theta": 0.1, "theta_beta": (1, 2)}, "`theta` and `theta_beta` cannot"),
        ({"theta": np.eye(2)}, "`theta` is 2 by 2, but .* 6 groups"),
        ({"theta": np.ones((6, 5))}, "not square"),
        ({"inverse_scale": -np.eye(6)}, "`inverse_scale`: .*positive definite"),
        ({"inverse_scale": np.tri(6)}, "not symmetric"),
        ({"groups": "groups.csv"}, "files are not read"),
        ({"groups": list("aab")}, "6 variables, but 3 labels"),
        ({"groups": [*"aabbc", None]}, "'x6'"),
        ({"groups": {"a": ["x1", "x2"], "b": range(1, 6)}}, "'x2'"),
        ({"groups": {"a": range(7)}}, "no variable 6"),
        ({"groups": {"a": [["x1"]]}}, "names or numbers"),
        ({"group_size": 4}, "`group_size=4` does not divide"),
        ({"drop": ["x9"]}, "`drop`: the table has no variable 'x9'"),
        ({"covariance": True}, "goes with `n`"),
        ({"covariance": True, "n": 9}, "must be square"),
        ({"output": "."}, "not a regular file"),
    ],
)
def test_a_bad_option_is_refused_in_pythons_terms(made, options, message):
    with pytest.raises(blockggm.InputError, match=message) as caught:
        blockggm.fit(made.data, **options)
    assert "--" not in str(caught.value)


def test_errors_have_the_usual_types_and_their_facts(made):
    with pytest.raises(TypeError):
        blockggm.fit(made.data, nonsense=1)
    with pytest.raises(ValueError) as caught:
        blockggm.fit(made.data.assign(x3=0))
    assert (caught.value.code, caught.value.variables) == ("constant-column", ["x3"])


@pytest.mark.parametrize(
    "attempt, message",
    [
        (lambda: blockggm.simulate(edge_removal=2), "`edge_removal` must be a number from 0"),
        (lambda: blockggm.simulate(p=[4, 6]), "single value"),
        (lambda: blockggm.gwishart(np.full((3, 3), 0.5)), "only 0 and 1"),
        (lambda: blockggm.gwishart(np.eye(3), draws=0), "`draws`"),
        (lambda: blockggm.smooth(np.eye(9), grid=[1, 2]), "`grid` has 2 points"),
        (lambda: blockggm.smooth(pd.DataFrame({"a": [1, 2]})), "'a' does not give a grid point"),
        (lambda: blockggm.smooth(np.eye(9), basis=4, group_intervals=[(20, 30)]), "`basis`"),
    ],
)
def test_the_other_commands_refuse_alike(attempt, message):
    with pytest.raises(blockggm.InputError, match=message):
        attempt()


def test_findings_are_warnings_at_the_users_line(brief, made):
    with pytest.warns(blockggm.BlockggmWarning) as caught:
        fit = blockggm.fit(made.data.assign(x1=made.data.x1 > 0), iterations=5)
    by_code = {warning.message.code: warning for warning in caught}
    assert '`model="copula"`' in str(by_code["discrete-column"].message)
    assert by_code["discrete-column"].message.variables == ["x1"]
    assert by_code["not-converged"].category is blockggm.ConvergenceWarning
    assert {warning.filename for warning in caught} == {__file__}
    assert not fit.converged and "NOT converged" in repr(fit) and "--" not in fit.summary()
    assert "discrete-column" in [finding.code for finding in fit.findings]


@pytest.mark.parametrize("frame", [pl.DataFrame, pa.table, pd.DataFrame])
def test_frames_of_groups_and_of_matrices_are_read_by_their_labels(made, frame):
    groups = {"Variable": list(made.data.columns), "Group": list("aabbcc")}
    theta = {"c": [0.5, 1.0, 0.5], "b": [1.0, 0.5, 0.0], "a": [0.5, 0.0, 0.5]}
    for matrix in (theta, {"name": list("cba"), **theta}):
        fit = blockggm.fit(made.data, frame(groups), theta=frame(matrix), iterations=20, burn_in=2)
        assert fit.block_probability.loc["b", ["a", "c"]].tolist() == [0, 1]


def codes_of(fit):
    return [finding.code for finding in fit.findings]


def test_a_long_frame_is_told_and_widened(brief, made):
    long = made.data.reset_index(names="day").melt("day", var_name="item")
    with pytest.raises(blockggm.InputError, match="a row for each pair of 'day' and 'item'"):
        brief(long)
    assert "long-table" in codes_of(brief(long, drop="item"))
    expected = brief(made.data).precision_mean
    assert_array_equal(brief(long, long=["day", "item", "value"]).precision_mean, expected)
    turned = made.data.T.reset_index(names="index")
    with pytest.raises(blockggm.InputError, match="names must label the rows"):
        brief(turned, transpose=True)
    assert_array_equal(brief(turned.set_index("index"), transpose=True).precision_mean, expected)


def test_codes_that_are_no_answer_are_doubted_until_they_are_missing(brief, made):
    codes = made.data.rank(pct=True).mul(4).apply(np.ceil)
    codes.loc[::7, "x2"] = 5
    expected = brief(codes.replace(5, np.nan)).precision_mean
    words = ["never", "rarely", "often", "always", "Don't know"]
    worded = codes.assign(x2=pd.Categorical.from_codes(codes.x2.astype(int) - 1, words, True))
    codes.attrs["variable_value_labels"] = {"x2": dict(enumerate(words, 1))}
    for table, advice, na in [
        (codes, '`na={"COLUMN": 5}`', {"x2": 5}),
        (worded, "each such label to `na`", "Don't know"),
    ]:
        (found,) = (one for one in brief(table).findings if one.code == "labelled-code")
        assert "Don't know" in found.message and advice in found.message
        assert "labelled-code" not in codes_of(settled := brief(table, na=na))
        assert_array_equal(settled.precision_mean, expected)


def test_empty_and_repeated_rows_are_no_observations(brief, made):
    expected = brief(made.data).precision_mean
    spaced = brief(made.data.reindex(range(-9, len(made.data))))
    assert_array_equal(spaced.precision_mean, expected)
    assert spaced.to_arviz().log_likelihood.sizes["observation"] == len(made.data)
    twice = pd.concat([made.data, made.data])
    assert "repeated-rows" in codes_of(brief(twice))
    assert_array_equal(brief(twice, drop_repeated=True).precision_mean, expected)


def test_observations_are_chosen_by_name_in_a_transposed_frame(brief, made):
    wanted = made.data.rename(lambda row: f"Intensity s{row}")
    others = (made.data**2).rename(lambda row: f"Peptides s{row}")
    turned = pd.concat([others, wanted]).T.assign(note="text")
    assert "several-measures" in codes_of(brief(turned, transpose=True, drop="note"))
    expected = brief(wanted.drop(columns="x1"))
    for choice in ({"select": "Intensity*", "drop": "x1"}, {"drop": ["Pep*", "note", "x1"]}):
        fit = brief(turned, transpose=True, **choice)
        assert_array_equal(fit.precision_mean, expected.precision_mean)
        assert fit.to_arviz().log_likelihood.sizes["observation"] == len(wanted)
    ages = pd.DataFrame({"age": np.sin(np.arange(len(wanted)))}, wanted.index)
    expected = brief(wanted, covariates=ages)
    by_position = {"age": [*[0] * len(others), *ages.age, 0]}
    for covariates in (ages.iloc[::-1], by_position):
        fit = brief(turned, transpose=True, select="Intensity*", covariates=covariates)
        assert_array_equal(fit.precision_mean, expected.precision_mean)


def test_columns_of_two_levels_keep_their_labels():
    table = blockggm.simulate(p=4, n=40, seed=1).data
    table.columns = pd.MultiIndex.from_product([["Close", "Open"], ["a", "b"]])
    fit = blockggm.fit(table, iterations=20, burn_in=5)
    assert list(fit.edge_probability.index) == list(table.columns)
