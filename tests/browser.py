"""A headless Chromium for the tests that open a page. Without one they skip."""

import os
import shutil
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pytest

_NAMES = ("chromium", "chromium-browser", "google-chrome")
_QUIET = ("--disable-background-networking", "--disable-component-update", "--disable-gpu")


@dataclass
class Visit:
    page: Any
    errors: list[str] = field(default_factory=list)
    """What the console reported as an error, and what the page's scripts threw."""
    requests: list[str] = field(default_factory=list)
    """Every address that the page asked for, its own included."""


@contextmanager
def open_browser():
    """The system's Chromium, or else Playwright's own."""
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    with api.sync_playwright() as playwright:
        found = filter(None, map(shutil.which, _NAMES))
        executable = next(found, playwright.chromium.executable_path)
        if not Path(executable).exists():
            pytest.skip("no browser: install chromium, or run `playwright install chromium`")
        # Chromium's sandbox does not start for root.
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0
        arguments = [*_QUIET, *(["--no-sandbox"] if is_root else [])]
        with playwright.chromium.launch(executable_path=executable, args=arguments) as browser:
            yield browser


@contextmanager
def visit_page(browser, url, width=1280, height=800):
    with browser.new_page(viewport={"width": width, "height": height}) as page:
        visit = Visit(page)
        page.on("console", lambda line: line.type == "error" and visit.errors.append(line.text))
        page.on("pageerror", lambda error: visit.errors.append(str(error)))
        page.on("request", lambda request: visit.requests.append(request.url))
        page.goto(url)
        yield visit


@contextmanager
def open_page(url, width=1280, height=800):
    """One page in a browser of its own."""
    with open_browser() as browser, visit_page(browser, url, width, height) as visit:
        yield visit
