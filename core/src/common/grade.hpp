// A grade is a sigma in 16 bits: the exponent and the leading fraction of its float. It rises in
// steps of at most a thousandth, and is linear in sigma between two powers of two.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>

namespace xbin {

using Grade = std::int16_t;

/// The sigma whose grade is zero. A smaller one changes no double, and has the same grade.
inline constexpr float kLowestGraded = 1.0F / 16;
/// How many of a float's bits a grade drops.
inline constexpr int kGradeShift = 13;

inline Grade gradeOf(float sigma) {
  const auto bitsOf = [](float value) { return std::bit_cast<std::int32_t>(value); };
  return static_cast<Grade>(std::max(bitsOf(sigma) - bitsOf(kLowestGraded), 0) >> kGradeShift);
}

struct GradeRange {
  Grade lowest;
  Grade highest;
};

/// The share that a rung has at each grade. It rises from nothing to all as
/// t + bend * t * (1 - t), where t goes evenly from 0 to 1.
struct Rise {
  Grade from = 0;
  Grade to = 0;
  double bend = 0;  ///< -1 to 1.
  /// From here up, later rungs leave nothing of this one, so it need not be laid.
  Grade hiddenFrom = std::numeric_limits<Grade>::max();

  bool showsAt(Grade grade) const { return grade > from && grade < hiddenFrom; }
};

}  // namespace xbin
