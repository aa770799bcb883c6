"""How this server was started, and where the dashboard's files are."""

import ipaddress
from dataclasses import dataclass
from pathlib import Path

_HERE = Path(__file__).parent
# A wheel carries app.py, its pages, its theme and the demo plants inside this package.
ROOT = _HERE / "bundled" if (_HERE / "bundled").is_dir() else _HERE.parent
DEMO_SECONDS = 10.0


@dataclass
class ServerOptions:
    allow_anyone: bool = False
    demo: bool = False
    dask: str | None = None
    hosts: tuple[str, ...] = ()


OPTIONS = ServerOptions()


def is_loopback(host: str | None) -> bool:
    try:
        address = ipaddress.ip_address(host or "")
    except ValueError:
        return host == "localhost"
    return (getattr(address, "ipv4_mapped", None) or address).is_loopback


def capped(seconds: float) -> float:
    return min(seconds, DEMO_SECONDS) if OPTIONS.demo else seconds
