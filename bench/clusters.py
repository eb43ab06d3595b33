"""What rank 0 spends on the other ranks, and the efficiency that follows from it at scale."""

import math
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import command_for, print_table, timings_of

RANGE_S = 0.5  # How long a range lasts.
DEFAULT_INTERVAL_S = 300
JOB_S = 600
ROUNDS = JOB_S / DEFAULT_INTERVAL_S
NETWORK_LATENCY_S = 50e-6  # Ethernet; a fabric has less.


def leader_timings(*arguments: str) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder, "r.h5")
        run = command_for("jobs/eess-26ghz.toml", ranks=2)
        subprocess.run([*run, *arguments, "-o", result], check=True, capture_output=True)
        return timings_of(result)[0]


def lost_s(ranks: int, hand_out_s: float, merge_s: float, checkpoint_s: float) -> float:
    """In a round, by every rank; and rank 0's own time on hand-outs, spread over all."""
    # Ranges double from one item to their full length, and shrink to a 32nd of it.
    requests = 20 + 3 * math.log(32)
    draining_s = 2 * RANGE_S  # All ranks wait for one that has two whole ranges left.
    tree_s = math.log2(ranks) * (merge_s + 4 * NETWORK_LATENCY_S)
    one_round_s = ranks * requests * hand_out_s + draining_s + tree_s + checkpoint_s
    return ROUNDS * one_round_s + JOB_S / RANGE_S * hand_out_s


def model(hand_out_s: float, merge_s: float, checkpoint_s: float) -> Iterator[list[str]]:
    for ranks in (100, 1000, 10_000):
        efficiency = JOB_S / (JOB_S + lost_s(ranks, hand_out_s, merge_s, checkpoint_s))
        yield [f"{ranks:,}", f"{ranks * hand_out_s / RANGE_S:.1%}", f"{efficiency:.1%}"]


def main() -> None:
    interval_s = 1
    leader = leader_timings("--set", "snapshots=3000000", "--checkpoint-every", str(interval_s))
    rounds = leader["merges"]
    hand_out_s = leader["handing_out_s"] / leader["hand_outs"]
    merge_s = leader["merging_s"] / rounds
    checkpoint_s = leader["checkpoints_s"] / (rounds - 1)
    pause_s = checkpoint_s + leader["waiting_s"] / rounds
    print_table(
        ["Rank 0, the main job on two ranks", "Measured"],
        [
            ["One hand-out", f"{hand_out_s * 1e6:.1f} µs"],
            ["One merge", f"{merge_s * 1e6:.0f} µs"],
            ["Writing one checkpoint", f"{checkpoint_s * 1e3:.1f} ms"],
            ["That and the wait for it, every 300 s", f"{pause_s / DEFAULT_INTERVAL_S:.2%}"],
        ],
    )
    print_table(
        ["Ranks", "Rank 0's time on hand-outs", "Efficiency of a ten-minute job (model)"],
        model(hand_out_s, merge_s, checkpoint_s),
    )


if __name__ == "__main__":
    main()
