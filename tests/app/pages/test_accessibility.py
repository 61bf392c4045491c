from tests.app.accessibility import serious_findings


def test_axe_finds_what_is_wrong_with_a_page(page):
    page.set_content('<button aria-label="Open">Remove</button><input>')
    found = {line.partition(":")[0] for line in serious_findings(page)}
    assert {"label", "label-content-name-mismatch"} <= found
