"""Provides test images, and the Gaussian in plain doubles."""

import numpy as np

RNG = np.random.default_rng(1)
PADDING = {"constant": "constant", "replicate": "edge", "reflect": "symmetric",
           "reflect101": "reflect", "wrap": "wrap"}


def noise(*shape, dtype=np.uint8):
    return (RNG.random(shape) * 255).astype(dtype)


def exact(image, sigma_x, sigma_y, border="reflect101"):
    if border == "normalize":
        return (exact(image, sigma_x, sigma_y, "constant")
                / exact(np.ones(image.shape), sigma_x, sigma_y, "constant"))
    result = image.astype(float)
    for axis, sigma in ((1, sigma_x), (0, sigma_y)):
        radius = int(7 * sigma) + 1
        kernel = np.exp(-0.5 * (np.arange(-radius, radius + 1) / sigma) ** 2)
        result = np.apply_along_axis(
            lambda line: np.convolve(np.pad(line, radius, PADDING[border]), kernel / kernel.sum(),
                                     "valid"), axis, result)
    return result
