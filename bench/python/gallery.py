"""Redraws the pictures of docs/gallery.md from the reports that the command writes for the examples.

    python3 bench/python/gallery.py [COMMAND]

COMMAND is the gramsteer to run, by default this checkout's.
"""

import math
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]
SVG = "http://www.w3.org/2000/svg"

# The white space around each figure, in pixels.
MARGIN = 12

# A point this close to the line that replaces it, in pixels, cannot be seen. Most of a report's points are.
MAX_DEVIATION = 0.15


def report(command: str, example: Path) -> str:
    """Solves an example, as a batch if it has several transfers, and returns its report.html."""
    is_batch = re.search(r"^(states|vary):", example.read_text(encoding="utf-8"), re.MULTILINE)
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "out")
        subprocess.run([command, "batch" if is_batch else "solve", str(example), "--out", str(out)], check=True)
        return (out / "report.html").read_text(encoding="utf-8")


def figures(page: str) -> list[ElementTree.Element]:
    """Returns the figures of a solve's trajectory and control, or those of a batch's first section."""
    sections = [section for section in page.split("<h2>") if "<figure>" in section]
    chosen = [section for section in sections if section.startswith(("Trajectory", "Control"))] or sections[:1]
    found = re.findall(r"<figure>(.*?)<figcaption>", "".join(chosen), re.DOTALL)
    return [without_letters(without_state_heat_maps(ElementTree.fromstring(figure))) for figure in found]


def without_letters(figure: ElementTree.Element) -> ElementTree.Element:
    """Drops the letters of the panels, which would begin again with each figure of a picture."""
    figure[:] = [child for child in figure if child.get("font-weight") != "bold"]
    return figure


def without_state_heat_maps(figure: ElementTree.Element) -> ElementTree.Element:
    """Cuts a network's trajectory after its first row, panels a and b. A row for each variable would follow."""
    titles = figure.attrib["aria-label"].split("; ")
    if titles[0] == "Principal components":
        cut = next(i for i, child in enumerate(figure) if child.text == "c" and child.get("font-weight") == "bold")
        height = float(figure[cut].attrib["y"]) - MARGIN
        del figure[cut:]
        figure.set("aria-label", "; ".join(titles[:2]))
        figure.attrib.update(height=f"{height:g}", viewBox=f"0 0 {figure.attrib['width']} {height:g}")
    return figure


def simplified(points: list[complex]) -> list[complex]:
    """Drops the points of a polyline that add nothing, by the method of Ramer, Douglas and Peucker."""
    first, chord = points[0], points[-1] - points[0]

    def deviation(index: int) -> float:
        offset = points[index] - first
        along = min(1.0, max(0.0, (offset / chord).real)) if chord else 0.0
        return abs(offset - along * chord)

    farthest = max(range(len(points)), key=deviation)
    if deviation(farthest) <= MAX_DEVIATION:
        return [first, points[-1]]
    return simplified(points[:farthest + 1])[:-1] + simplified(points[farthest:])


def simplified_path(data: str) -> str:
    """Simplifies the data of an SVG path that has only polylines, and returns any other as it is."""
    if not re.fullmatch(r"[M\d., -]+", data):
        return data
    lines = []
    for line in data.split("M")[1:]:
        points = [complex(*map(float, pair.split(","))) for pair in line.split()]
        lines.append("M" + " ".join(f"{point.real:g},{point.imag:g}" for point in simplified(points)))
    return "".join(lines)


def stacked(parts: list[ElementTree.Element]) -> ElementTree.Element:
    """Returns one picture with the figures under each other."""
    picture = ElementTree.Element(f"{{{SVG}}}svg")
    background = ElementTree.SubElement(picture, f"{{{SVG}}}rect", fill="#ffffff")
    width, height = 0, MARGIN
    for part in parts:
        part.attrib.update(x=str(MARGIN), y=str(height))
        picture.append(part)
        width = max(width, math.ceil(float(part.attrib["width"])) + 2 * MARGIN)
        height += math.ceil(float(part.attrib["height"])) + MARGIN
    background.attrib.update(width=str(width), height=str(height))
    picture.attrib.update(width=str(width), height=str(height), viewBox=f"0 0 {width} {height}")
    return picture


def main() -> None:
    command = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "gramsteer")
    ElementTree.register_namespace("", SVG)
    for example in sorted((ROOT / "examples").glob("*.yaml")):
        picture = stacked(figures(report(command, example)))
        for path in picture.iter(f"{{{SVG}}}path"):
            path.set("d", simplified_path(path.attrib["d"]))
        ElementTree.ElementTree(picture).write(ROOT / "docs" / "gallery" / f"{example.stem}.svg", encoding="utf-8")


if __name__ == "__main__":
    main()
