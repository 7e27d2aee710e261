#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws docs/images/studio.png: every pattern, captions and teletext, at 720 x 576 and 320 x 256.

    PYTHONPATH=build/python scripts/studio_sheet.py
"""
import tempfile
from pathlib import Path
from typing import Any, Iterator

from gnuradio import blocks, gr, sstvconv
from PIL import Image, ImageDraw, ImageFont

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "examples" / "studio" / "card.tti"
RASTERS = [{"width": 720, "height": 576, "aspect": 4 / 3}, {"width": 320, "height": 256, "aspect": 5 / 4}]
PATTERNS = ["test-card", "bars", "bars-100", "grey-scale", "horizontal-lines", "vertical-lines", "grille",
            "dots", "chequerboard", "moving", "ball-and-fan"]
COLUMNS, GAP, TITLE = 4, 24, 56


def subjects(raster: dict[str, Any]) -> Iterator[tuple[str, list[Any]]]:
    """Each title, with the chain of blocks that draws its picture."""
    def pattern(name: str) -> Any:
        return sstvconv.pattern_generator(name, frame_rate=0, callsign="N0CALL", line1="AMATEUR TELEVISION",
                                          line2="70 cm, 24 cm and SSTV", **raster)

    for name in PATTERNS:
        yield name, [pattern(name)]
    yield "teletext", [sstvconv.teletext_generator(str(PAGE), frame_rate=0, **raster)]
    yield "caption: the default", [pattern("bars"), sstvconv.caption("CQ CQ de N0CALL")]
    yield "caption: outline, repeat", [pattern("bars"), sstvconv.caption("N0CALL", "repeat", "outline")]
    yield "caption: top, yellow, UTC", [
        pattern("grey-scale"),
        sstvconv.caption("Grüße Привет Γειά\nשלום مرحبا", "top", size=0.1, colour="yellow", utc="date")]
    yield "effects: warp, 4 levels", [pattern("test-card"), sstvconv.picture_effects(warp=0.7, levels=4)]


def picture_of(stages: list[Any], size: tuple[int, int]) -> Image.Image:
    with tempfile.NamedTemporaryFile() as file:
        top, sink = gr.top_block(), blocks.file_sink(4, file.name)
        top.connect(*stages, sink)
        top.run()
        sink.close()
        return Image.frombytes("RGBA", size, file.read())


def main() -> None:
    sizes = [(int(raster["width"]), int(raster["height"])) for raster in RASTERS]
    across, down = sum(width + GAP for width, _ in sizes) + GAP, sizes[0][1] + TITLE + GAP
    entries = [list(subjects(raster)) for raster in RASTERS]
    sheet = Image.new("RGB", (COLUMNS * across, -(-len(entries[0]) // COLUMNS) * down), "#d8dce4")
    font = ImageFont.truetype("DejaVuSans.ttf", 34)
    for index, versions in enumerate(zip(*entries)):
        left, top = index % COLUMNS * across + GAP, index // COLUMNS * down
        ImageDraw.Draw(sheet).text((left, top + 8), versions[0][0], "black", font)
        for (_, stages), size in zip(versions, sizes):
            sheet.paste(picture_of(stages, size), (left, top + TITLE))
            left += size[0] + GAP
    sheet.save(ROOT / "docs/images/studio.png", optimize=True)


if __name__ == "__main__":
    main()
