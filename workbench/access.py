"""Who may come in: the allow list, and the guard on downloads."""

import hashlib
from collections.abc import Mapping, Sequence
from typing import Any

from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send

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


class GuardDownloads:
    """Streamlit serves a prepared download to anyone who has its address, logged in or not."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_download = scope["type"] == "http" and "media" in scope["path"].split("/")
        is_asset = scope.get("path", "").startswith("/static/")
        if is_download and not is_asset and _ticket(HTTPConnection(scope).cookies) not in _admitted:
            await PlainTextResponse("Log in first.", 403)(scope, receive, send)
        else:
            await self.app(scope, receive, send)
