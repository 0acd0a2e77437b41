// These tests search, by hill climbing, for the input that an 8-bit blur gets most wrong at one
// pixel.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/trial.hpp"
#include "core/unrounded.hpp"

namespace xbin::test {
namespace {

/// This is the bound in levels before the last rounding, which adds up to half a level.
constexpr double kLargestError = 0.45;

class Search {
 public:
  /// `sign` says whether the blur is to come out too bright or too dark.
  Search(const Params& params, int side, int x, int y, int sign)
      : side_(side),
        sign_(sign),
        bytes_(static_cast<std::size_t>(side) * side),
        blur_(bytes_, side, params, {{x, x + 1}, {y, y + 1}}),
        planned_(bytes_, side, params, {{x, x + 1}, {y, y + 1}}, Precision::Double),
        across_(exactWeights(params.sigmaX, params.border, x)),
        down_(exactWeights(params.sigmaY, params.border, y)) {}

  const Route& route() const { return blur_.route(); }

  double largestError(Random& random, int tries) {
    beginWhereWeightsAreTooLarge(planned_);
    const double fromThePlan = climb(random, tries);
    // A second start is measured on the real blur. It also shows the errors of a small blur's own
    // taps, though rounding obscures them.
    beginWhereWeightsAreTooLarge(blur_);
    return std::max(fromThePlan, climb(random, tries / 2));
  }

 private:
  double climb(Random& random, int tries) {
    double best = error();
    for (int i = 0; i < tries; ++i) {
      const std::vector before = bytes_;
      change(random);
      const double found = error();
      if (found < best) std::copy(before.begin(), before.end(), bytes_.begin());
      best = std::max(best, found);
    }
    return best;
  }

  /// Returns the reference's weight of each sample of a line in the sample at `output`.
  std::vector<double> exactWeights(double sigma, Border border, int output) const {
    const Samples impulses =
        Samples::from(side_, side_, 1, [](int x, int y, int) { return x == y; });
    return reference::convolve(impulses, reference::gaussian(sigma), {1}, border)
        .crop(output, 0, 1, side_)
        .values;
  }

  template <class ValueAt>
  void paint(const ValueAt& valueAt) {
    for (int y = 0; y < side_; ++y) {
      for (int x = 0; x < side_; ++x)
        bytes_[y * side_ + x] = static_cast<std::uint8_t>(valueAt(x, y));
    }
  }

  double error() {
    double exact = 0;
    for (int y = 0; y < side_; ++y)
      exact +=
          down_[y] * std::inner_product(across_.begin(), across_.end(), &bytes_[y * side_], 0.0);
    return sign_ * (blur_.read()[0] - exact);
  }

  void beginWhereWeightsAreTooLarge(UnroundedBlur& blur) {
    std::vector<double> across(side_);
    std::vector<double> down(side_);
    for (int i = 0; i < side_; ++i) {
      paint([&](int x, int) { return 255 * (x == i); });
      across[i] = blur.read()[0] / 255;
      paint([&](int, int y) { return 255 * (y == i); });
      down[i] = blur.read()[0] / 255;
    }
    paint([&](int x, int y) {
      return sign_ * (across[x] * down[y] - across_[x] * down_[y]) > 0 ? 255 : 0;
    });
  }

  /// Changes a row, a column or a small rectangle at random. A change by a few levels alters the
  /// roundings, and leaves the rest of the error as it is.
  void change(Random& random) {
    const auto anyRun = [&](bool all) {
      const int first = random.between(0, side_ - 1);
      return all ? Range{0, side_}
                 : Range{first, std::min(first + random.pick({1, 1, 1, 4}), side_)};
    };
    const int shape = random.between(0, 3);
    const Area area = {anyRun(shape == 0), anyRun(shape == 1)};
    const int depth = random.pick({0, 1, random.between(2, 12)});
    const int flip = random.oneIn(4) ? 255 : 0;
    for (int y = area.rows.begin; y < area.rows.end; ++y) {
      for (std::uint8_t& byte :
           std::span(&bytes_[y * side_ + area.columns.begin], area.columns.size()))
        byte = static_cast<std::uint8_t>((byte > 127 ? 255 - depth : depth) ^ flip);
    }
  }

  int side_;
  int sign_;
  std::vector<std::uint8_t> bytes_;
  UnroundedBlur blur_;
  UnroundedBlur planned_;  ///< This blur takes the same steps as blur_, without their roundings.
  std::vector<double> across_;
  std::vector<double> down_;
};

void search(Method method, Border border, std::initializer_list<double> sigmas, int givenSide = 0) {
  Random random(1);
  for (const double sigma : sigmas) {
    const Params params = {.sigmaX = sigma, .sigmaY = sigma, .method = method, .border = border};
    const int side = givenSide > 0 ? givenSide : std::max(static_cast<int>(9 * sigma), 50);
    // A normalized border magnifies errors most in a corner.
    const int place =
        border == Border::Normalize ? random.between(0, 1) : side / 2 + random.between(0, 3);
    for (const int sign : {-1, 1}) {
      Search bad(params, side, place, place, sign);
      EXPECT_LE(bad.largestError(random, trialsFor(1000)), kLargestError)
          << sigma << ", " << describe(bad.route());
    }
  }
}

// A sigma just below the next larger radius loses the most of its tails, and one just above the
// next downsampling factor aliases most.
const std::initializer_list<double> kHardest = {0.48, 0.77, 1,     1.05,  1.34, 1.62, 1.9,
                                                2,    2.19, 2.48,  2.77,  2.91, 3.3,  4.9,
                                                6.53, 8.16, 11.42, 18.41, 36.81};

TEST(Search, FindsNoBadInputForAuto) { search(Method::Auto, Border::Reflect101, kHardest); }
TEST(Search, FindsNoBadInputAtANormalizedBorder) {
  search(Method::Auto, Border::Normalize, kHardest);
}

TEST(Search, FindsNoBadInputForADownsampledBlur) {
  search(Method::Downsample, Border::Reflect101, {2.19, 2.48, 2.77, 2.91, 3.3});
}

TEST(Search, FindsNoBadInputForATinyBox) {
  search(Method::Auto, Border::Normalize, {3.3, 5, 10, 40, 10000}, 32);
}

TEST(Search, FindsNoBadInputForADirectBlur) {
  for (const Border border : {Border::Reflect101, Border::Normalize})
    search(Method::Direct, border, {3.3, 4.5, 6.5, 8, 10, 12.6, 18});
}

}  // namespace
}  // namespace xbin::test
