// The interface of a neural network. The host implements it, as it does the Executor for threads.
#pragma once

#include <array>
#include <span>
#include <vector>

namespace xbin::vision {

/// The published networks that the core knows how to feed and to read.
enum class Model {
  /// YuNet takes 1 x 3 x height x width values from 0 to 255, in the order blue, green, red. Both
  /// sides are multiples of 32. For the strides 8, 16 and 32 in turn, its outputs are cls, obj,
  /// bbox and kps.
  Faces,
  /// MediaPipe's selfie segmenter takes 1 x 256 x 256 x 3 values from 0 to 1, in the order red,
  /// green, blue. Its output is 256 x 256 values from 0 to 1, which are 1 on a person.
  Person,
};

using Shape = std::array<int, 4>;
using Outputs = std::vector<std::span<const float>>;

/// An object serves one call at a time.
class Network {
 public:
  virtual ~Network() = default;

  /// The outputs come in the order that Model gives, and last until the next call. The first call
  /// with each shape may be slow, so callers reuse their shapes. Throws std::runtime_error if the
  /// network cannot run, and std::bad_alloc if memory runs out.
  virtual Outputs run(std::span<const float> input, const Shape& shape) = 0;
};

}  // namespace xbin::vision
