"""An Evenfeed server on loopback that can be killed and started again, and the command line for it."""

import os
import re
import secrets
import shlex
import subprocess
import time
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

    def await_start(self) -> None:
        deadline = time.monotonic() + PATIENCE_S
        log = self._folder / "server.log"
        while not (
            ports := re.search(r"^Serving gRPC on \S+:(\d+) and HTTP on \S+:(\d+)", log.read_text(), re.MULTILINE)
        ):
            assert self._process.poll() is None and time.monotonic() < deadline, f"no server: {log.read_text()}"
            time.sleep(0.1)
        self._grpc_port, self._http_port = ports.groups()

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def call(self, *arguments: str) -> str:
        command = [*COMMAND, *arguments, f"--server=127.0.0.1:{self._grpc_port}"]
        environment = {**os.environ, "EVENFEED_TOKEN": self._writer_token}
        done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=PATIENCE_S)
        assert done.returncode == 0, f"{arguments} failed: {done.stderr}"
        return done.stdout.strip()
