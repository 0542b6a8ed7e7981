"""Threads, progress and interruption."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import blockggm
import numpy as np
import pytest

ENDLESS = 10**9
RING = np.roll(np.eye(12), 1, axis=0) + np.roll(np.eye(12), -1, axis=0)


def interrupt_after(seconds):
    # The timer is a Python thread, so it fires only if the call has released the GIL.
    threading.Timer(seconds, os.kill, (os.getpid(), signal.SIGINT)).start()


@pytest.mark.parametrize(
    "work",
    [
        lambda data: blockggm.fit(data, iterations=ENDLESS, threads=2),
        lambda data: blockggm.gwishart(RING, 10**5, sweeps=1000, threads=1),
        lambda data: blockggm.gwishart_log_constant(RING, constant_samples=10**8),
    ],
)
def test_ctrl_c_ends_a_call_and_leaves_the_interpreter_sound(made, fitted, work):
    signal.signal(signal.SIGINT, signal.default_int_handler)
    interrupt_after(0.3)
    with pytest.raises(KeyboardInterrupt):
        work(made.data)
    assert blockggm.fit(made.data, list("aabbcc")).precision_mean.equals(fitted.precision_mean)


@pytest.mark.parametrize("quiet", [False, True])
def test_a_long_fit_shows_progress_unless_it_is_quiet(made, capsys, quiet):
    signal.signal(signal.SIGINT, signal.default_int_handler)
    interrupt_after(2.5)
    with pytest.raises(KeyboardInterrupt):
        blockggm.fit(made.data, iterations=ENDLESS, threads=1, quiet=quiet)
    assert ("blockggm:" in capsys.readouterr().err) != quiet


def test_a_warning_that_is_an_error_comes_before_the_chains(made):
    with warnings.catch_warnings(), pytest.raises(blockggm.BlockggmWarning, match="copula"):
        warnings.simplefilter("error")
        blockggm.fit(made.data.assign(x1=made.data.x1 > 0), iterations=ENDLESS)


def test_fits_may_run_side_by_side(brief, made):
    def run(seed):
        return brief(made.data, seed=seed)["posterior/precision"]

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(run, range(8)))
    np.testing.assert_array_equal(together, [run(seed) for seed in range(8)])


def fit_on_many_threads(data):
    return blockggm.fit(data, model="copula", chains=1, burn_in=5, iterations=5, threads=2)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_worker_can_use_threads_after_its_parent():
    data = blockggm.simulate(p=6, n=300).data
    ours = fit_on_many_threads(data)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        theirs = pool.apply_async(fit_on_many_threads, (data,)).get(120)
    assert theirs.precision_mean.equals(ours.precision_mean)


def test_a_damaged_result_leaves_no_complaint_at_exit(brief, made, tmp_path):
    brief(made.data).save(tmp_path / "fit.h5")
    whole = (tmp_path / "fit.h5").read_bytes()
    (tmp_path / "fit.h5").write_bytes(whole[:60] + bytes([whole[60] ^ 1]) + whole[61:])
    script = "import blockggm\ntry: blockggm.load('fit.h5')\nexcept ValueError: print('refused')"
    command = [sys.executable, "-c", script]
    ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (ended.stdout, ended.stderr) == ("refused\n", "")
