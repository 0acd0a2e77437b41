// A Buffer holds pixels of any depth, stride and alignment, between guard bytes.
#pragma once

#include <cstdint>
#include <vector>

#include <xbinomial/image.hpp>

#include "support/samples.hpp"

namespace xbin::test {

struct Layout {
  int padding = 0;  ///< This many bytes follow each row.
  int offset = 0;   ///< The pixels are misaligned by this many bytes.
  bool bottomUp = false;

  static Layout any(Random& random);
};

/// These bound the values that tests give a depth: an integer's whole range, and 0 to 1000 for a
/// float.
double lowestOf(Depth depth);
double highestOf(Depth depth);
bool isFloat(Depth depth);
int bytesOf(Depth depth);

class Buffer {
 public:
  /// Rounds the samples to the depth.
  Buffer(const Samples& samples, Depth depth, const Layout& layout = {});

  ImageView view();
  ConstImageView source() { return asConst(view()); }
  Samples samples() const;
  /// Returns whether every byte outside the pixels is unchanged.
  bool guardsHold() const;

 private:
  std::size_t rowAt(int y) const;

  ImageView shape_;
  std::size_t rowBytes_;
  Layout layout_;
  std::vector<std::uint8_t> bytes_;
};

}  // namespace xbin::test
