from tests.validation import page


def test_the_validation_page_is_current():
    assert page.PAGE.read_text("utf-8") == page.text(), "run: python -m tests.validation.page"
