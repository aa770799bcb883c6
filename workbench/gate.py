"""What every request passes before Streamlit sees it, however the server was started."""

import logging
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from workbench import access
from workbench.deployment import OPTIONS, is_loopback

OPEN_TO_ALL = (
    "This server listens beyond its own machine with no login, so it shows nothing. "
    "Start it with `lfp app --host HOST`, and `--login FILE` or `--allow-anyone`."
)


def middleware() -> list[Middleware]:
    return [Middleware(Gate)]


def secrets() -> Mapping[str, Any]:
    try:
        return st.secrets.to_dict()
    except FileNotFoundError:
        return {}


def is_bypassed() -> bool:
    """Whether this page is served to a browser by a server that has no gate."""
    return bool(st.context.headers) and not Gate.is_up


class Gate:
    is_up = False

    def __init__(self, app: ASGIApp) -> None:
        self.app, Gate.is_up = app, True

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self.app
        if scope["type"] == "http":
            if refusal := _refusal(HTTPConnection(scope)):
                answer = PlainTextResponse(refusal, 403)
        elif scope["type"] == "websocket":
            if _refusal(HTTPConnection(scope)):
                answer = WebSocketClose()
            else:
                _vouch_for(MutableHeaders(scope=scope))
        await answer(scope, receive, send)


def _vouch_for(socket: MutableHeaders) -> None:
    """Keeps Streamlit's own two checks from refusing a WebSocket that the gate has let in."""
    if origin := socket.get("origin"):
        # It would refuse an origin that a proxy has made differ from the Host, after asking an
        # outside service for this machine's public address.
        socket["host"] = origin.partition("://")[2]
    # Once this list has a name, it takes no other: not even localhost.
    allowed, name = st.get_option("server.allowedHosts"), access.host_name(socket.get("host", ""))
    if allowed and name not in allowed:
        allowed.append(name)


def _refusal(request: HTTPConnection) -> str | None:
    settings = secrets()
    has_login = "auth" in settings
    reached = (request.scope.get("server") or ["localhost"])[0]
    is_local = is_loopback(reached)
    if not (is_local or has_login or OPTIONS.allow_anyone):
        return OPEN_TO_ALL

    listed = [*OPTIONS.hosts, *st.get_option("server.allowedHosts")]
    known = [*listed, reached, *_own_names(settings)]
    host, origin = request.headers.get("host", ""), request.headers.get("origin")
    # Any web page can point its own name at 127.0.0.1. A server that was opened to the network
    # has names that only its operator knows, so it takes them all unless some are listed.
    takes_any = not (listed or (is_local and is_loopback(st.get_option("server.address"))))
    if not (takes_any or access.is_known_host(host, known)):
        return _unknown(access.host_name(host))
    is_socket = request.scope["type"] == "websocket"
    if is_socket and origin and not access.is_known_host(origin, [host, *known]):
        return _unknown(access.host_name(origin))

    if has_login and _is_private(request.scope["path"]) and not access.is_admitted(request.cookies):
        return "Log in first."
    return None


def _own_names(settings: Mapping[str, Any]) -> list[str]:
    """The names that the operator has given for other purposes."""
    return [
        st.get_option("server.address") or "",
        st.get_option("browser.serverAddress"),
        *st.get_option("server.corsAllowedOrigins"),
        str(settings.get("auth", {}).get("redirect_uri", "")),
    ]


@lru_cache(100)  # each is logged once
def _unknown(name: str) -> str:
    words = f"This server is not known as {name!r}. If that is its name, give it as --allow-host."
    logging.getLogger("lfp").warning(words)
    return words


def _is_private(path: str) -> bool:
    """Streamlit serves a prepared download to anyone who has its address, and takes uploads."""
    assets = f"/{st.get_option('server.baseUrlPath').strip('/')}/static/".replace("//", "/")
    return not path.startswith(assets) and not {"media", "upload_file"}.isdisjoint(path.split("/"))
