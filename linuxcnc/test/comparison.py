"""Holds what the pins did against the plan and the machine."""

import itertools
import json
import math
import re
from collections.abc import Sequence
from pathlib import Path

from simulation import Sample

Row = dict[str, str]
MACHINE = Path(__file__).with_name("machine.json")
ALLOWANCE = 1.01
PATH_TOLERANCE_MM = 0.0025


def highest_use(samples: list[Sample]) -> float:
    """The highest share of a limit, by differences, wherever the component has the axes."""
    machine = json.loads(MACHINE.read_text())
    highest = 0.0
    for run in [list(run) for enable, run in itertools.groupby(samples, lambda sample: sample.enable) if enable]:
        for index, axis in enumerate("xyz"):
            values = [sample[index] for sample in run]
            for limit in ("max_velocity", "max_acceleration", "max_jerk"):
                values = [(after - before) / machine["period_s"] for before, after in itertools.pairwise(values)]
                use = max((abs(value) for value in values), default=0.0) / machine["axes"][axis][limit]
                assert use <= ALLOWANCE, f"{axis} reaches {use:.4f} of its {limit}"
                highest = max(highest, use)
    return highest


def distance_to_chord(point: Sequence[float], start: Sequence[float], end: Sequence[float]) -> float:
    along = sum((p - a) * (b - a) for p, a, b in zip(point, start, end))
    share = min(1, max(0, along / math.dist(start, end) ** 2)) if start != end else 0
    return math.dist(point, [a + share * (b - a) for a, b in zip(start, end)])


def farthest_from_path(samples: list[Sample], rows: list[Row]) -> float:
    """Each sample must lie on the chord that starts at its tick, and no tick may be left out."""
    points = [[float(row[axis]) for axis in "xyz"] for row in rows]
    assert all(0 <= after.tick - before.tick <= 1 for before, after in itertools.pairwise(samples)), "a tick is skipped"
    assert (samples[0].tick, samples[-1].tick) == (0, len(points) - 1), "the plan was not played from end to end"
    assert math.dist(samples[-1][:3], points[-1]) <= 1e-8, "the end point is missed"
    points.append(points[-1])
    farthest = max(
        distance_to_chord(sample[:3], points[int(sample.tick)], points[int(sample.tick) + 1])
        for sample in samples
        if sample.playing
    )
    assert farthest <= PATH_TOLERANCE_MM, f"the tool is {farthest} mm from the path"
    return farthest


def check_events(samples: list[Sample], events: list[Row]) -> None:
    delivered = [sample for sample in samples if sample.new]
    assert len(delivered) == len(events), f"{len(delivered)} events came, of {len(events)}"
    for sample, event in zip(delivered, events):
        codes = [int(code) for code in re.findall(r"M(\d+)", event["words"])]
        numbers = {letter: float(number) for letter, number in re.findall(r"([ST])([\d.]+)", event["words"])}
        expected = (int(event["tick"]), int(event["line"]), event["waits"] == "true", *[*codes, -1, -1][:2])
        assert (sample.event_tick, sample.event_line, sample.waiting, sample.m0, sample.m1) == expected, (sample, event)
        assert (sample.s, sample.t) == (numbers.get("S", 0), numbers.get("T", 0)), (sample, event)
        assert 0 <= sample.tick - sample.event_tick <= 3, f"{event} came at tick {sample.tick}"
    assert all(sample.tick == sample.event_tick for sample in samples if sample.waiting), "the tool left a wait"
