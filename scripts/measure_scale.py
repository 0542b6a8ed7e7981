#!/usr/bin/python3
"""Measures what docs/clusters.md says of scale: scripts/measure_scale.py build/blockggm"""

import contextlib
import heapq
import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import h5py

PAPER_STUDY = Path(__file__).resolve().parent.parent / "experiments" / "complete-blocks.ini"
SMALL_STUDY = "[data]\np = 10\nn = 100\ngroup-size = 2\ntheta = 0.5\n[method collapsed]\n"
CHAINS = 4
POLL_SECONDS = 0.004  # Rank 0's longest pause, and as much again for the other rank's.
NETWORK_BYTES_A_SECOND = 1e9


@dataclass
class Costs:
    """Seconds."""

    tasks: list[float]
    hand_over: float  # Rank 0's main thread, for each task.
    assembly: float  # The same, at the end.


def mpirun(ranks: int) -> list[str]:
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return ["mpirun", *as_root, "--oversubscribe", "--bind-to", "none", "-np", str(ranks)]


def saved_bytes(result: Path) -> bytes:
    with h5py.File(result) as file:
        return bytes(file["state/bytes"][:].tobytes())


def watch_peak_memory(process: subprocess.Popen[bytes], lock: Path) -> float:
    """In MB, of the rank that holds the lock. A child's getrusage() would count this script's."""
    pid, peak = "", 0.0
    while process.poll() is None:
        with contextlib.suppress(OSError, IndexError):
            pid = pid or lock.read_text().split()[1]
            status = Path(f"/proc/{pid}/status").read_text()
            peak = int(status.split("VmHWM:")[1].split()[0]) / 1024
        time.sleep(0.02)
    return peak


def run_small_study(program: str, folder: Path, tasks: int, ranks: int) -> Path:
    study, result = folder / "small.ini", folder / f"{tasks}-{ranks}.h5"
    study.write_text(SMALL_STUDY)
    options = f"--replicates {tasks // CHAINS} --burn-in 10 --iterations 200 --max-draws 200"
    process = subprocess.Popen(
        [*mpirun(ranks), program, "experiment", study, "-o", result, "--quiet", "--threads", "1",
         *options.split()], stdout=subprocess.DEVNULL)
    peak = watch_peak_memory(process, Path(f"{result}.work/lock"))
    if process.returncode != 0:
        sys.exit("the small study failed")
    print(f"{tasks} tasks on {ranks} ranks: rank 0 peaks at {peak:.0f} MB, "
          f"result {result.stat().st_size / 2**20:.0f} MB", flush=True)
    return result


def main_thread_seconds(pid: int) -> float:
    return int(Path(f"/proc/{pid}/task/{pid}/schedstat").read_text().split()[0]) / 1e9


def durable_write_seconds(folder: Path, size: int) -> float:
    times = []
    for _ in range(21):
        start = time.perf_counter()
        with open(folder / "probe.tmp", "wb") as file:
            file.write(bytes(size))
            file.flush()
            os.fsync(file.fileno())
        os.rename(folder / "probe.tmp", folder / "probe")
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def measure_costs(program: str, folder: Path) -> Costs:
    """From three replicates of Experiment 1 at the default length."""
    result = folder / "paper.h5"
    process = subprocess.Popen(
        [program, "experiment", PAPER_STUDY, "-o", result,
         *"--methods collapsed --replicates 3 --threads 1 --quiet".split()],
        stdout=subprocess.DEVNULL)
    while not (Path(f"{result}.work/result.h5.tmp").exists() or result.exists()):
        if process.poll() is not None:
            sys.exit("the study failed")
        sampling = main_thread_seconds(process.pid)
        time.sleep(0.005)
    os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
    assembly = main_thread_seconds(process.pid) - sampling
    _, _, usage = os.wait4(process.pid, 0)
    with h5py.File(result) as file:
        tasks = [float(seconds) for seconds in file["state/cpu_seconds"] if seconds > 0]
        size = int(file["state/size"][:].max())
    disk = durable_write_seconds(folder, size)
    # Each task was saved once, so all the CPU time outside steps and assembly bounds a checkpoint.
    checkpoint = (usage.ru_utime + usage.ru_stime - sum(tasks) - assembly) / len(tasks) + disk
    costs = Costs(tasks, sampling / len(tasks) + disk * (1 + 1 / CHAINS)
                  + size / NETWORK_BYTES_A_SECOND, assembly / len(tasks))
    print(f"a checkpoint of {size / 1e3:.0f} kB: at most {checkpoint * 1e3:.0f} ms, "
          f"or {checkpoint / 600:.4%} of the default interval")
    print(f"a task: {statistics.mean(tasks):.2f} s of sampling, {costs.hand_over * 1e3:.0f} ms to "
          f"hand over and save (a synced write takes {disk * 1e3:.1f}), "
          f"{costs.assembly * 1e3:.0f} ms to assemble")
    return costs


def projected_efficiency(costs: Costs, tasks: int, stretch: float, ranks: int) -> float:
    """Replays the schedule: ranks queue for rank 0, which then assembles the result alone."""
    free = [0.0] * ranks
    coordinator = work = 0.0
    for seconds in itertools.islice(itertools.cycle(costs.tasks), tasks):
        start = max(coordinator, heapq.heappop(free)) + POLL_SECONDS / 2
        coordinator = start - POLL_SECONDS / 2 + costs.hand_over
        heapq.heappush(free, start + stretch * seconds + POLL_SECONDS / 2)
        work += stretch * seconds
    return work / ranks / (max(coordinator, *free) + tasks * costs.assembly)


def main(program: str) -> None:
    with tempfile.TemporaryDirectory(dir=".") as name:
        folder = Path(name)
        few = run_small_study(program, folder, 200, 2)
        run_small_study(program, folder, 2000, 2)
        if saved_bytes(run_small_study(program, folder, 200, 32)) != saved_bytes(few):
            sys.exit("32 ranks and 2 ranks disagree")
        print("32 ranks and 2 ranks give identical chains")
        costs = measure_costs(program, folder)
    print("projected efficiency on 64, 512 and 4,096 ranks:")
    for tasks, stretch in [(200, 1), (20000, 1), (20000, 10), (20000, 100)]:
        row = [f"{projected_efficiency(costs, tasks, stretch, n):.0%}" for n in (64, 512, 4096)]
        print(f"  {tasks} tasks at {stretch} times the default length: {', '.join(row)}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
