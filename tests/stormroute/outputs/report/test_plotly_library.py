from stormroute.outputs.report import page


def test_the_same_library_is_found_if_plotly_moves_its_file(monkeypatch, tmp_path):
    usual = page._plotly_js()
    monkeypatch.setattr(page, "files", lambda _: tmp_path)
    assert b"plotly.js v" in usual[:100]
    assert page._plotly_js() == usual
