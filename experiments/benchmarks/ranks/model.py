"""Replays a study on many ranks of one thread, from what its parts were measured to cost."""

import heapq
import random
from dataclasses import dataclass

CHAINS = 4
NETWORK_BYTES_A_SECOND = 1e9
ROUND_TRIP = 0.004  # The pauses between polls, at both ends.
LONG_TASK = 2  # Shorter ones are handed out ahead.


@dataclass
class Costs:
    """Times are in seconds."""

    shares: list[float]  # Of real tasks: their times over the mean.
    state_bytes: int
    serving: float  # Rank 0's, for a task and its share of the chores.
    writing: float  # The same for the result, clearing up included.
    chore: float = 0  # Another rank's, to make a data set or to pool a fit.


def project(costs: Costs, tasks: int, seconds: float, ranks: int) -> float:
    """The share of the ranks' time that goes into tasks of that mean length."""
    rng = random.Random(1)
    lengths = [seconds * rng.choice(costs.shares) for _ in range(tasks)]
    # A state crosses the network twice: to be saved, and to be pooled.
    serving = max(costs.serving, 2 * costs.state_bytes / NETWORK_BYTES_A_SECOND)
    is_busy = (serving + costs.writing) * ranks / seconds > 0.2 and tasks > ranks >= 32
    free = [costs.chore] * (ranks - is_busy)  # The first tasks wait for their data.
    served = 0.0
    services, ends = [], []
    for task, length in enumerate(lengths):
        asked = heapq.heappop(free)
        is_ahead = seconds < LONG_TASK and ranks <= task < tasks - ranks
        served = max(served, asked - seconds * is_ahead) + serving
        services.append(served)
        start = max(asked, served + ROUND_TRIP)
        ends.append(start + length + 2 * costs.chore / CHAINS * (ranks <= task))
        heapq.heappush(free, ends[-1])

    # Fits are written in order, in the time that serving leaves.
    written = 0.0
    next_service = 0
    for first in range(0, tasks, CHAINS):
        begin = max(written, max(ends[first:first + CHAINS]) + costs.chore + ROUND_TRIP)
        written = begin + CHAINS * costs.writing
        while next_service < tasks and services[next_service] < written:
            written += serving * (services[next_service] > begin)
            next_service += 1
    # The last task of each rank is saved after all have been handed out.
    return sum(lengths) / ranks / (written + serving * min(ranks, tasks))
