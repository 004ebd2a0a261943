"""Verifies and plays one segment, as docs/segments.md describes."""

import math
import struct
import zlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

HEADER = struct.Struct("<4sHHIIQdQ")
RECORD = struct.Struct("<IBBHI")
FEED, MAP, LINEAR, ROTARY = range(4)
KNOWN_FLAGS = {FEED: 0, MAP: 7, LINEAR: 1, ROTARY: 1}
MAX_DEGREE = 15


class Point(NamedTuple):
    tick: int
    time_s: float
    block: int
    distance_mm: float
    parameter: float
    axes: list[float]


class Record(NamedTuple):
    tick: int
    kind: int
    rational: bool
    block: int
    values: tuple[float, ...]


class Segment:
    def __init__(self, data: bytes) -> None:
        require(len(data) >= HEADER.size + 4, "it is too short")
        require(zlib.crc32(data[:-4]) == int.from_bytes(data[-4:], "little"), "its checksum does not match")
        mark, version, flags, size, count, self.first_tick, self.period_s, self.plan_tag = HEADER.unpack_from(data)
        require((mark, version, size) == (b"EVSG", 1, len(data)) and flags < 4, "its header is unknown")
        require(count > 0 and 0 < self.period_s < math.inf, "its header is not valid")
        self.end_tick = self.first_tick + count
        self.is_last = bool(flags & 1)
        self._curve_kinds = [LINEAR, ROTARY] if flags & 2 else [LINEAR]
        self._records = list(read_records(data[:-4], self.first_tick))
        ticks = [record.tick for record in self._records]
        at_start = {record.kind for record in self._records if record.tick == self.first_tick}
        require(at_start == {FEED, MAP, *self._curve_kinds}, "its first tick lacks a record")
        require(ticks == sorted(ticks) and ticks[-1] < self.end_tick, "its records are out of order")

    def points(self, from_tick: int) -> Iterator[Point]:
        current: dict[int, Record] = {}
        waiting = self._records[::-1]
        for tick in range(max(from_tick, self.first_tick), self.end_tick):
            while waiting and waiting[-1].tick <= tick:
                record = waiting.pop()
                current[record.kind] = record
            t = tick * self.period_s
            s = horner(current[FEED].values[1:], t - current[FEED].values[0])
            u = horner(current[MAP].values[1:], s - current[MAP].values[0])
            axes = [value for kind in self._curve_kinds for value in place(current[kind], u)]
            yield Point(tick, t, current[MAP].block, s, u, axes)


def read_records(data: bytes, first_tick: int) -> Iterator[Record]:
    at = HEADER.size
    while at < len(data):
        require(at + RECORD.size <= len(data), "a record is cut short")
        tick, kind, degree, flags, block = RECORD.unpack_from(data, at)
        require(kind in KNOWN_FLAGS and not flags & ~KNOWN_FLAGS[kind] and degree <= MAX_DEGREE, "a record is unknown")
        rational = kind >= LINEAR and bool(flags & 1)
        count = degree + 2 if kind < LINEAR else 5 + (degree + 1) * (4 if rational else 3)
        at += RECORD.size
        require(at + 8 * count <= len(data), "a record is cut short")
        values = struct.unpack_from(f"<{count}d", data, at)
        require(all(map(math.isfinite, values)), "a number is not finite")
        at += 8 * count
        yield Record(first_tick + tick, kind, rational, block, values)


def place(curve: Record, u: float) -> list[float]:
    centre, scale, *rest = curve.values
    origin, powers = rest[:3], rest[3:]
    x = (u - centre) * scale
    width = 4 if curve.rational else 3
    inverse_weight = 1 / horner(powers[3::width], x) if curve.rational else 1
    return [origin[axis] + horner(powers[axis::width], x) * inverse_weight for axis in range(3)]


def horner(coefficients: Sequence[float], x: float) -> float:
    value = coefficients[-1]
    for coefficient in reversed(coefficients[:-1]):
        value = value * x + coefficient
    return value


def require(condition: bool, otherwise: str) -> None:
    if not condition:
        raise ValueError(f"the segment cannot be played: {otherwise}")
