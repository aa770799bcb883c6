"""Which names, origins and people get past the gate."""

import asyncio
import http.client
import sys

import pytest
from streamlit import config
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from tests.browser.driver import PORT, Server
from tests.support import run, until, without
from workbench import access, gate
from workbench.deployment import OPTIONS

LOGIN = {"auth": {"redirect_uri": "https://lfp.example.com/oauth2callback"}}
STREAMLIT_RUN = [sys.executable, "-m", "streamlit", "run", "app.py", f"--server.port={PORT}"]
LAN = "192.0.2.1"  # only ever written into a request's description


@pytest.fixture
def passes(monkeypatch):
    """Hands the gate one request, with no socket. It is a WebSocket if it has an origin."""
    monkeypatch.setattr(gate.Gate, "is_up", False)

    def passes(host, origin=None, *, path="/", on="127.0.0.1", secrets=None, cookie="", **options):
        monkeypatch.setattr(gate, "secrets", lambda: secrets or {})
        monkeypatch.setattr(OPTIONS, "hosts", options.pop("hosts", ()))
        monkeypatch.setattr(OPTIONS, "allow_anyone", options.pop("anyone", False))
        given = {f"server.{key}": value for key, value in (options | {"address": on}).items()}
        monkeypatch.setattr("streamlit.get_option", lambda k: given.get(k, config.get_option(k)))
        headers = {"host": host, "origin": origin, "cookie": cookie}
        scope = {"type": "websocket" if origin else "http", "path": path, "server": (on, 8501)}
        scope["headers"] = [(k.encode(), v.encode()) for k, v in headers.items() if v]
        seen = []

        async def app(*_):
            seen.append(True)

        async def send(message):
            assert message.get("status", 403) == 403

        asyncio.run(gate.Gate(app)(scope, None, send))
        return bool(seen)

    return passes


def test_on_loopback_only_its_names_are_served(passes):
    for host in ("localhost:8501", "LOCALHOST.", "127.0.0.1:8501", "[::1]:8501"):
        assert passes(host) and passes(host, f"http://{host}")
    others = "other.test", "localhost.other.test", "127.0.0.1.other.test", "a@localhost", "[", ""
    for host in others:
        assert not passes(host) and not passes(host, f"http://{host}")
        assert not passes(host, anyone=True)


@pytest.mark.parametrize(
    "listing",
    [
        {"hosts": ["lfp.example.com"]},
        {"hosts": ["https://LFP.example.com:8443/"]},
        {"hosts": ["*.example.com"]},
        {"allowedHosts": ["lfp.example.com"]},
        {"corsAllowedOrigins": ["https://lfp.example.com"]},
        {"secrets": LOGIN},
    ],
    ids=str,
)
def test_a_listed_name_is_served_whether_or_not_a_proxy_forwards_it(passes, listing):
    for host in ("lfp.example.com", "127.0.0.1:8501"):
        assert passes(host, **listing) and passes(host, "https://lfp.example.com", **listing)
        for origin in ("https://lfp.example.com.other.test", "https://notexample.com", "null"):
            assert not passes(host, origin, **listing)
    assert not passes("other.test", **listing)


def test_beyond_loopback_any_name_is_served_until_some_are_listed(passes):
    assert not passes("localhost", on=LAN)
    assert passes("plant-pc", "http://plant-pc", on=LAN, anyone=True)
    assert not passes("plant-pc", "http://other.test", on=LAN, anyone=True)
    assert not passes("plant-pc", on=LAN, anyone=True, hosts=["lfp.example.com"])
    assert passes(LAN, on=LAN, anyone=True, hosts=["lfp.example.com"])


@pytest.mark.parametrize("base", ["", "/lfp"])
def test_with_a_login_files_move_only_for_those_who_were_let_in(passes, base):
    access.admit({"_streamlit_user": "member"})
    server = {"secrets": LOGIN, "baseUrlPath": base}
    for path in (f"{base}/media/a.csv", f"{base}/_stcore/upload_file/a/b"):
        assert passes("localhost", path=path, cookie="_streamlit_user=member", **server)
        assert not passes("localhost", path=path, cookie="_streamlit_user=other", **server)
        assert not passes("localhost", path=path, **server)
    assert passes("localhost", path=f"{base}/static/media/font.woff2", **server)


def status(path, host):
    connection = http.client.HTTPConnection("127.0.0.1", PORT)
    connection.request("GET", path, headers={"Host": host})
    with connection.getresponse() as response:
        return response.status


def opens_from(origin):
    try:
        with connect(f"ws://127.0.0.1:{PORT}/_stcore/stream", origin=origin, proxy=None):
            return True
    except InvalidStatus:
        return False


@pytest.mark.slow
@pytest.mark.parametrize("way", ["lfp app", "streamlit run"])
def test_each_way_of_starting_has_the_gate_and_looks_up_no_address(way, home, write, look_ups):
    keys = "cookie_secret", "client_id", "client_secret", "server_metadata_url"
    lines = ["[auth]", f'redirect_uri = "{LOGIN["auth"]["redirect_uri"]}"']
    lines += [*(f'{key} = "unused"' for key in keys), "[lfp]", 'allow = ["example.com"]']
    login = write("\n".join(lines), "login.toml")
    plain = [*STREAMLIT_RUN, "--server.headless=true", f"--secrets.files={login}"]
    with Server(
        home, "--login", login, command=plain if way == "streamlit run" else None
    ) as server:
        assert [status("/", host) for host in ("lfp.example.com", "other.test")] == [200, 403]
        assert status("/media/a.csv", "localhost") == 403
        assert opens_from("https://lfp.example.com") and not opens_from("https://other.test")
    assert "'other.test'" in server.log.read_text() and not look_ups.exists()

    if way == "lfp app":
        refused = run("app", "--login", login, env=without(home.parent, "authlib"))
        assert refused.returncode == 2 and "Login is not installed" in refused.stderr


@pytest.mark.slow
def test_streamlits_own_list_of_hosts_adds_names_and_takes_none_away(home, tmp_path):
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit/config.toml").write_text('[server]\nallowedHosts = ["a.example.com"]')
    with Server(home, "--allow-host", "*.example.org", cwd=tmp_path):
        for name in ("localhost", "127.0.0.1", "[::1]", "a.example.com", "b.example.org"):
            assert status("/", name) == 200 and opens_from(f"http://{name}:{PORT}"), name
        assert status("/", "other.test") == 403 and not opens_from("http://other.test")


def test_a_name_that_is_none_is_bad_input():
    refused = run("app", "--allow-host", "a.example.com,b.example.com")
    assert refused.returncode == 2 and "give one name" in refused.stderr


@pytest.mark.slow
def test_streamlit_run_opens_the_browser(home, write, monkeypatch, look_ups):
    script = write("import sys; print('opened', sys.argv[1])", "browser.py")
    monkeypatch.setenv("BROWSER", f'"{sys.executable}" "{script}" %s')
    with Server(home, command=[*STREAMLIT_RUN, "--server.headless=false"]) as server:
        assert until(lambda: f"opened {server.url}" in server.log.read_text())
