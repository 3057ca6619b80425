"""Shapes, and what they measure."""

from dataclasses import dataclass
from math import pi as π

type Pair[T] = tuple[T, T]


@dataclass(frozen=True)
class Circle:
    radius: float = 1.0


def area(shape: Circle | Pair[float], /, *, scale=1) -> float:
    match shape:
        case Circle(radius=radius):
            return scale * π * radius**2
        case (width, height) if width >= 0 <= height:
            return scale * width * height
        case _:
            raise TypeError(f"no area for {type(shape).__name__!r}")


def report(source, target, width=8):
    with (open(source) as lines, open(target, "w") as out):
        sizes = [float(text) for line in lines if (text := line.strip())]
        for size in sizes:
            print(f"{size = }: {area(Circle(size)):>{width}.2f} m\N{SUPERSCRIPT TWO}", file=out)
