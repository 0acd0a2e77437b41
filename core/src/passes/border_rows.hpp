// Beyond the image, the rows of a decimation mostly repeat others. Those are copied, once they are
// small, instead of being made.
#pragma once

#include <algorithm>
#include <limits>
#include <utility>

#include "common/extent.hpp"
#include "plan/step.hpp"
#include "streams/stream.hpp"

namespace xbin {

template <class T>
class BorderRows final : public Stream<T> {
 public:
  /// `step` has made the input's rows from an image's, and `first` is the first that is ever read.
  BorderRows(Arena& arena, Stream<T>& input, const Step& step, Extent vertical, int first)
      : Stream<T>(input.length(), input.block()),
        input_(input),
        mirrors_(mirrors(step, vertical.border)),
        made_(madeOf(step, vertical)),
        top_(arena.rows<T>(mirrors_ ? std::max(1 - first, 1) : 1, input.length())),
        bottom_(arena.row<T>(input.length())) {}

  static bool repeats(const Step& step, Extent vertical) {
    return mirrors(step, vertical.border) || vertical.period() == 0;
  }

  void start(Range rows) override {
    const int first = std::clamp(rows.begin, made_.begin, made_.end - 1);
    kept_ = {first, rows.begin < first ? sourceOf(rows.begin) + 1 : first};
    input_.start({first, std::max(sourceOf(rows.end - 1) + 1, kept_.end)});
    forEachBlock(kept_, this->block(),
                 [&](Range part) { input_.read(part, top_ + (part.begin - first)); });
    hasBottom_ = false;
  }

  void read(Range rows, T* const* out) override {
    const Range plain = Range{kept_.end, made_.end - 1}.clipped(rows);
    if (!plain.empty()) input_.read(plain, out + (plain.begin - rows.begin));
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      if (plain.contains(y)) continue;
      if (y >= kept_.end && !std::exchange(hasBottom_, true))
        input_.read({made_.end - 1, made_.end}, &bottom_);
      std::copy_n(y < kept_.end ? top_[sourceOf(y) - kept_.begin] : bottom_, this->length(), *out);
    }
  }

 private:
  /// Whether the rows above the image are mirror images of those below its top. At the bottom, that
  /// would take a lucky height.
  static bool mirrors(const Step& step, Border border) {
    return border == (step.size % 2 == 1 ? Border::Reflect101 : Border::Reflect);
  }

  static Range madeOf(const Step& step, Extent vertical) {
    if (vertical.period() > 0) return {0, std::numeric_limits<int>::max()};
    // The first and the last see nothing but the border.
    return {floorDiv(step.before - step.size, step.factor),
            ceilDiv(vertical.size + step.before, step.factor) + 1};
  }

  int sourceOf(int y) const {
    return mirrors_ ? std::abs(y) : std::clamp(y, made_.begin, made_.end - 1);
  }

  Stream<T>& input_;
  bool mirrors_;
  Range made_;  ///< The rows that repeat no other.
  Range kept_;  ///< Those at the top that others repeat.
  T** top_;
  T* bottom_;
  bool hasBottom_ = false;
};

}  // namespace xbin
