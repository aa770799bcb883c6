"""Who may come in, and under which of the server's names."""

import hashlib
import ipaddress
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fnmatch import fnmatchcase
from importlib.util import find_spec
from typing import Any
from urllib.parse import urlsplit

from workbench.deployment import is_loopback

_LOGIN_COOKIE = "_streamlit_user"
_admitted: set[str] = set()


def allow_list(secrets: Mapping[str, Any]) -> list[str]:
    allowed = secrets.get("lfp", {}).get("allow") if hasattr(secrets.get("lfp"), "get") else None
    return [one for one in allowed if isinstance(one, str)] if isinstance(allowed, list) else []


def is_allowed(user: Mapping[str, Any], allowed: Sequence[str]) -> bool:
    """An entry is a whole address, or a whole domain: "example.com" or "@example.com"."""
    address = str(user.get("email") or "").lower()
    if address.count("@") != 1 or str(user.get("email_verified")).lower() == "false":
        return False
    domain = address.partition("@")[2]
    return bool(domain) and any(
        one.strip().lower() in (address, domain, f"@{domain}") for one in allowed
    )


def _ticket(cookies: Mapping[str, str]) -> str:
    login = sorted(
        f"{name}={value}"
        for name, value in cookies.items()
        if name.startswith(_LOGIN_COOKIE) and "token" not in name
    )
    return hashlib.sha256(";".join(login).encode()).hexdigest() if login else ""


def admit(cookies: Mapping[str, str]) -> None:
    """Let the browser that holds this login fetch downloads."""
    if ticket := _ticket(cookies):
        _admitted.add(ticket)


def is_admitted(cookies: Mapping[str, str]) -> bool:
    return _ticket(cookies) in _admitted


def host_name(address: str) -> str:
    """The name in a URL, a Host header or a bare address. It is empty if there is none."""
    with suppress(ValueError):
        return str(ipaddress.ip_address(address))
    with suppress(ValueError):
        parts = urlsplit(address if "://" in address else f"//{address}")
        return "" if "@" in parts.netloc else (parts.hostname or "").rstrip(".")
    return ""


def is_known_host(address: str, known: Sequence[str]) -> bool:
    """Loopback always is. An entry is a name or a URL, "*.example.com", or "*" for any."""
    name = host_name(address)
    return is_loopback(name) or (
        bool(name) and any(fnmatchcase(name, host_name(one.strip())) for one in known)
    )


def missing_for_login() -> str | None:
    """What to do, on a system where login's packages did not come with lfp."""
    if all(map(find_spec, ("authlib", "cryptography", "httpx"))):
        return None
    return (
        'Login is not installed, as on an Intel Mac. Add it with: pip install ".[login]" '
        "(there, its package cryptography needs a Rust compiler)."
    )
