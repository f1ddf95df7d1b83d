"""The Python end of bench/pytorch.ts."""

import json
import statistics
import sys
import time

import torch

torch.set_num_threads(1)
torch.manual_seed(1)


def request():
    return json.load(sys.stdin)


def reply(**figures):
    json.dump(figures, sys.stdout)


def epoch_time(run_epoch, epochs):
    """The median CPU time of an epoch in milliseconds, without the first."""
    times = []
    for _ in range(epochs):
        start = time.process_time()
        run_epoch()
        times.append(1000 * (time.process_time() - start))
    return statistics.median(times[1:])
