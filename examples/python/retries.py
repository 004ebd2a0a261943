"""When to call again, and which server."""

import itertools
import random
import time

import grpc

PASSING = (
    grpc.StatusCode.UNAVAILABLE,
    grpc.StatusCode.DEADLINE_EXCEEDED,
    grpc.StatusCode.CANCELLED,
    grpc.StatusCode.INTERNAL,
)
MAX_FAILURES = 30


class Retries:
    def __init__(self, servers: list[str]) -> None:
        self._servers = itertools.cycle(servers)
        self._failures = 0
        self.server = next(self._servers)

    def succeeded(self) -> None:
        self._failures = 0

    def wait_or_raise(self, error: grpc.RpcError) -> None:
        self._failures += 1
        if error.code() not in PASSING or self._failures == MAX_FAILURES:
            raise error
        self.server = next(self._servers)
        time.sleep(random.uniform(0.5, 1) * min(2, 0.01 * 2**self._failures))
