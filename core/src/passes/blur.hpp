// A two-dimensional blur: its plans, and the chain of streams that carries them out.
#pragma once

#include <array>
#include <memory>

#include <xbinomial/params.hpp>

#include "passes/axis.hpp"
#include "passes/horizontal.hpp"
#include "passes/turned.hpp"

namespace xbin {

struct BlurSpec {
  Params params = {};
  std::array<int, 2> radii = {AxisSpec::kUncut, AxisSpec::kUncut};  ///< In x and y.
  int width = 0;                                                    ///< Of the image.
  int height = 0;
  Area area = {};  ///< The outputs, up to one pixel outside the image.
  Accuracy accuracy = Accuracy::Fine;
  bool integers = false;
  /// The caller divides by blurred weights, which takes care of Border::Normalize. A turned kernel
  /// has no other way to.
  bool weighted = false;
};

/// Must outlive the streams that it makes.
class Blur {
 public:
  Blur(AxisCache& cache, const BlurSpec& spec);

  const Area& area() const { return area_; }
  Extent horizontal() const { return horizontal_; }
  Extent vertical() const { return vertical_; }

  /// The image's columns that are read.
  Range sourceColumns() const;
  /// The rows that are read for these outputs, which may lie in the border.
  Range sourceRows(Range rows) const;
  /// How far above or below an output its inputs lie, leaving aside that recursion is endless.
  int reach() const;
  /// The same to the left and right, for a kernel that is not turned.
  int reachAcross() const { return x_->reach; }
  /// Whether an input row may be read after the output row in its place has been made.
  bool readsBack() const;
  /// For one that does not: the first input row that may still be read once the outputs before `y`
  /// are made.
  int firstUnread(int y) const;
  /// A small blur reads each row once, so it reads back only if its own kernel writes the image.
  bool isSmall() const { return small_.has_value(); }
  bool isTurned() const { return strips_.height > 0; }
  /// Along y, which then reads its input out of order.
  bool isRecursive() const { return beginsWith(*y_, Step::Kind::Recursive); }
  /// Whether either axis is recursive, and so depends on where the area begins.
  bool isEndless() const { return isRecursive() || beginsWith(*x_, Step::Kind::Recursive); }

  /// Whether Fixed numbers are precise enough for an 8-bit result.
  bool fitsFixed() const;
  /// In taps, along either axis. The rounding of Fixed numbers grows with it.
  int longestConvolution() const;
  /// Whether sums are too long for floats to stay within a few units in the last place.
  bool needsDouble() const;

  /// The input has the source columns, and `outside` is what a constant border holds. `band` is
  /// the most rows that will be read.
  template <class T>
  Stream<T>& apply(Arena& arena, Stream<T>& input, int channels, const PerChannel& outside,
                   int band) const;

  /// The same for an image's own samples.
  template <class T>
  Stream<T>& apply(Arena& arena, const ImageRows& image, const PerChannel& outside, int band) const;

  /// The first step, if it decimates the image's own rows.
  const Step* firstDecimation() const {
    return !isTurned() && beginsWith(*y_, Step::Kind::Decimate) ? y_->steps.data() : nullptr;
  }
  /// The rest of the blur, for a caller that has taken that step itself.
  template <class T>
  Stream<T>& applyToDecimated(Arena& arena, Stream<T>& input, int channels,
                              const PerChannel& outside) const;

  /// The last step, if it interpolates between three or four rows.
  const Step* lastInterpolation() const;
  /// The blur up to that step, for a caller that takes it itself. Its streams need only this one to
  /// outlive them.
  Blur beforeLastStep() const {
    Blur shorter = *this;
    shorter.leavesLastStep_ = true;
    return shorter;
  }

 private:
  static bool beginsWith(const Axis& axis, Step::Kind kind) {
    return !axis.steps.empty() && axis.steps[0].kind == kind;
  }

  template <class T>
  Stream<T>& verticalRecursion(Arena& arena, Stream<T>& input, const Range& domain, int rows) const;
  /// Null unless the blur is a small one.
  Stream<Fixed>* inOneKernel(Arena& arena, const ImageRows& image, const RowLayout& layout) const;
  /// The first step, if it is a decimation for which there is a special kernel; else null.
  Stream<Fixed>* byteDecimation(Arena& arena, const ImageRows& image,
                                const PerChannel& outside) const;
  /// Goes on from an input that has had the first `done` vertical steps.
  template <class T>
  Stream<T>& alongAxes(Arena& arena, Stream<T>& input, std::size_t done,
                       const RowLayout& layout) const;

  template <class T>
  Stream<T>& alongShear(Arena& arena, Stream<T>& input, const RowLayout& source, int band) const;
  /// The columns of the shrunken image that the outputs depend on.
  Range shrunkenColumns() const;
  /// The outputs of the sheared blur. In a shrunken image, they count from the first such column.
  Area shearedArea() const;

  Area area_;
  Extent horizontal_;
  Extent vertical_;
  /// Sums and weights that are divided must be rounded alike, so they take no special kernels.
  bool isPlainBytes_;
  bool leavesLastStep_ = false;
  std::shared_ptr<const Axis> x_;
  std::shared_ptr<const Axis> y_;
  std::optional<SmallTaps> small_;  ///< If both passes fit one kernel.
  Strips strips_;
  /// Along x and y, if a turned blur runs on a shrunken image.
  std::shared_ptr<const std::array<Resampling, 2>> resampling_;
};

}  // namespace xbin
