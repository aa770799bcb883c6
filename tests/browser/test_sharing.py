"""A team server: login against a real provider on loopback, and many browsers at once."""

import sys

import pytest
from oidc_provider_mock import run_server_in_thread
from playwright.sync_api import expect
from streamlit.testing.v1 import AppTest

import lfp
from tests.browser.driver import PORT, Server, go, metric, press
from tests.browser.proxy import proxy
from tests.support import ROOT, TINY, task
from workbench.access import is_allowed
from workbench.wording import Money


@pytest.mark.parametrize(
    ("user", "allowed"),
    [
        ({"email": "Planner@Example.com"}, True),
        ({"email": "guest@example.org"}, True),
        ({"email": "other@example.org"}, False),
        ({"email": "x@notexample.com"}, False),
        ({"email": "x@example.com.example.net"}, False),
        ({"email": "x@example.com@example.net"}, False),
        ({"email": "x@example.com", "email_verified": False}, False),
        ({}, False),
    ],
)
def test_the_allow_list(user, allowed):
    assert is_allowed(user, ["@example.com", "guest@example.org"]) == allowed


def test_the_app_itself_refuses_to_be_open_to_the_network(monkeypatch):
    monkeypatch.setattr("workbench.dashboard.shell.is_loopback", lambda host: False)
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60).run()
    assert "no login" in app.error[0].value and not app.metric


def log_in(page, address):
    page.get_by_role("button", name="Log in").click()
    page.locator("input[name=sub]").fill(address)
    page.get_by_role("button", name="Authorize").click()


def test_nothing_shows_before_login_and_runs_name_who_started_them(
    home, history, browser, visit, write, tiny, monkeypatch, look_ups
):
    """The manual's set-up, behind a proxy. To a browser, any name in .localhost is loopback."""
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
    secret = history.add_run(job := task(tiny), job.run())
    with run_server_in_thread() as provider, proxy(PORT, forward_host=False) as port:
        url = f"http://lfp.localhost:{port}"
        login = write(
            f"""
            [auth]
            redirect_uri = "{url}/oauth2callback"
            cookie_secret = "{"test" * 10}"
            client_id = "lfp"
            client_secret = "test"
            server_metadata_url = "http://localhost:{provider.server_port}/.well-known/openid-configuration"
            [lfp]
            allow = ["@example.com"]
            """,
            "login.toml",
        )
        with Server(home, "--login", login):
            stranger = visit("about:blank", window=browser.new_context())
            links = f"history?run={secret}", f"?run={secret}"
            for path in (*links, "data", "what_if", "fleet", "methods"):
                stranger.goto(f"{url}/{path}")
                expect(stranger.get_by_role("button", name="Log in")).to_be_visible()
                assert "Tiny" not in stranger.content() and "Cab trim" not in stranger.content()
            log_in(stranger, "someone@example.org")
            expect(stranger.get_by_text("is not allowed on this server")).to_be_visible()

            member = visit(f"{url}/{links[0]}", window=browser.new_context())
            log_in(member, "planner@example.com")
            expect(member.get_by_role("cell", name="Tiny example")).to_be_visible()
            go(member, "Plan")
            expect(
                member.get_by_text("of the optimum").or_(member.get_by_text("optimal")).first
            ).to_be_visible()
            assert history.runs()[0].started_by == "planner@example.com"
            press(member, "Download")
            with member.expect_download() as download:
                press(member, "Plan as CSV")
            assert "Wiring harness" in download.value.path().read_text()
            fetch = "async url => (await fetch(url, {cache: 'no-store'})).status"
            assert [p.evaluate(fetch, download.value.url) for p in (member, stranger)] == [200, 403]
    assert not look_ups.exists()


def test_a_demo_takes_uploads_behind_a_proxy_that_forwards_its_name(home, visit, look_ups):
    server = Server(home, "--demo", "--allow-host", "lfp.localhost")
    with server, proxy(PORT, forward_host=True) as port:
        page = visit(f"http://lfp.localhost:{port}/data")
        with page.expect_response("**/upload_file/**") as upload:
            page.locator("input[type=file]").first.set_input_files(TINY)
        assert upload.value.ok
        assert page.goto(f"http://other.localhost:{port}").status == 403
    assert not look_ups.exists()


def test_a_page_started_by_itself_has_no_gate_and_shows_nothing(home, visit, look_ups):
    command = [sys.executable, "-m", "streamlit", "run", "pages/plan.py", f"--server.port={PORT}"]
    with Server(home, command=[*command, "--server.headless=true"]) as server:
        page = visit(server.url)
        expect(page.get_by_text("Start the dashboard with")).to_be_visible()
        expect(page.get_by_test_id("stMetric")).to_have_count(0)


def test_browsers_that_ask_at_once_each_get_their_own_answer(server, visit, demo):
    """To the server, every tab is a visitor of its own. The dashboard benchmark checks ten."""
    pages = {}
    for fleet in range(200, 240, 10):
        pages[fleet] = visit(f"{server.url}/what_if?for=horizon", width=900, height=500)
        expect(metric(pages[fleet], "Total cost")).to_be_visible()
    for fleet, page in pages.items():
        page.get_by_label("KLT-4315 containers").fill(str(fleet))
    for page in pages.values():
        page.keyboard.press("Enter")
    for fleet, page in pages.items():
        cost = lfp.solve(demo, {"fleet": {"KLT-4315": fleet}}).cost
        expect(metric(page, "Total cost")).to_have_text(Money.of(demo)(cost), timeout=90_000)
        expect(page.get_by_test_id("stAlert")).to_have_count(0)
