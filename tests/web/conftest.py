import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=30_000)


@pytest.fixture
def new_browser():
    """Each call gives a page with cookies of its own, in real Chromium. None may raise an error or ask elsewhere."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which(os.environ.get("CHROMIUM", "chromium")), args=["--disable-quic"]
        )
        errors, requests = [], []

        def new_page(prompt=""):
            size = {"width": 1280, "height": 720}
            context = browser.new_context(locale="en-GB", viewport=size, ignore_https_errors=True)
            context.on("dialog", lambda dialog: dialog.accept(prompt))
            context.on("weberror", lambda error: errors.append(error.error))
            context.on("request", lambda request: requests.append(request.url))
            context.set_default_timeout(60_000)
            return context.new_page()

        yield new_page
        assert not errors and all(
            url.startswith(("http://127.0.0.1:", "https://127.0.0.1:")) for url in requests
        )


@pytest.fixture
def page(new_browser):
    return new_browser()
