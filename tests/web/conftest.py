import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=30_000)


@pytest.fixture
def page():
    """A page in real Chromium, which must raise no error and ask for nothing from elsewhere."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which(os.environ.get("CHROMIUM", "chromium")), args=["--disable-quic"]
        )
        context = browser.new_context(locale="en-GB", viewport={"width": 1280, "height": 720})
        errors, requests = [], []
        context.on("dialog", lambda dialog: dialog.accept())
        context.on("weberror", lambda error: errors.append(error.error))
        context.on("request", lambda request: requests.append(request.url))
        context.set_default_timeout(60_000)
        yield context.new_page()
        assert not errors and all(url.startswith("http://127.0.0.1:") for url in requests)
