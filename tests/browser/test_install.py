"""The built wheel, in an empty environment outside the checkout."""

import json
import os
import subprocess
import sys
import venv

from playwright.sync_api import expect

from tests.browser.driver import PORT, Server
from tests.support import ROOT, TINY


def test_the_wheel_runs_anywhere(tmp_path, home, visit):
    def call(*command):
        done = subprocess.run(list(map(str, command)), cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    uv = [sys.executable, "-m", "uv"]  # what pip would do, in a fraction of the time
    call(*uv, "build", "--wheel", "--out-dir", tmp_path, ROOT)
    venv.create(environment := tmp_path / "env")
    scripts = environment / ("Scripts" if os.name == "nt" else "bin")
    (wheel,) = tmp_path.glob("*.whl")
    call(*uv, "pip", "install", "--python", environment, "-c", ROOT / "requirements.txt", wheel)
    for solver in ("highs", "glpk"):
        solved = call(
            scripts / "lfp", "solve", TINY, "--model", "mod3", "--solver", solver, "--json"
        )
        assert json.loads(solved)["cost"] == 50

    command = [scripts / "lfp", "app", "--port", str(PORT)]
    with Server(home, command=command, cwd=tmp_path) as server:
        page = visit(server.url)
        expect(page.get_by_role("heading", name="Cab trim line")).to_be_visible()
        expect(page.locator(".barlayer .point").first).to_be_visible()
        expect(page.get_by_test_id("stSidebar")).to_have_css(
            "background-color", "rgb(241, 244, 248)"
        )
        expect(page.get_by_test_id("stSidebarNavLink")).to_have_count(6)
