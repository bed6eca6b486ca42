"""The ways in which a page could lose or overwrite a reading, each in real Chromium."""

import pytest
from playwright.sync_api import expect
from web.driving import logged, server, start, stored


@pytest.fixture
def cells(page):
    with server() as url:
        start(page, url)
        yield page.locator(".reading")


def weigh(page, cells, *texts):
    cells.first.focus()
    page.keyboard.type("".join(f"{text}\n" for text in texts))


def test_a_redo_keeps_the_first_value_and_leaves_the_next_reading_alone(page, cells):
    weigh(page, cells, "99.71", "95.02", "99.65")
    cells.nth(1).click()
    page.keyboard.type("99.80\n")
    expect(page.locator("dialog")).to_contain_text("95.02 → 99.80")
    page.keyboard.type("Bubble\n99.77\n")
    worksheet = stored(page)
    (series,) = worksheet.series
    assert (series.readings, series.excluded) == (
        ["99.71", "95.02", "99.65", "99.80", "99.77"],
        {2: "Bubble"},
    )
    assert logged(worksheet)[3:] == [("redone", "95.02"), ("reading", "99.80"), ("reading", "99.77")]
    expect(cells).to_have_count(11)


def test_a_typing_slip_is_corrected_and_excludes_nothing(page, cells):
    weigh(page, cells, "99.71", "9.98")
    cells.nth(1).click()
    page.keyboard.type("99.8\n")
    page.check("[value=slip]")
    page.keyboard.type("Point misplaced\n")
    worksheet = stored(page)
    assert (worksheet.series[0].readings, worksheet.series[0].excluded) == (["99.71", "99.8"], {})
    last = worksheet.log[-1]
    assert (last.event, last.previous, last.value, last.reason) == (
        "corrected",
        "9.98",
        "99.8",
        "Point misplaced",
    )


def test_a_reading_that_lands_in_the_reason_is_no_reason_and_is_kept(page, cells):
    weigh(page, cells, "99.71")
    cells.first.click()
    page.keyboard.type("99.80\nS S     99.65 mg\n")
    expect(page.locator("dialog")).to_contain_text("not a reason")
    page.keyboard.press("Escape")
    expect(cells.first).to_have_value("99.71")
    assert logged(stored(page)) == [("reading", "99.71"), ("reading", "99.65 mg"), ("set_aside", "99.80")]


def test_a_stale_second_tab_erases_nothing(page, cells):
    stored(page)
    stale = page.context.new_page()
    stale.goto(page.url)
    stored(stale)
    stale.evaluate("saveAfter = () => {}")  # as if it never had the chance to catch up
    weigh(page, cells, "99.71", "99.80")
    stored(page)
    stale.fill('[name="instrument.serial"]', "S-1")
    weigh(stale, stale.locator(".reading"), "50.00")
    expect(stale.locator("#said")).to_contain_text("changed in another tab")
    expect(stale.locator(".reading").first).to_have_value("99.71")
    worksheet = stored(stale)
    assert (worksheet.series[0].readings, worksheet.fields["instrument.serial"]) == (
        ["99.71", "99.80"],
        "S-1",
    )
    assert logged(worksheet)[-1] == ("set_aside", "50.00")


def test_readings_arrive_when_no_cell_has_the_focus(page, cells):
    page.click("#live h2")
    page.keyboard.type("S S     99.71 mg\n")
    page.click("text=Add a row")
    page.keyboard.type("     99.80 mg\n")
    page.focus('[name="unit"]')
    page.keyboard.type("+  0.09965 g\n")
    worksheet = stored(page)
    assert worksheet.series[0].readings == ["99.71 mg", "99.80 mg", "0.09965 g"]
    assert (worksheet.deliveries, worksheet.fields["unit"]) == (11, "mg")


def test_a_reading_after_the_last_cell_goes_into_the_log(page, cells):
    weigh(page, cells, *["99.7"] * 10, "99.11")
    expect(page.locator("#said")).to_contain_text("no reading was due")
    assert logged(stored(page))[-1] == ("set_aside", "99.11")


def test_fast_input_does_not_queue_a_save_for_each_reading(page):
    with server() as url:
        start(page, url, 120, **{"instrument.channels": "12"})
        stored(page)
        held = []
        page.route(page.url, lambda route: held.append(route), times=1)
        posts = []
        page.on("request", lambda request: posts.append(request))
        texts = [f"99.{number:03}" for number in range(120)]
        weigh(page, page.locator(".reading"), *texts)
        held[0].continue_()
        assert [text for series in stored(page).series for text in series.readings] == texts
        assert len(posts) <= 3


def test_the_evaporation_cell_takes_a_balances_line(page, cells):
    weigh(page, cells, *["99.7"] * 10)
    page.click(".observed")
    page.keyboard.type("S S     -0.02 mg\n")
    expect(page.locator(".observed")).to_have_value("0.02 mg")
    assert stored(page).log[-1].line == "S S     -0.02 mg"
    assert 'evaporation = "0.02 mg"' in page.request.get(f"{page.url}/record.toml").text()
