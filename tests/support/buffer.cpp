// This file stores samples at each depth, and checks the guard bytes around them.
#include "support/buffer.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#ifdef __has_feature
#define XBINOMIAL_HAS_FEATURE(name) __has_feature(name)
#else
#define XBINOMIAL_HAS_FEATURE(name) 0
#endif

namespace xbin::test {
namespace {

constexpr std::uint8_t kGuard = 0xA5;
#if defined(__SANITIZE_ADDRESS__) || XBINOMIAL_HAS_FEATURE(address_sanitizer)
// The sanitizer's own guards take the place of ours, and also catch reads.
constexpr std::size_t kGuardBytes = 0;
#else
constexpr std::size_t kGuardBytes = 128;
#endif

template <class Visit>
auto withType(Depth depth, const Visit& visit) {
  if (depth == Depth::U8) return visit(std::uint8_t{});
  if (depth == Depth::U16) return visit(std::uint16_t{});
  if (depth == Depth::S16) return visit(std::int16_t{});
  return depth == Depth::F32 ? visit(float{}) : visit(double{});
}

}  // namespace

Layout Layout::any(Random& random) {
  if (random.oneIn(2)) return {8 * random.between(0, 3), 8 * random.between(0, 7), random.oneIn(4)};
  return {random.between(0, 70), random.between(0, 63), random.oneIn(4)};
}

bool isFloat(Depth depth) { return depth == Depth::F32 || depth == Depth::F64; }
int bytesOf(Depth depth) {
  return withType(depth, [](auto sample) { return static_cast<int>(sizeof(sample)); });
}
double lowestOf(Depth depth) { return depth == Depth::S16 ? -32768 : 0; }
double highestOf(Depth depth) {
  if (isFloat(depth)) return 1000;
  return depth == Depth::U8 ? 255 : lowestOf(depth) + 65535;
}

Buffer::Buffer(const Samples& samples, Depth depth, const Layout& layout)
    : shape_{nullptr, samples.width, samples.height, samples.channels, depth},
      rowBytes_(static_cast<std::size_t>(bytesOf(depth)) * samples.width * samples.channels),
      layout_(layout),
      bytes_(2 * kGuardBytes + layout.offset + (rowBytes_ + layout.padding) * samples.height -
                 layout.padding,
             kGuard) {
  const double* next = samples.values.data();
  withType(depth, [&]<class T>(T sample) {
    for (int y = 0; y < samples.height; ++y) {
      for (std::size_t x = 0; x < rowBytes_; x += sizeof(T), ++next) {
        sample = static_cast<T>(isFloat(depth) ? *next : std::round(*next));
        std::memcpy(&bytes_[rowAt(y) + x], &sample, sizeof(T));
      }
    }
  });
}

std::size_t Buffer::rowAt(int y) const {
  return kGuardBytes + layout_.offset +
         (rowBytes_ + layout_.padding) * (layout_.bottomUp ? shape_.height - 1 - y : y);
}

ImageView Buffer::view() {
  ImageView view = shape_;
  view.data = bytes_.data() + rowAt(0);
  view.stride =
      static_cast<std::ptrdiff_t>(rowBytes_ + layout_.padding) * (layout_.bottomUp ? -1 : 1);
  return view;
}

Samples Buffer::samples() const {
  Samples samples(shape_.width, shape_.height, shape_.channels);
  double* next = samples.values.data();
  withType(shape_.depth, [&]<class T>(T sample) {
    for (int y = 0; y < samples.height; ++y) {
      for (std::size_t x = 0; x < rowBytes_; x += sizeof(T), ++next) {
        std::memcpy(&sample, &bytes_[rowAt(y) + x], sizeof(T));
        *next = sample;
      }
    }
  });
  return samples;
}

bool Buffer::guardsHold() const {
  std::vector<std::uint8_t> guards = bytes_;
  for (int y = 0; y < shape_.height; ++y) std::fill_n(&guards[rowAt(y)], rowBytes_, kGuard);
  return std::all_of(guards.begin(), guards.end(),
                     [](std::uint8_t byte) { return byte == kGuard; });
}

}  // namespace xbin::test
