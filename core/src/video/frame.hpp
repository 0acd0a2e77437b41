// A video frame as the core sees it: planes of samples, and what each sample means.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include <xbinomial/image.hpp>

namespace xbin::video {

/// What a channel holds. Grey video is full-range Luma without chroma.
enum class Component { Luma, Cb, Cr, Red, Green, Blue, Alpha, Padding };

/// A plane holds components that share a resolution and lie evenly spaced in memory. NV12 has the
/// planes {Luma} and {Cb, Cr}. So has YUY2, whose two planes have a sampleStride of 2 and begin one
/// byte apart.
struct FramePlane {
  std::uint8_t* data = nullptr;
  std::ptrdiff_t stride = 0;
  int channels = 1;
  /// If an image has more than four channels, the fourth entry stands for the further ones too.
  std::array<Component, 4> components = {};
  /// This is 1, or 2 (8-bit only) if every other sample belongs to another plane.
  int sampleStride = 1;
  int subsampleX = 1;  ///< This is 1 or 2. The plane is ceil(frame width / subsampleX) pixels wide.
  int subsampleY = 1;
  /// The memory has one more row after the plane's last. The second field of interlaced 4:2:0 needs
  /// that row at heights such as 486.
  bool hasSpareRow = false;
};

struct Frame {
  int width = 0;
  int height = 0;
  /// Samples of 8 bits are stored in bytes, and those of 9 to 16 in native 16-bit words.
  int bits = 8;
  int shift = 0;  ///< This counts the unused bits below the value, such as 6 in P010.
  int planeCount = 0;
  std::array<FramePlane, 4> planes = {};
  bool interlaced = false;  ///< Even and odd rows are filtered separately.
  bool fullRange = true;    ///< If false, black to white is 16 to 235, scaled to the bits.
  double kr = 0.299;        ///< kr and kb are the coefficients of red and blue in the luma of YUV.
  double kb = 0.114;
  /// This replaces `bits` for an image of S16, F32 or F64. Only a FrameFilter takes such a frame.
  std::optional<Depth> otherDepth = {};
};

/// Returns the width and height, in frame pixels, of the smallest rectangle that shares no chroma
/// sample with its neighbours.
std::array<int, 2> chromaAlignmentOf(const Frame& frame);
bool has(const Frame& frame, Component component);
inline bool hasAlpha(const Frame& frame) { return has(frame, Component::Alpha); }

}  // namespace xbin::video
