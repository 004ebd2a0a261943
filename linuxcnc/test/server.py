"""An Evenfeed server on loopback that can be killed and started again, and the command line for it."""

import os
import re
import secrets
import shlex
import subprocess
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

COMMAND = shlex.split(os.environ.get("EVENFEED", "./evenfeed"))
PATIENCE_S = 600


class Server:
    def __init__(self, folder: Path) -> None:
        self.reader_token = secrets.token_hex()
        self._writer_token = secrets.token_hex()
        self._folder = folder
        self._grpc_port = self._http_port = "0"
        (folder / "tokens").write_text(f"writer {self._writer_token}\nreader {self.reader_token}\n")

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self._http_port}"

    def start(self) -> None:
        """A second start takes the ports of the first."""
        files = [f"--{name}={self._folder / name}" for name in ("data", "tokens")]
        command = [*COMMAND, "serve", f"--port={self._grpc_port}", f"--http-port={self._http_port}", *files]
        with open(self._folder / "server.log", "w") as log:
            self._process = subprocess.Popen(command, stdout=log, stderr=subprocess.STDOUT)

    def has_started(self) -> bool:
        log = (self._folder / "server.log").read_text()
        assert self._process.poll() is None, f"the server ended: {log}"
        ports = re.search(r"^Serving gRPC on \S+:(\d+) and HTTP on \S+:(\d+)", log, re.MULTILINE)
        if ports:
            self._grpc_port, self._http_port = ports.groups()
        return ports is not None

    def await_start(self) -> None:
        deadline = time.monotonic() + PATIENCE_S
        while not self.has_started():
            assert time.monotonic() < deadline, "the server did not start"
            time.sleep(0.1)

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def call(self, *arguments: str) -> str:
        command = [*COMMAND, *arguments, f"--server=127.0.0.1:{self._grpc_port}"]
        environment = {**os.environ, "EVENFEED_TOKEN": self._writer_token}
        done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=PATIENCE_S)
        assert done.returncode == 0, f"{arguments} failed: {done.stderr}"
        return done.stdout.strip()


@contextmanager
def answering(body: bytes, token: str) -> Iterator[str]:
    """Gives the address of a stand-in that answers all who have the token with these bytes."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            self.send_response_only(200 if self.headers["Authorization"] == f"Bearer {token}" else 401)
            self.end_headers()
            self.wfile.write(body)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
