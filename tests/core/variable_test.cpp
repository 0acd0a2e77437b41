// These tests check the variable blur, which takes its sigma from a map.
#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

#include "core/trial.hpp"

namespace xbin::test {
namespace {

/// This is the bound on the harsh patterns, in 8-bit levels.
constexpr double kLargestError = 6;

/// Returns a map of sigma: a ramp, rings, a sharp subject before a background, layers of depth, or
/// noise.
Samples anyMap(Random& random, int width, int height, double largest) {
  const int kind = random.between(0, 4);
  const double rotation =
      random.oneIn(2) ? random.between(0, 3) * std::acos(0.0) : random.real(0, 7);
  const double centreX = random.real(0, width);
  const double centreY = random.real(0, height);
  const double size = random.real(0.2, 0.8) * std::max(width, height);
  const double lowest = random.pick({0.0, 0.0, 1.0, largest / 2});
  const Samples unit = Samples::from(width, height, 1, [&](int x, int y, int) {
    const double along =
        ((x - centreX) * std::cos(rotation) + (y - centreY) * std::sin(rotation)) / size;
    const double out = std::hypot(x - centreX, y - centreY) / size;
    if (kind == 0) return std::abs(along);
    if (kind == 1) return std::abs(out - 0.5);
    if (kind == 2) return out < 0.4 ? 0 : 0.3 + std::abs(along);
    return kind == 3 ? (x / 37 * 5 + y / 23 * 3) % 7 / 6.0 : random.real(0, 1);
  });
  const Samples sigmas = Samples::from(width, height, 1, [&](int x, int y, int) {
    return std::lerp(lowest, largest, std::min(unit.at(x, y), 1.0));
  });
  return Buffer(sigmas, Depth::F32).samples();
}

double levelOf(Depth depth) { return (highestOf(depth) - lowestOf(depth)) / 255; }

TEST(VariableBlur, FollowsItsDefinition) {
  for (int seed = 0; seed < trialsFor(150); ++seed) {
    Random random(seed);
    const Trial trial = Trial::any(random, seed % 4 == 0 ? 400 : 100);
    const Samples& image = trial.image;
    const Samples sigmas =
        anyMap(random, image.width, image.height, random.scale(0.3, seed % 10 == 9 ? 400 : 40));
    Buffer map(sigmas, random.pick({Depth::F32, Depth::F64}), Layout::any(random));
    struct Spot {
      int x, y, c;
      double exact;
    };
    std::vector<Spot> spots(400);
    for (auto& [x, y, c, exact] : spots) {
      x = random.between(0, image.width - 1);
      y = random.between(0, image.height - 1);
      c = random.between(0, image.channels - 1);
      exact = reference::variableAt(image, sigmas, trial.params.border, x, y, c);
    }
    forEachTarget([&](const char*) {
      const Samples result = trial.variableBlur(map.source());
      const auto errorAt = [&](const Spot& at) {
        return std::abs(result.at(at.x, at.y, at.c) - at.exact);
      };
      const Spot& worst = *std::max_element(
          spots.begin(), spots.end(), [&](auto& a, auto& b) { return errorAt(a) < errorAt(b); });
      EXPECT_LE(errorAt(worst) / levelOf(trial.depth), kLargestError)
          << seed << ": " << trial << ", sigma " << sigmas.at(worst.x, worst.y);
    });
  }
}

TEST(VariableBlur, OfOneValueIsThePlainBlur) {
  forEachTrial(100, [](Random& random) {
    Trial trial = Trial::any(random, 80);
    const double sigma = random.scale(0.05, 200);
    trial.params.sigmaX = trial.params.sigmaY = sigma;
    Buffer map(Samples(trial.image.width, trial.image.height, 1, 50), random.pick(kDepths));
    EXPECT_LE(largestDifference(trial.variableBlur(map.source(), sigma / 50),
                                reference::blur(trial.image, trial.params)),
              trial.tolerance())
        << trial;
  });
}

TEST(VariableBlur, NeitherChangesNorReadsAPixelWithoutSigma) {
  forEachTrial(60, [](Random& random) {
    Trial trial = Trial::any(random, 200);
    const int width = trial.image.width;
    const int height = trial.image.height;
    Samples sigmas = anyMap(random, width, height, random.scale(0.3, 40));
    const Samples subject = random.harshPattern(width, height, 1, 0, 1);
    for (std::size_t i = 0; i < sigmas.values.size(); ++i)
      sigmas.values[i] *= std::round(subject.values[i]);
    const auto withSubject = [&](const Samples& image, const Samples& from) {
      return Samples::from(width, height, image.channels, [&](int x, int y, int c) {
        return (sigmas.at(x, y) == 0 ? from : image).at(x, y, c);
      });
    };
    Buffer map(sigmas, Depth::F32);
    const Samples original = trial.image;
    const Samples result = trial.variableBlur(map.source());
    EXPECT_EQ(largestDifference(result, withSubject(result, original)), 0) << trial;
    const double other = isFloat(trial.depth) ? std::numeric_limits<double>::quiet_NaN() : 200;
    trial.image = withSubject(original, Samples(width, height, original.channels, other));
    EXPECT_EQ(largestDifference(withSubject(trial.variableBlur(map.source()), original), result), 0)
        << trial;
  });
}

TEST(VariableBlur, CountsEvenTheSmallestSigmas) {
  for (const int side : {1, 9, 25}) {
    const auto square = [&](double inside, double around) {
      return Samples::from(160, 160, 1, [&](int x, int y, int) {
        return 2 * std::max(std::abs(x - 80), std::abs(y - 80)) < side ? inside : around;
      });
    };
    for (const double around : {1e-5, 0.0019, 0.002, 0.01}) {
      Buffer map(square(20, around), Depth::F32);
      for (const Depth depth : {Depth::U8, Depth::F32}) {
        const Trial trial = {square(255, 0), depth};
        EXPECT_NEAR(
            trial.variableBlur(map.source()).at(80, 80),
            reference::variableAt(trial.image, map.samples(), trial.params.border, 80, 80, 0),
            kLargestError)
            << trial << ", " << side << " pixels in " << around;
      }
    }
  }
}

TEST(VariableBlur, DoesNotJumpAsTheMapGrows) {
  const Samples unit =
      Samples::from(96, 40, 1, [](int x, int, int) { return std::min(x / 80.0, 1.0); });
  Buffer map(unit, Depth::F32);
  const Trial trial = {
      Samples::from(96, 40, 1, [](int x, int y, int) { return (x / 11 + y / 5) % 2 * 255; }),
      Depth::F32};
  // The exact result moves by at most 0.4 of a level from each of these scales to the next.
  Samples before = trial.image;
  for (int step = 0; step < 2800; ++step) {
    const double scale = 0.1 * std::pow(1.002, step);
    Samples now = trial.variableBlur(map.source(), scale);
    ASSERT_LE(largestDifference(now, before), 1) << scale;
    before = std::move(now);
  }
}

TEST(VariableBlur, ShowsNoSigmaLevelsOrSeamsOnARamp) {
  // Vertical stripes are blurred under a slanted ramp of sigma. Down each column, the second
  // difference of the exact result is under 0.05.
  const Samples stripes =
      Samples::from(512, 1200, 1, [](int x, int, int) { return x / 16 % 2 * 255; });
  Buffer map(
      Samples::from(512, 1200, 1, [](int x, int y, int) { return 1 + y / 70.0 + x / 400.0; }),
      Depth::F32);
  for (const auto& [depth, largestBend] : {std::pair{Depth::F32, 0.5}, {Depth::U8, 2.0}}) {
    const Samples result = Trial{stripes, depth}.variableBlur(map.source());
    const Samples bend = Samples::from(512, 1198, 1, [&](int x, int y, int) {
      return std::abs(result.at(x, y) - 2 * result.at(x, y + 1) + result.at(x, y + 2));
    });
    EXPECT_LE(bend.highest(), largestBend);
  }
}

TEST(Threads, AndWorkingInPlaceChangeNoByteOfAVariableBlur) {
  for (unsigned seed = 0; seed < 16; ++seed) {
    Random random(seed);
    Trial trial = Trial::any(random);
    trial.image =
        random.harshPattern(random.between(300, 500), random.between(300, 500), 3, 0, 255);
    Buffer map(anyMap(random, trial.image.width, trial.image.height, random.scale(1, 40)),
               Depth::F32);
    trial.inPlace = false;
    trial.threads = 1;
    const Samples expected = trial.variableBlur(map.source());
    trial.inPlace = true;
    trial.threads = random.between(2, 7);
    EXPECT_EQ(largestDifference(trial.variableBlur(map.source()), expected), 0) << trial;
  }
}

TEST(VariableBlur, SeesEachChangeOfAMapThatItHasKept) {
  Random random(1);
  const Trial trial = {random.noise(70, 50, 1, 0, 255)};
  Buffer source(trial.image, Depth::U8);
  Samples levels = Samples::from(70, 50, 1, [](int x, int, int) { return 3 * x; });
  Filter kept;
  for (int call = 0; call < 60; ++call) {
    if (random.oneIn(3)) levels.values[random.between(0, 70 * 50 - 1)] = random.pick({0, 255});
    Buffer map(levels, random.oneIn(8) ? Depth::U16 : Depth::U8);
    const double scale = random.pick({0.02, 0.02, 0.02, 0.02, 0.05, 0.06, 0.07});
    const Border border = random.oneIn(8) ? Border::Wrap : Border::Reflect101;
    const auto resultOf = [&](Filter& filter) {
      Buffer out(trial.image, Depth::U8);
      filter.variableBlur(source.source(), out.view(), map.source(), scale, border);
      return out.samples();
    };
    Filter fresh;
    ASSERT_EQ(largestDifference(resultOf(kept), resultOf(fresh)), 0) << call;
  }
}

TEST(VariableBlur, MayWriteOverItsMap) {
  Random random(1);
  Buffer map(anyMap(random, 90, 70, 9), Depth::F32);
  const Trial trial = {random.noise(90, 70, 1, 0, 255), Depth::F32};
  const Samples expected = trial.variableBlur(map.source());
  Filter().variableBlur(Buffer(trial.image, Depth::F32).source(), map.view(), map.source());
  EXPECT_EQ(largestDifference(map.samples(), expected), 0);
}

TEST(VariableBlur, NamesWhatIsWrongAndWritesNothing) {
  Buffer source(Samples(70, 20, 3, 9), Depth::U8);
  const auto errorOf = [&](const Samples& sigmas, Depth depth, double scale = 1) -> std::string {
    Buffer result(Samples(70, 20, 3, 77), Depth::U8);
    try {
      Filter().variableBlur(source.source(), result.view(), Buffer(sigmas, depth).source(), scale);
      return "";
    } catch (const std::invalid_argument& error) {
      EXPECT_EQ(result.samples().lowest(), 77);
      return error.what();
    }
  };
  const auto withOne = [](double value) {
    Samples sigmas(70, 20, 1, 2);
    sigmas.at(69, 13) = value;
    return sigmas;
  };
  const std::string rest = " at x = 69, y = 13, but must be 0 to 10000";
  forEachTarget([&](const char*) {
    EXPECT_EQ(errorOf(withOne(-1), Depth::S16), "sigmas times scale is -1" + rest);
    EXPECT_EQ(errorOf(withOne(std::nan("")), Depth::F32), "sigmas times scale is nan" + rest);
    EXPECT_EQ(errorOf(withOne(INFINITY), Depth::F64), "sigmas times scale is inf" + rest);
    EXPECT_EQ(errorOf(withOne(101), Depth::U8, 100), "sigmas times scale is 10100" + rest);
    EXPECT_EQ(errorOf(withOne(-0.0), Depth::F32), "");
    EXPECT_EQ(errorOf(withOne(255), Depth::U8, kMaxSigma / 255), "");
  });
  EXPECT_EQ(errorOf(withOne(1), Depth::U8, 0), "");
  EXPECT_EQ(errorOf(withOne(1), Depth::U8, -1), "scale is -1, but must be 0 to 1000000000");
  EXPECT_EQ(errorOf(Samples(20, 70), Depth::U8),
            "sigmas is 20x70, but must have the size of src, 70x20");
  EXPECT_EQ(errorOf(Samples(70, 20, 3), Depth::U8), "sigmas has 3 channels, but must have one");
}

}  // namespace
}  // namespace xbin::test
