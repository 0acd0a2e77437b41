"""Compares the methods and degrees: compare_methods.py [FOLDER].

Prints each one's error and time, and draws kernels.png and responses.png into the folder.
"""

import sys
import timeit
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import xbinomial

Line = NDArray[np.float64]

SIGMAS = (1, 10, 100)
DRAWN_SIGMA = 10
DEGREES: dict[str, dict[str, Any]] = {
    f"binomial {degree}": {"method": "binomial", "degree": degree} for degree in (1, 2, 3, 4, 8)}
METHODS: dict[str, dict[str, Any]] = {
    name: {"method": name} for name in ("auto", "direct", "downsample", "recursive")}


def gaussian(sigma: float) -> Line:
    weights: Line = np.exp(-0.5 * (np.arange(-12 * sigma, 12 * sigma + 1) / sigma) ** 2)
    return np.asarray(weights / weights.sum())


def kernel(sigma: int, options: dict[str, Any]) -> Line:
    impulse = np.zeros((1, 24 * sigma + 1))
    impulse[0, 12 * sigma] = 1
    return np.asarray(xbinomial.blur(impulse, (sigma, 0), border="constant", **options)[0])


def step_error(sigma: int, options: dict[str, Any]) -> float:
    """Returns the error of an 8-bit blur of a step edge, in levels."""
    exact = 255 * np.cumsum(gaussian(sigma))
    step = np.where(np.arange(len(exact)) < 12 * sigma, 0, 255).astype(np.uint8)[None]
    return float(np.abs(xbinomial.blur(step, sigma, border="replicate", **options) - exact).max())


def milliseconds(sigma: int, options: dict[str, Any]) -> float:
    image = np.random.default_rng(1).integers(0, 256, (1080, 1920), np.uint8)
    out = np.empty_like(image)
    return 1000 * min(timeit.repeat(
        lambda: xbinomial.blur(image, sigma, dst=out, threads=1, **options), number=1, repeat=25))


def print_table() -> None:
    print("Error on a step in 8-bit levels, and ms for 1920x1080 grey on one thread")
    print(f"{'':12}" + "".join(f"{f'sigma {sigma}':>18}" for sigma in SIGMAS))
    for name, options in {**METHODS, **DEGREES}.items():
        print(f"{name:12}" + "".join(
            f"{step_error(sigma, options):7.1f} {milliseconds(sigma, options):7.2f} ms"
            for sigma in SIGMAS))


def response(weights: Line) -> Line:
    return np.asarray(20 * np.log10(np.abs(np.fft.rfft(weights, 4096)) + 1e-12))


def draw(path: Path, x: Line, transform: Any, **labels: Any) -> None:
    figure, panels = plt.subplots(1, 2, figsize=(10, 3.8), sharey=True, layout="constrained")
    for axes, group in zip(panels, (DEGREES, METHODS)):
        axes.plot(x, transform(gaussian(DRAWN_SIGMA)), color="0.8", linewidth=6, label="Gaussian")
        for name, options in group.items():
            axes.plot(x, transform(kernel(DRAWN_SIGMA, options)), linewidth=1.2, label=name)
        axes.set(**labels)
        axes.label_outer()
        axes.legend(loc="upper right")
    figure.savefig(path, dpi=90)
    print("Wrote", path)


def main() -> None:
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
    folder.mkdir(parents=True, exist_ok=True)
    print_table()
    offsets = np.arange(-12.0 * DRAWN_SIGMA, 12 * DRAWN_SIGMA + 1)
    draw(folder / "kernels.png", offsets, lambda weights: weights,
         xlim=(-40, 60), xlabel=f"pixels (σ = {DRAWN_SIGMA})", ylabel="weight")
    draw(folder / "responses.png", np.linspace(0, 0.5, 2049), response,
         xlim=(0, 0.25), ylim=(-100, 5),
         xlabel=f"cycles a pixel (σ = {DRAWN_SIGMA})", ylabel="contrast left, dB")


if __name__ == "__main__":
    main()
