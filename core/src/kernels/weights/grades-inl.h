// From a map of sigmas to grades, and from grades to the share that a rung has in each pixel.
#if defined(XBINOMIAL_GRADES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_GRADES_INL_H_
#undef XBINOMIAL_GRADES_INL_H_
#else
#define XBINOMIAL_GRADES_INL_H_
#endif

#include "kernels/lanes/lanes-inl.h"
#include "kernels/weights/weight_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

inline std::uint32_t grade(const float* sigmas, Grade* grades, std::size_t width) {
  const Tag<std::uint32_t> words;
  const hn::Rebind<Grade, Tag<float>> narrow;
  const auto lowest = hn::BitCast(words, splat<float>(kLowestGraded));
  auto largest = hn::Zero(words);
  for (std::size_t x = 0; x < width; x += kLanes<float>) {
    // Adding zero turns minus zero into zero.
    const auto bits = hn::BitCast(words, hn::Add(load(sigmas + x), splat<float>(0)));
    largest = hn::Max(largest, bits);
    const auto graded = hn::ShiftRight<kGradeShift>(hn::Sub(hn::Max(bits, lowest), lowest));
    hn::StoreU(hn::DemoteTo(narrow, hn::BitCast(Tag<std::int32_t>(), graded)), narrow, grades + x);
  }
  return hn::GetLane(hn::MaxOfLanes(words, largest));
}

inline GradeRange rangeOfCell(const Grade* first, std::ptrdiff_t pitch, int rows) {
  Vec<Grade> lowest = load(first);
  Vec<Grade> highest = lowest;
  for (int y = 0; y < rows; ++y) {
    for (std::size_t x = 0; x < kVectorLanes<Grade>; x += kLanes<Grade>) {
      lowest = hn::Min(lowest, load(first + y * pitch + x));
      highest = hn::Max(highest, load(first + y * pitch + x));
    }
  }
  return {hn::GetLane(hn::MinOfLanes(Tag<Grade>(), lowest)),
          hn::GetLane(hn::MaxOfLanes(Tag<Grade>(), highest))};
}

inline void shares(const Grade* grades, std::ptrdiff_t pitch, const Rise& rise, const Plane& out) {
  constexpr int kFull = kFullWeight<Fixed>;
  const auto all = [](int value) XBINOMIAL_LAMBDA {
    return hn::Set(Tag<Fixed>(), static_cast<Fixed>(value));
  };
  const Vec<Fixed> from = all(rise.from);
  const Vec<Fixed> to = all(rise.to);
  const Vec<Fixed> hiddenFrom = all(rise.hiddenFrom);
  const Vec<Fixed> bend = all(static_cast<int>(rise.bend * (kFixedOne - 1)));
  // The slope is cut to a whole number, and a second product makes up the rest.
  const int span = rise.to - rise.from;
  const Vec<Fixed> slope = all(kFull / span);
  const Vec<Fixed> rest = all(kFull % span * kFixedOne / (kFull - kFull % span));
  const auto shareAt = [&](const Grade* at) XBINOMIAL_LAMBDA {
    const Vec<Fixed> own = load(at);
    const Vec<Fixed> most = hn::Mul(hn::Sub(hn::Min(hn::Max(own, from), to), from), slope);
    const Vec<Fixed> t = hn::Add(most, weigh(most, rest));
    const Vec<Fixed> share = hn::Add(t, weigh(weigh(t, hn::Sub(all(kFull), t)), bend));
    return hn::IfThenElseZero(hn::Lt(own, hiddenFrom), share);
  };
  const std::size_t width = out.area.columns.size();
  for (int y = out.area.rows.begin; y < out.area.rows.end; ++y, grades += pitch) {
    std::uint8_t* row = out.at(out.area.columns.begin, y);
    for (std::size_t x = 0; x < width; x += kLanes<Fixed>) {
      prefetch(grades + x, 8 * pitch * sizeof(Grade));
      store(shareAt(grades + x), row + x);
    }
  }
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
