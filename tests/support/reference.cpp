// This file computes the reference filters with plain loops.
#include "support/reference.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace xbin::test::reference {
namespace {

constexpr double kSigmas = 7;

/// Returns the index of the pixel that the border rule puts at `i`, or -1 if there is none.
int sourceOf(int i, int size, Border border) {
  while (i < 0 || i >= size) {
    if (border == Border::Constant || border == Border::Normalize) return -1;
    if (border == Border::Replicate || size == 1) return std::clamp(i, 0, size - 1);
    const int repeated = border == Border::Reflect ? 1 : 0;
    if (border == Border::Wrap) {
      i = (i % size + size) % size;
    } else {
      i %= 2 * (size - 1 + repeated);
      if (i < 0) i = -i - repeated;
      if (i >= size) i = 2 * (size - 1) + repeated - i;
    }
  }
  return i;
}

Kernel normalized(Kernel kernel) {
  const double sum = std::accumulate(kernel.begin(), kernel.end(), 0.0);
  for (double& weight : kernel) weight /= sum;
  return kernel;
}

/// Convolves along x, `extra` pixels past both ends, and transposes.
Samples pass(const Samples& image, const Kernel& kernel, Border border, int extra) {
  // Outside an axis that is not blurred, Normalize would divide by zero. Its limit there is
  // Replicate.
  if (border == Border::Normalize && kernel.size() == 1) border = Border::Replicate;
  const int radius = static_cast<int>(kernel.size()) / 2;
  Samples result(image.height, image.width + 2 * extra, image.channels);
  for (int x = 0; x < result.height; ++x) {
    std::vector<double> weights(image.width);
    for (int i = -radius; i <= radius; ++i) {
      const int source = sourceOf(x - extra + i, image.width, border);
      if (source >= 0) weights[source] += kernel[i + radius];
    }
    for (int source = 0; source < image.width; ++source) {
      for (int y = 0; weights[source] != 0 && y < image.height; ++y) {
        for (int c = 0; c < image.channels; ++c) {
          result.at(y, x, c) += weights[source] * image.at(source, y, c);
        }
      }
    }
  }
  return result;
}

struct Axes {
  double cos;
  double sin;

  explicit Axes(double degrees)
      : cos(std::cos(degrees * std::numbers::pi / 180)),
        sin(std::sin(degrees * std::numbers::pi / 180)) {}
  // y points down the screen.
  double along(double x, double y) const { return x * cos - y * sin; }
  double across(double x, double y) const { return x * sin + y * cos; }
};

Samples rotated(const Samples& image, const Params& params, int extra) {
  const Axes axes(params.angle);
  const int radius = static_cast<int>(5 * std::max(params.sigmaX, params.sigmaY)) + 1;
  Samples result(image.width + 2 * extra, image.height + 2 * extra, image.channels);
  std::vector<int> columns(result.width);
  double sum = 0;
  for (int v = -radius; v <= radius; ++v) {
    for (int u = -radius; u <= radius; ++u) {
      const double distance =
          std::hypot(axes.along(u, v) / params.sigmaX, axes.across(u, v) / params.sigmaY);
      if (distance > 5) continue;
      const double weight = std::exp(-distance * distance / 2);
      sum += weight;
      for (int x = 0; x < result.width; ++x) {
        columns[x] = sourceOf(x - extra + u, image.width, params.border);
      }
      for (int y = 0; y < result.height; ++y) {
        const int row = sourceOf(y - extra + v, image.height, params.border);
        for (int x = 0; row >= 0 && x < result.width; ++x) {
          for (int c = 0; columns[x] >= 0 && c < image.channels; ++c) {
            result.at(x, y, c) += weight * image.at(columns[x], row, c);
          }
        }
      }
    }
  }
  for (double& value : result.values) value /= sum;
  return result;
}

/// Treats Border::Normalize as zeros.
Samples smooth(const Samples& image, const Params& params, int extra) {
  if (params.angle != 0 && params.sigmaX != params.sigmaY) return rotated(image, params, extra);
  return pass(pass(image, gaussian(params.sigmaX), params.border, extra), gaussian(params.sigmaY),
              params.border, extra);
}

/// Returns the blur of the selected pixels, before it is blended in.
Samples weightedBlur(const Samples& image, const Params& params, Samples mask, int extra) {
  if (mask.values.empty()) mask = Samples(image.width, image.height, 1, 1);
  const int alpha = params.straightAlpha && image.channels > 1 ? image.channels - 1 : -1;
  const Samples products = smooth(
      Samples::from(image.width, image.height, image.channels,
                    [&](int x, int y, int c) {
                      const double opacity = alpha >= 0 && c != alpha ? image.at(x, y, alpha) : 1;
                      return mask.at(x, y) * opacity * image.at(x, y, c);
                    }),
      params, extra);
  Samples selected = smooth(mask, params, extra);
  if (params.border == Border::Constant) {
    // The border's zeros count as selected pixels.
    const Samples inside = smooth(Samples(image.width, image.height, 1, 1), params, extra);
    for (std::size_t i = 0; i < inside.values.size(); ++i)
      selected.values[i] += 1 - inside.values[i];
  }
  return Samples::from(products.width, products.height, image.channels, [&](int x, int y, int c) {
    const double divisor = alpha >= 0 && c != alpha ? products.at(x, y, alpha) : selected.at(x, y);
    if (divisor > 0) return products.at(x, y, c) / divisor;
    return image.at(std::clamp(x - extra, 0, image.width - 1),
                    std::clamp(y - extra, 0, image.height - 1), c);
  });
}

Samples differences(const Samples& wide, bool down) {
  const int dx = down ? 0 : 1;
  const int dy = down ? 1 : 0;
  return Samples::from(wide.width - 2, wide.height - 2, wide.channels, [&](int x, int y, int c) {
    return (wide.at(x + 1 + dx, y + 1 + dy, c) - wide.at(x + 1 - dx, y + 1 - dy, c)) / 2;
  });
}

double edgeScale(double sigma) {
  const Kernel kernel = gaussian(sigma);
  const std::size_t middle = kernel.size() / 2;
  return 2 / (kernel[middle] + (middle > 0 ? kernel[middle + 1] : 0));
}

}  // namespace

Kernel gaussian(double sigma, int radius) {
  if (sigma == 0) return {1};
  if (radius < 0) radius = static_cast<int>(kSigmas * sigma) + 1;
  Kernel kernel;
  for (int i = -radius; i <= radius; ++i)
    kernel.push_back(std::exp(-0.5 * i * i / (sigma * sigma)));
  return normalized(kernel);
}

Kernel binomial(int degree, int width) {
  Kernel kernel = {1};
  for (int n = 0; n < degree; ++n) {
    Kernel next(kernel.size() + width - 1);
    for (std::size_t i = 0; i < kernel.size(); ++i) {
      for (int j = 0; j < width; ++j) next[i + j] += kernel[i];
    }
    kernel = next;
  }
  return normalized(kernel);
}

Samples convolve(const Samples& image, const Kernel& across, const Kernel& down, Border border) {
  const auto both = [&](const Samples& in) {
    return pass(pass(in, across, border, 0), down, border, 0);
  };
  Samples result = both(image);
  if (border != Border::Normalize) return result;
  const Samples inside = both(Samples(image.width, image.height, image.channels, 1));
  for (std::size_t i = 0; i < inside.values.size(); ++i) result.values[i] /= inside.values[i];
  return result;
}

Samples blend(const Samples& base, const Samples& result, const Samples& mask) {
  if (mask.values.empty()) return result;
  return Samples::from(base.width, base.height, base.channels, [&](int x, int y, int c) {
    return base.at(x, y, c) + mask.at(x, y) * (result.at(x, y, c) - base.at(x, y, c));
  });
}

Samples blur(const Samples& image, const Params& params, const Samples& mask) {
  return blend(image, weightedBlur(image, params, mask, 0), mask);
}

Samples sharpen(const Samples& image, const Params& params, const Sharpening& how, double lowest,
                double highest, const Samples& mask) {
  Samples result = weightedBlur(image, params, mask, 0);
  for (std::size_t i = 0; i < result.values.size(); ++i) {
    const double d = image.values[i] - result.values[i];
    result.values[i] = image.values[i] - how.denoise * d +
                       how.amount * std::copysign(std::max(std::abs(d) - how.threshold, 0.0), d);
  }
  return blend(image, result.clamped(lowest, highest), mask);
}

Samples limited(const Samples& result, const Samples& source, double overshoot) {
  return Samples::from(source.width, source.height, source.channels, [&](int x, int y, int c) {
    double lowest = source.at(x, y, c);
    double highest = lowest;
    for (int v = std::max(y - 1, 0); v < std::min(y + 2, source.height); ++v) {
      for (int u = std::max(x - 1, 0); u < std::min(x + 2, source.width); ++u) {
        lowest = std::min(lowest, source.at(u, v, c));
        highest = std::max(highest, source.at(u, v, c));
      }
    }
    return std::clamp(result.at(x, y, c), lowest - overshoot, highest + overshoot);
  });
}

double variableAt(const Samples& image, const Samples& sigmas, Border border, int x, int y, int c,
                  double aspect) {
  if (sigmas.at(x, y) == 0) return image.at(x, y, c);
  // This gives the weight of each column or row of the image under the kernel.
  const auto along = [&](double sigma, int centre, int size) {
    const Kernel kernel = gaussian(sigma);
    std::vector<double> weights(size);
    for (int i = 0, length = static_cast<int>(kernel.size()); i < length; ++i) {
      const int source = sourceOf(centre - length / 2 + i, size, border);
      if (source >= 0) weights[source] += kernel[i];
    }
    return weights;
  };
  const std::vector<double> across = along(sigmas.at(x, y), x, image.width);
  const std::vector<double> down = along(aspect * sigmas.at(x, y), y, image.height);
  double sum = 0;
  double weight = 0;
  double inside = 0;
  for (int v = 0; v < image.height; ++v) {
    for (int u = 0; down[v] > 0 && u < image.width; ++u) {
      const double tap = across[u] * down[v];
      const double own = std::min(std::max(aspect, 1.0) * sigmas.at(u, v), 1.0);
      sum += tap * own * image.at(u, v, c);
      weight += tap * own;
      inside += tap;
    }
  }
  if (border == Border::Constant && inside < 1 - 1e-12)
    weight += (1 - inside) * std::min(std::max(aspect, 1.0) * sigmas.highest(), 1.0);
  return sum / weight;
}

double rotatedAt(const Samples& image, const Params& params, int x, int y) {
  // A kernel that is wide in both directions hardly changes within a few pixels, so one sample in
  // each small square will do.
  const int stride = std::min(params.sigmaX, params.sigmaY) > 100 ? 3 : 1;
  const Axes axes(params.angle);
  const int radius = static_cast<int>(5 * std::max(params.sigmaX, params.sigmaY));
  double sum = 0;
  double total = 0;
  const int rows =
      static_cast<int>(5 * std::hypot(params.sigmaX * axes.sin, params.sigmaY * axes.cos));
  for (int v = -rows; v <= rows; v += stride) {
    const int row = sourceOf(y + v, image.height, params.border);
    for (int u = -radius; u <= radius; u += stride) {
      const double along = axes.along(u, v) / params.sigmaX;
      const double across = axes.across(u, v) / params.sigmaY;
      if (along * along + across * across > 25) continue;
      const double weight = std::exp(-(along * along + across * across) / 2);
      const int column = sourceOf(x + u, image.width, params.border);
      const bool inside = row >= 0 && column >= 0;
      if (inside) sum += weight * image.at(column, row);
      if (inside || params.border == Border::Constant) total += weight;
    }
  }
  return sum / total;
}

Samples gradient(const Samples& image, const Params& params, bool down) {
  return differences(weightedBlur(image, params, {}, 1), down);
}

Samples edges(const Samples& image, const Params& params, double gain, EdgeMode mode) {
  Samples wide = weightedBlur(image, params, {}, 1);
  if (mode == EdgeMode::Luma && image.channels > 1) {
    wide = Samples::from(wide.width, wide.height, 1, [&](int x, int y, int) {
      return 0.114 * wide.at(x, y, 0) + 0.587 * wide.at(x, y, 1) + 0.299 * wide.at(x, y, 2);
    });
  }
  const Samples dx = differences(wide, false);
  const Samples dy = differences(wide, true);
  const Axes axes(params.angle);
  const double scaleX = gain * edgeScale(params.sigmaX);
  const double scaleY = gain * edgeScale(params.sigmaY);
  Samples each = Samples::from(dx.width, dx.height, dx.channels, [&](int x, int y, int c) {
    return std::hypot(scaleX * axes.along(dx.at(x, y, c), dy.at(x, y, c)),
                      scaleY * axes.across(dx.at(x, y, c), dy.at(x, y, c)));
  });
  if (mode == EdgeMode::Channels || each.channels == 1) return each;
  const int colors = each.channels - (each.channels == 4 || params.straightAlpha ? 1 : 0);
  return Samples::from(each.width, each.height, 1, [&](int x, int y, int) {
    double sum = 0;
    for (int c = 0; c < colors; ++c) sum += each.at(x, y, c) * each.at(x, y, c);
    return std::sqrt(sum / colors);
  });
}

}  // namespace xbin::test::reference
