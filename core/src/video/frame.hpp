// A video frame as the core sees it: planes of samples, and what each sample means.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include <xbinomial/image.hpp>

namespace xbin::video {

/// Grey video is full-range Luma without chroma.
enum class Component { Luma, Cb, Cr, Red, Green, Blue, Alpha, Padding };

/// Components that share a resolution and lie evenly spaced in memory. NV12 is {Luma} and
/// {Cb, Cr}; so is YUY2, whose two planes have a sampleStride of 2 and begin one byte apart.
struct FramePlane {
  std::uint8_t* data = nullptr;
  std::ptrdiff_t stride = 0;
  int channels = 1;
  /// An image may have more channels, for all of which the fourth stands.
  std::array<Component, 4> components = {};
  int sampleStride = 1;  ///< 1, or 2 (8-bit only) where every other sample is another plane's.
  int subsampleX = 1;    ///< 1 or 2: frame pixels to one pixel of this plane, rounded up.
  int subsampleY = 1;
  /// A row follows the last. The second field of interlaced 4:2:0 needs it at heights like 486.
  bool hasSpareRow = false;
};

struct Frame {
  int width = 0;
  int height = 0;
  int bits = 8;   ///< 8 is stored in bytes, 9 to 16 in native 16-bit words.
  int shift = 0;  ///< Unused bits below the value: 6 in P010.
  int planeCount = 0;
  std::array<FramePlane, 4> planes = {};
  bool interlaced = false;  ///< Even and odd rows are filtered apart.
  bool fullRange = true;    ///< If false, black to white is 16 to 235, scaled to the bits.
  double kr = 0.299;        ///< The weights of red and blue in the luma of YUV.
  double kb = 0.114;
  /// For an image's S16, F32 or F64, in place of `bits`. Only a FrameFilter takes such a frame.
  std::optional<Depth> otherDepth = {};
};

/// Frame pixels across and down the smallest block that shares no sample with its neighbours.
std::array<int, 2> chromaAlignmentOf(const Frame& frame);
bool has(const Frame& frame, Component component);
inline bool hasAlpha(const Frame& frame) { return has(frame, Component::Alpha); }

}  // namespace xbin::video
