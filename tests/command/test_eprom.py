# SPDX-License-Identifier: GPL-3.0-or-later
import subprocess

import pytest

from support.command import refusal, sstvconv
from support.paths import ROOT, needs_program

CARD = ROOT / "examples" / "studio" / "card.tti"
CHIPS = {"2716": 2048, "2732": 4096, "2764": 8192, "27128": 16384}


@pytest.fixture
def page(tmp_path):
    path = tmp_path / "page.txt"
    path.write_text("CQ\n\x1bAde N0CALL\n")
    return path


@pytest.mark.parametrize("chip", CHIPS)
def test_an_image_has_rows_of_64_bytes_and_a_page_in_every_2_kb(page, chip):
    rows = [b"CQ", b"\x01de N0CALL"] + [b""] * 23
    bank = b"".join(row.ljust(40).ljust(64, b"\xff") for row in rows).ljust(2048, b"\xff")
    assert sstvconv("eprom", page, "--chip", chip, "-o", "-").stdout == bank * (CHIPS[chip] // 2048)


@needs_program("objcopy")
@pytest.mark.parametrize("chip", CHIPS)
def test_objcopy_reads_our_hex_and_we_read_its(tmp_path, chip):
    ours, binary, theirs = tmp_path / "ours.hex", tmp_path / "theirs.bin", tmp_path / "theirs.hex"
    sstvconv("eprom", CARD, "--chip", chip, "-o", ours)
    subprocess.run(["objcopy", "-I", "ihex", "-O", "binary", ours, binary], check=True)
    assert binary.read_bytes() == sstvconv("eprom", CARD, "--chip", chip, "-o", "-").stdout
    subprocess.run(["objcopy", "-I", "binary", "-O", "ihex", binary, theirs], check=True)
    sstvconv("eprom", CARD, "--chip", chip, "--verify", theirs)


def test_verify_names_the_first_wrong_byte(page):
    image = bytearray(sstvconv("eprom", page, "--chip", "2732", "-o", "-").stdout)
    sstvconv("eprom", page, "--verify", "-", input=image)
    assert b"4096 bytes, and a 2764 has 8192" in sstvconv(
        "eprom", page, "--chip", "2764", "--verify", "-", input=image, status=1).stderr
    image[0x844] = ord("M")
    assert b"address 0844 (row 1, column 4) holds 4D, and the page has 4E" in sstvconv(
        "eprom", page, "--verify", "-", input=image, status=1).stderr


def test_a_blank_chip_does_not_verify(page):
    assert b"address 0000" in sstvconv("eprom", page, "--verify", "-", input=b"\xff" * 2048, status=1).stderr


def test_a_bad_checksum_names_its_line(page):
    lines = sstvconv("eprom", page, "--format", "hex", "-o", "-").stdout.splitlines()
    lines[6] = lines[6].replace(b"20", b"21", 1)
    assert "line 7 has a bad checksum" in refusal("eprom", page, "--verify", "-", input=b"\n".join(lines))


@pytest.mark.parametrize("arguments, words", [
    ((CARD, "--chip", "27256"), "choose from 2716, 2732, 2764, 27128"),
    ((CARD, "--format", "srec"), "choose from binary, hex"),
    ((CARD, "--verify", CARD), "either --output IMAGE or --verify IMAGE"),
    (("absent.tti",), "absent.tti"),
    (("/dev/zero",), "too large"),
    (("-",), "there are 2 pages, and a 2716 holds 1"),
])
def test_a_refusal_leaves_the_earlier_image(tmp_path, arguments, words):
    earlier = tmp_path / "card.bin"
    earlier.write_text("earlier")
    assert words in refusal("eprom", *arguments, "-o", earlier, input=b"PN,10001\nPN,10002\n")
    assert earlier.read_text() == "earlier"


def test_a_tti_row_that_is_too_long_is_cut_with_a_warning(tmp_path):
    (tmp_path / "a.tti").write_text(f"PN,10000\nOL,1,{40 * 'A'}   \nOL,2,{40 * 'B'}C\u0416\n")
    done = sstvconv("eprom", tmp_path / "a.tti", "-o", "-")
    assert b"line 3 is longer" in done.stderr and done.stdout[128:169].rstrip(b" \xff") == 40 * b"B"
