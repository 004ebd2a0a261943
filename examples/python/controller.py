"""A controller's side: fetches a plan's segments in the background, and prints one point for each period."""

import argparse
import queue
import sys
import threading
import time
from collections.abc import Iterator

import grpc
from connection import open_channel, token_metadata
from evenfeed.v1 import plan_service_pb2, plan_service_pb2_grpc
from retries import Retries
from segment import Point, Segment, require

BUFFER_TICKS = 2000


def fetch(servers: list[str], plan_id: str, tick: int) -> Iterator[Point]:
    """Yields the points from `tick` on. After a break it asks again for the first tick that it lacks."""
    retries = Retries(servers)
    while True:
        request = plan_service_pb2.ListSegmentsRequest(plan_id=plan_id, from_tick=tick, page_size=4)
        with open_channel(retries.server) as channel:
            plans = plan_service_pb2_grpc.PlanServiceStub(channel)
            try:
                # Pages, since a deadline on each notices a silent server. A stream would need a timer of its own.
                while True:
                    page = plans.ListSegments(request, timeout=1, metadata=token_metadata())
                    retries.succeeded()
                    require(len(page.segments) > 0, f"there is no tick {tick}")
                    for message in page.segments:
                        segment = Segment(message.data)
                        require(plan_id.startswith(f"{segment.plan_tag:016x}"), "it is of another plan")
                        require(segment.first_tick <= tick < segment.end_tick, f"it does not hold tick {tick}")
                        yield from segment.points(tick)
                        if segment.is_last:
                            return
                        tick = request.from_tick = segment.end_tick
            except grpc.RpcError as error:
                retries.wait_or_raise(error)


def prefetch(points: Iterator[Point], buffer: queue.Queue[Point | str | None]) -> None:
    """Ends the buffer with None, or with why the rest will not come."""
    try:
        for point in points:
            buffer.put(point)
        buffer.put(None)
    except grpc.RpcError as error:
        buffer.put(f"{error.code().name}: {error.details()}")
    except (OSError, ValueError) as error:
        buffer.put(str(error))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plan_id")
    parser.add_argument("--server", action="append", metavar="HOST:PORT", help="repeat it for replicas")
    parser.add_argument("--from-tick", type=int, default=0)
    parser.add_argument("--unpaced", action="store_true", help="play as fast as points come, not in real time")
    arguments = parser.parse_args()

    buffer: queue.Queue[Point | str | None] = queue.Queue(BUFFER_TICKS)
    points = fetch(arguments.server or ["localhost:9090"], arguments.plan_id, arguments.from_tick)
    fetcher = threading.Thread(target=prefetch, args=(points, buffer), daemon=True)
    fetcher.start()
    while fetcher.is_alive() and not buffer.full():
        time.sleep(0.01)

    clock_at_zero = None
    while True:
        try:
            point = buffer.get(block=arguments.unpaced)
        except queue.Empty:
            sys.exit("underrun: the next point has not arrived")
        if not isinstance(point, Point):
            sys.exit(point)
        if clock_at_zero is None:
            clock_at_zero = time.monotonic() - point.time_s
            print("t", "block", "s", "u", *"xyzabc"[: len(point.axes)], sep=",")
        if not arguments.unpaced:
            time.sleep(max(0, clock_at_zero + point.time_s - time.monotonic()))
        # A controller would hand the axes to its drives here.
        print(point.time_s, point.block, point.distance_mm, point.parameter, *point.axes, sep=",")


if __name__ == "__main__":
    main()
