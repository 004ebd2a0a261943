"""The token and TLS, from the environment."""

import os
from pathlib import Path

import grpc


def token_metadata() -> list[tuple[str, str]]:
    token = os.environ.get("EVENFEED_TOKEN", "").strip()
    return [("authorization", f"Bearer {token}")] if token else []


def open_channel(server: str) -> grpc.Channel:
    """Uses TLS if any of its files is named."""
    trusted, key, certificate = (_read(f"EVENFEED_CLIENT_{name}") for name in ("CA", "KEY", "CERT"))
    if trusted is None and key is None and certificate is None:
        return grpc.insecure_channel(server)
    if (key is None) != (certificate is None):
        raise OSError("EVENFEED_CLIENT_CERT and EVENFEED_CLIENT_KEY go together; set both")
    return grpc.secure_channel(server, grpc.ssl_channel_credentials(trusted, key, certificate))


def _read(variable: str) -> bytes | None:
    return Path(os.environ[variable]).read_bytes() if variable in os.environ else None
