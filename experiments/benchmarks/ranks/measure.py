#!/usr/bin/python3
"""Measures what docs/evidence/clusters.md says of scale. Run it on an idle machine.

    experiments/benchmarks/ranks/measure.py BUILD_FOLDER [SECTION...]

The sections are memory, checkpoint, empty and projection. BLOCKGGM_RELEASE names an earlier program
for `empty` to compare with.
"""

import contextlib
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import h5py

from model import CHAINS, Costs, project

PAPER_STUDY = Path(__file__).resolve().parents[2] / "complete-blocks.ini"
SMALL_STUDY = "[data]\np = {}\nn = 100\ngroup-size = 2\ntheta = 0.5\n[method collapsed]\n"
Command = list[str | Path]


def mpirun(ranks: int) -> Command:
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return ["mpirun", *as_root, "--oversubscribe", "--bind-to", "none", "-np", str(ranks)]


def start(command: Command, options: str, result: Path) -> subprocess.Popen[bytes]:
    result.unlink(missing_ok=True)
    with result.with_suffix(".txt").open("w") as summary:
        return subprocess.Popen([*command, *options.split(), "--threads", "1", "-q", "-o", result],
                                stdout=summary, stderr=subprocess.DEVNULL)


def finish(process: subprocess.Popen[bytes]) -> None:
    if process.wait() != 0:
        sys.exit(f"this failed: {process.args!r}")


def seconds_of(command: Command, options: str, result: Path) -> float:
    began = time.perf_counter()
    finish(start(command, options, result))
    return time.perf_counter() - began


def watch(process: subprocess.Popen[bytes], result: Path, look: Callable[[str], None]) -> None:
    """Calls `look` with the process number of rank 0, again and again, from when it locks the
    output until it has printed the summary. That leaves out MPI's start and end."""
    pid = ""
    while process.poll() is None and result.with_suffix(".txt").stat().st_size == 0:
        with contextlib.suppress(OSError, IndexError):
            pid = pid or Path(f"{result}.work/lock").read_text().split()[1]
            look(pid)
        time.sleep(0.01)
    finish(process)


def small_study(folder: Path, p: int) -> Path:
    (folder / "small.ini").write_text(SMALL_STUDY.format(p))
    return folder / "small.ini"


def memory(build: Path, folder: Path) -> None:
    states = []
    for tasks, ranks in [(200, 2), (200, 32), (2000, 2)]:
        result, peaks = folder / "small.h5", []
        process = start([*mpirun(ranks), build / "blockggm", "experiment", small_study(folder, 10)],
                        f"--replicates {tasks // CHAINS} --burn-in 10 --iterations 200 "
                        "--max-draws 200", result)
        watch(process, result, lambda pid: peaks.append(
            int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0])))
        with h5py.File(result) as file:
            states.append(file["state/bytes"][:].tobytes())
        print(f"{tasks} tasks on {ranks} ranks: rank 0 peaks at {max(peaks) / 1e3:.0f} MB, "
              f"and the result has {result.stat().st_size / 1e6:.0f} MB")
    if states[0] != states[1]:
        sys.exit("32 ranks and 2 ranks disagree")
    print("32 ranks and 2 ranks give identical chains")


def checkpoint(build: Path, folder: Path) -> None:
    """From one chain that is saved after every batch of steps, and the same chain saved once."""
    for p, theta, burn_in, iterations in [(40, 0.4, 200, 4000), (1000, 0.006, 32, 32)]:
        subprocess.run([build / "blockggm", "simulate", "--force", "-o", folder / "data",
                        *f"--p {p} --n {2 * p + 400} --group-size 2 --theta {theta}".split()],
                       check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        result, saved = folder / "fit.h5", set()
        command: Command = [build / "blockggm", "fit", folder / "data/01.scatter.csv"]
        options = (f"--scatter --n {2 * p + 400} --group-size 2 --chains 1 --burn-in {burn_in} "
                   f"--iterations {iterations}")
        once = seconds_of(command, options, result)
        began = time.perf_counter()
        state = Path(f"{result}.work/task.1.1.ckpt")
        watch(start(command, f"{options} --checkpoint-every {once / 30}", result), result,
              lambda _: saved.add((state.stat().st_mtime_ns, state.stat().st_size)))
        each = (time.perf_counter() - began - once) / max(len(saved) - 1, 1)
        print(f"p = {p}: a checkpoint has up to {max(size for _, size in saved) / 1e6:.2f} MB, and "
              f"each of {len(saved)} added {each * 1e3:.0f} ms to a run of {once:.1f} s")


def empty(build: Path, folder: Path) -> None:
    earlier = os.environ.get("BLOCKGGM_RELEASE")
    if not earlier:
        return print("BLOCKGGM_RELEASE is not set, so there is nothing to compare with")
    for p, chains in [(4, 4), (4, 1), (40, 4)]:
        options = f"--replicates {1000 // chains} --chains {chains} --burn-in 0 --iterations 2"
        ours, theirs = (statistics.median(
            seconds_of([*mpirun(2), program, "experiment", small_study(folder, p)], options,
                       folder / "empty.h5") for _ in range(3))
            for program in (build / "blockggm", Path(earlier)))
        print(f"1,000 nearly empty tasks, p = {p}, {chains} to a fit: {ours:.2f} s, which is "
              f"{ours / theirs:.2f} of the earlier program's {theirs:.2f} s")


def run_asleep(build: Path, real: Path, ranks: int, tasks: int, seconds: str,
               look: Callable[[str], None]) -> None:
    result = real.with_name("asleep.h5")
    watch(start([*mpirun(ranks), build / "tests/sleeping_blockggm", real, *seconds.split(),
                 "experiment", PAPER_STUDY],
                f"--methods collapsed --iterations 1000 --replicates {tasks // CHAINS}", result),
          result, look)


def measure_costs(build: Path, real: Path) -> Costs:
    """The first set is held back until all other tasks are done, which parts the two costs."""
    tasks, hold = 4000, 8
    looks: list[tuple[float, float, bool]] = []  # The time, rank 0's CPU time, and if it writes.
    growing = real.with_name("asleep.h5.work") / "result.h5.tmp"

    def look(pid: str) -> None:
        cpu = int(Path(f"/proc/{pid}/task/{pid}/schedstat").read_text().split()[0]) / 1e9
        writes = growing.stat().st_size > 1e6 if growing.exists() else bool(looks and looks[-1][2])
        looks.append((time.perf_counter(), cpu, writes))

    run_asleep(build, real, 8, tasks, f"0.003 0 {hold}", look)
    turn = next(index for index, (_, _, writes) in enumerate(looks) if writes)
    with h5py.File(real) as file:
        seconds = [float(one) for one in file["state/cpu_seconds"] if one > 0]
        size = int(file["state/size"][:].max())
    costs = Costs(shares=[one / statistics.mean(seconds) for one in seconds], state_bytes=size,
                  serving=(looks[turn][1] - looks[0][1]) / tasks,
                  writing=(looks[-1][0] - looks[turn][0]) / tasks)
    print(f"a task of {size / 1e3:.0f} kB costs rank 0 {costs.serving * 1e3:.2f} ms to hand out "
          f"and save, and {costs.writing * 1e3:.2f} ms to write into the result: "
          f"{(costs.serving + costs.writing) * 1e3:.2f} ms in all")
    return costs


def projection(build: Path, folder: Path) -> None:
    real = folder / "real.h5"
    command: Command = [build / "blockggm", "experiment", PAPER_STUDY]
    finish(start(command, "--methods collapsed --replicates 3 --iterations 1000", real))
    costs = measure_costs(build, real)
    # A run with no steps to speak of is all chores, and a little more.
    costs.chore = seconds_of(command, "--methods collapsed --replicates 20 --burn-in 0 "
                             "--iterations 1", folder / "chores.h5") / 20
    print(f"a chore is taken to last {costs.chore * 1e3:.0f} ms")
    for ranks, tasks, seconds in [(64, 200, 1.0), (64, 1280, 1.0), (64, 4000, 0.15)]:
        times: list[float] = []
        run_asleep(build, real, ranks, tasks, f"{seconds} {costs.chore} 0",
                   lambda _: times.append(time.perf_counter()))
        print(f"{tasks} sleeping tasks of {seconds} s on {ranks} ranks: "
              f"{tasks * seconds / ranks / (times[-1] - times[0]):.0%} measured, and "
              f"{project(costs, tasks, seconds, ranks):.0%} projected")
    print("projected efficiency on 64, 512 and 4,096 ranks:")
    for tasks, seconds in [(200, 1), (20000, 1), (20000, 11), (20000, 110)]:
        row = [f"{project(costs, tasks, seconds, ranks):.0%}" for ranks in (64, 512, 4096)]
        print(f"  {tasks} tasks of {seconds} s: {', '.join(row)}")


SECTIONS = {section.__name__: section for section in (memory, checkpoint, empty, projection)}

if __name__ == "__main__":
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(SECTIONS):
        sys.exit(__doc__)
    for name in sys.argv[2:] or SECTIONS:
        with tempfile.TemporaryDirectory(dir=".") as scratch:
            SECTIONS[name](Path(sys.argv[1]).resolve(), Path(scratch).resolve())
