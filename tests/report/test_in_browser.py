import pytest

from tests.browser import open_browser, visit_page
from tests.report.awkward import PERSIAN


@pytest.fixture(scope="module")
def browser():
    with open_browser() as opened:
        yield opened


def fits_its_window(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_the_demos_report_opens_offline_and_prints_what_is_folded(browser, demo):
    url = (demo / "out" / "report.html").as_uri()
    with visit_page(browser, url, 1366, 768) as visit:
        page = visit.page
        cards = page.locator(".cards").bounding_box()
        assert cards["y"] + cards["height"] < 768
        folded = page.locator("details.group:not([open]) .evidence")
        assert not folded.last.is_visible()
        page.emulate_media(media="print")
        assert folded.last.is_visible()
        page.emulate_media(media="screen")
        place = page.locator("#overview td a").last
        place.click()
        page.locator(place.get_attribute("href")).wait_for(state="visible")
        page.set_viewport_size({"width": 360, "height": 640})
        assert fits_its_window(page)
        for table in ("subsystems", "reliability_parameters"):
            mtbf = page.locator(f"[data-table={table}] td").nth(1).bounding_box()
            assert mtbf["x"] + mtbf["width"] < 360
        assert (visit.errors, visit.requests) == ([], [url])


@pytest.mark.usefixtures("awkward_page")
def test_awkward_labels_run_nothing_and_keep_their_direction(browser, awkward_run):
    url = (awkward_run.project.out / "report.html").as_uri()
    with visit_page(browser, url, 360) as visit:
        assert visit.page.title().startswith(awkward_run.project.name)
        assert fits_its_window(visit.page)
        mtbf = visit.page.locator("[data-table=subsystems] td").nth(1).bounding_box()
        assert mtbf["x"] + mtbf["width"] < 360
        name = visit.page.locator("#overview td bdi", has_text=PERSIAN)
        assert name.evaluate("name => getComputedStyle(name).direction") == "rtl"
        assert (visit.errors, visit.requests) == ([], [url])
