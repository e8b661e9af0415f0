"""Files with their layout: reading, searching and writing back."""

import gzip
import re
import struct
import warnings
import zlib
from pathlib import Path

import noisy_text as nt
import pytest

HOCR = """<?xml version="1.0" encoding="UTF-8"?>
<html><div class='ocr_page' title='image "scan.png"; bbox 0 0 90 20'><p class='ocr_line'>
<span class='ocrx_word' title='bbox 0 0 30 20; x_wconf 50'>été</span>
<span class='ocrx_word' title='bbox 40 0 90 20'>harbonr</span></p></div></html>"""


@pytest.fixture
def path(tmp_path: Path) -> Path:
    (tmp_path / "a.hocr").write_bytes(HOCR.encode())
    return tmp_path / "a.hocr"


def black_png(width: int, height: int) -> bytes:
    def chunk(data: bytes) -> bytes:
        return struct.pack(">I", len(data) - 4) + data + struct.pack(">I", zlib.crc32(data))

    header = chunk(b"IHDR" + struct.pack(">IIB4x", width, height, 8))
    pixels = chunk(b"IDAT" + zlib.compress(bytes((width + 1) * height)))
    return b"\x89PNG\r\n\x1a\n" + header + pixels + chunk(b"IEND")


def test_a_page_has_the_place_of_each_word(path: Path) -> None:
    page = nt.Page(path)
    first, second = page.segments
    assert (page.format, page.text) == ("hocr", "été harbonr")
    assert (first.text, first.page, first.box, first.confidence) == ("été", 1, (0, 0, 30, 20), 0.5)
    assert (second.start, second.end, second.confidence) == (4, 11, None)
    assert HOCR.encode()[second.source_start : second.source_end].endswith(b">harbonr</span>")


def test_corrected_text_is_written_back(path: Path) -> None:
    page = nt.Page(path)
    copy = path.with_name("b.hocr.gz")
    page.write(copy, "été harbour")
    assert gzip.decompress(copy.read_bytes()).decode() == HOCR.replace("harbonr", "harbour")
    assert nt.read_text(copy) == "été harbour"
    with pytest.raises(ValueError, match="overwrite the input"):
        page.write(path, "été harbour")
    with pytest.raises(ValueError, match="has 2 lines"):
        page.write(path.with_name("c.hocr"), "été\nharbour")
    assert not path.with_name("c.hocr").exists()


def test_hits_have_their_context_page_and_boxes(path: Path) -> None:
    finder = nt.Finder(["harbour"])
    [hit] = finder.find(nt.Page(path))
    assert (hit.start, hit.context, hit.page) == (4, "été harbonr", 1)
    assert hit.boxes == ((40, 0, 90, 20),)
    [plain] = finder.find("a harbour")
    assert (plain.context, plain.page, plain.boxes) == ("a harbour", None, ())
    assert finder.bag(nt.Page(path))[0].count == 1


def test_the_page_of_hits_has_a_crop_if_the_scan_is_at_hand(path: Path) -> None:
    finder = nt.Finder(["harbour"])
    with pytest.warns(UserWarning, match="no image was found"):
        assert "<img" not in finder.to_html(path)
    images = path.parent / "scans"
    images.mkdir()
    (images / "scan.png").write_bytes(black_png(90, 20))
    html = finder.to_html([path.parent], images=images)
    assert "<mark>harbonr</mark>" in html and "data:image/png" in html


def test_guessed_encodings_are_named_and_their_warnings_summed_up(tmp_path: Path) -> None:
    for number in range(8):
        (tmp_path / f"{number}.txt").write_bytes("un café".encode("cp1252"))
    with pytest.warns(UserWarning, match=re.escape('encoding="windows-1252"')):
        assert nt.read_text(tmp_path / "0.txt") == "un café"
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = nt.evaluate(["un café"] * 8, sorted(tmp_path.iterdir()))
    assert (found.cer, len(found.notes), len(caught)) == (0, 8, 6)
    assert str(caught[-1].message).startswith("3 more like this")
