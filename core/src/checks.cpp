// Implements the checks on the public interface's arguments.
#include "checks.hpp"

#include <array>
#include <cmath>
#include <cstring>

#include "common/plane.hpp"

namespace xbin {
namespace {

/// This limits an image's width and height, including its margins. It leaves room in an int for the
/// borders.
constexpr double kLongestSide = 1 << 30;
constexpr int kMostChannels = 1 << 16;
/// This limits an amount, a gain or a scale. It keeps their product with any integer sample far
/// inside the range of a float.
constexpr double kLargestMultiplier = 1e9;

template <class Enum>
void checkEnum(const char* name, Enum value, Enum last) {
  checkRange(name, static_cast<int>(value), 0, static_cast<int>(last));
}

const char* nameOf(Depth depth) {
  return std::array{"uint8", "uint16", "int16", "float32", "float64"}.at(static_cast<int>(depth));
}

template <class Real>
void checkMaskValues(const ConstImageView& mask) {
  for (int y = 0; y < mask.height; ++y) {
    const char* row = static_cast<const char*>(mask.data) + y * mask.stride;
    const auto at = [row](int x) {
      Real value = 0;
      std::memcpy(&value, row + x * sizeof(Real), sizeof(Real));
      return value;
    };
    // A mask that was itself resized or blurred may be off by rounding.
    const auto isValid = [](Real value) { return std::abs(value - Real{0.5}) <= Real{0.50001}; };
    int valid = 0;
    for (int x = 0; x < mask.width; ++x) valid += isValid(at(x)) ? 1 : 0;
    for (int x = 0; valid < mask.width; ++x) {
      if (isValid(at(x))) continue;
      reject("mask is ", at(x), " at x = ", x, ", y = ", y, ", but a float mask must be 0 to 1");
    }
  }
}

void checkMap(const char* name, const ConstImageView& map, const ConstImageView& src) {
  checkImage(name, map);
  if (map.width == src.width && map.height == src.height) return;
  reject(name, " is ", map.width, "x", map.height, ", but must have the size of src, ", src.width,
         "x", src.height);
}

}  // namespace

void checkRange(const char* name, double value, double lowest, double highest) {
  if (value >= lowest && value <= highest) return;
  reject(name, " is ", value, ", but must be ", lowest, " to ", highest);
}

void checkParams(const Params& params) {
  checkRange("sigmaX", params.sigmaX, 0, kMaxSigma);
  checkRange("sigmaY", params.sigmaY, 0, kMaxSigma);
  if (!std::isfinite(params.angle)) reject("angle is ", params.angle, ", but must be finite");
  // Each enum is checked against its last value.
  checkEnum("method", params.method, Method::Recursive);
  checkRange("degree", params.degree, 1, kMaxDegree);
  checkEnum("border", params.border, Border::Normalize);
}

void checkSharpening(const Sharpening& sharpening) {
  checkRange("amount", sharpening.amount, 0, kLargestMultiplier);
  if (!std::isfinite(sharpening.threshold) || sharpening.threshold < 0) {
    reject("threshold is ", sharpening.threshold, ", but must be finite and 0 or more");
  }
  checkRange("denoise", sharpening.denoise, 0, 1);
}

void checkGain(double gain) { checkRange("gain", gain, 0, kLargestMultiplier); }

void checkImage(const char* name, const ConstImageView& image) {
  if (image.data == nullptr || image.width < 1 || image.height < 1) {
    reject(name, " is empty (", image.width, "x", image.height,
           image.data == nullptr ? ", no data" : "", "), but must have at least one pixel");
  }
  checkEnum("depth", image.depth, Depth::F64);
  if (image.channels < 1 || image.channels > kMostChannels) {
    reject(name, " has ", image.channels, " channels, but must have 1 to ", kMostChannels);
  }
  const Margins& margins = image.margins;
  for (const int margin : {margins.left, margins.top, margins.right, margins.bottom}) {
    checkRange("a margin", margin, 0, kLongestSide);
  }
  const double width = 0.0 + margins.left + image.width + margins.right;
  const double height = 0.0 + margins.top + image.height + margins.bottom;
  checkRange("the width", width, 1, kLongestSide);
  checkRange("the height", height, 1, kLongestSide);
  const double rowBytes = width * image.channels * sizeOf(image.depth);
  if (height > 1 && std::abs(static_cast<double>(image.stride)) < rowBytes) {
    reject(name, " has a stride of ", image.stride, ", but its rows take ", rowBytes, " bytes");
  }
}

void checkDestination(const char* name, const ImageView& dst, const ConstImageView& src,
                      Depth depth, int channels) {
  checkImage(name, asConst(dst));
  if (dst.width != src.width || dst.height != src.height || dst.channels != channels ||
      dst.depth != depth) {
    reject(name, " is ", dst.width, "x", dst.height, " with ", dst.channels, " channel(s) of ",
           nameOf(dst.depth), ", but must be ", src.width, "x", src.height, " with ", channels,
           " of ", nameOf(depth));
  }
}

bool checkMask(const ConstImageView& mask, const ConstImageView& src) {
  if (mask.data == nullptr && mask.width == 0 && mask.height == 0) return false;
  checkMap("mask", mask, src);
  if (mask.channels != 1 || mask.depth == Depth::U16 || mask.depth == Depth::S16) {
    reject("mask has ", mask.channels, " channel(s) of ", nameOf(mask.depth),
           ", but must have one of uint8, float32 or float64");
  }
  if (mask.depth == Depth::F32) checkMaskValues<float>(mask);
  if (mask.depth == Depth::F64) checkMaskValues<double>(mask);
  return true;
}

void checkSigmaMap(const ConstImageView& sigmas, double scale, const ConstImageView& src) {
  checkMap("sigmas", sigmas, src);
  if (sigmas.channels != 1) reject("sigmas has ", sigmas.channels, " channels, but must have one");
  checkRange("scale", scale, 0, kLargestMultiplier);
}

}  // namespace xbin
