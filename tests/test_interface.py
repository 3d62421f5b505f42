"""The API page lists the public names, and no others."""

import re

from helpers import ROOT

import mpemba_lib as ml


def test_the_api_page_names_exactly_what_is_public():
    page = (ROOT / "manual" / "api.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\.\. auto\w+:: mpemba_lib\.(\w+)", page, re.MULTILINE)
    public = [name for name in vars(ml) if not name.startswith("_") and name != "book"]
    assert sorted(listed) == sorted(ml.__all__) == sorted(public)
