// These tests use masks and alpha with shapes in them, on images that are large enough to be cut
// into subareas.
#include <algorithm>
#include <array>
#include <cmath>

#include "core/trial.hpp"

namespace xbin::test {
namespace {

/// Returns weights from 0 to 1 that select a few discs, rectangles, hairs and specks, or everything
/// but them.
Samples anyShapes(Random& random, int width, int height) {
  Samples shapes(width, height);
  for (int count = random.between(1, 3); count > 0; --count) {
    const int kind = random.between(0, 3);
    const int left = random.between(-10, width);
    const int top = random.between(-10, height);
    const double size = random.scale(3, 90);
    const double soft = random.pick({0.01, 0.01, 3.0, 15.0});
    const double strength = random.pick({1.0, 1.0, 1.0, 0.5, 0.01});
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) {
        const double dx = std::abs(x - left);
        const double dy = std::abs(y - top);
        const std::array inside = {
            (size - std::hypot(dx, dy)) / soft, (size - std::max(dx, dy)) / soft,
            dx < size && y - top == (x - left) / 2 ? 1.0 : 0.0, dx + dy == 0 ? 1.0 : 0.0};
        shapes.at(x, y) = std::max(shapes.at(x, y), strength * std::clamp(inside[kind], 0.0, 1.0));
      }
    }
  }
  if (random.oneIn(2)) {
    for (double& weight : shapes.values) weight = 1 - weight;
  }
  return shapes;
}

/// This holds a mask, and the weights that it has once it is stored.
struct Mask {
  Buffer buffer;
  Samples weights;

  Mask(Samples shapes, Depth depth, Layout layout = {})
      : buffer(scaled(std::move(shapes), depth == Depth::U8 ? 255 : 1), depth, layout),
        weights(scaled(buffer.samples(), depth == Depth::U8 ? 1.0 / 255 : 1)) {}

  static Samples scaled(Samples samples, double factor) {
    for (double& value : samples.values) value *= factor;
    return samples;
  }
};

Trial largeTrial(Random& random, int tallest = 160) {
  Trial trial = Trial::any(random, 9, 14);
  if (!random.oneIn(4)) trial.depth = Depth::U8;
  const int width = random.between(30, 460);
  const int height = random.between(tallest / 4, tallest);
  trial.image = Buffer(random.harshPattern(width, height, trial.image.channels,
                                           lowestOf(trial.depth), highestOf(trial.depth)),
                       trial.depth)
                    .samples();
  return trial;
}

Mask anyMask(Random& random, const Samples& image) {
  Samples shapes = anyShapes(random, image.width, image.height);
  const Depth depth = random.pick({Depth::U8, Depth::U8, Depth::U8, Depth::F32, Depth::F64});
  return {std::move(shapes), depth, Layout::any(random)};
}

double bound(const Trial& trial) {
  return trial.depth == Depth::U8 ? 2 : 2 * trial.blurError() + trial.rounding();
}

TEST(Subareas, OfAMaskMatchTheDefinition) {
  forEachTrial(30, [](Random& random) {
    const Trial trial = largeTrial(random);
    Mask mask = anyMask(random, trial.image);
    if (random.oneIn(4) && !isFloat(trial.depth)) {
      EXPECT_LE(
          largestDifference(trial.sharpen({}, mask.buffer.source()),
                            reference::sharpen(trial.image, trial.params, {}, lowestOf(trial.depth),
                                               highestOf(trial.depth), mask.weights)),
          bound(trial))
          << trial;
    } else {
      EXPECT_LE(largestDifference(trial.blur(mask.buffer.source()),
                                  reference::blur(trial.image, trial.params, mask.weights)),
                bound(trial))
          << trial;
    }
  });
}

TEST(Subareas, OfAlphaMatchTheDefinitionWhereverTheyShow) {
  forEachTrial(20, [](Random& random) {
    Trial trial = largeTrial(random);
    const int alpha = trial.image.channels - 1;
    if (trial.depth == Depth::S16 || alpha == 0) return;
    const Samples shapes = anyShapes(random, trial.image.width, trial.image.height);
    const double opaque = isFloat(trial.depth) ? 1 : highestOf(trial.depth);
    for (std::size_t i = 0; i < shapes.values.size(); ++i)
      trial.image.values[i * (alpha + 1) + alpha] = opaque * shapes.values[i];
    trial.image = Buffer(trial.image, trial.depth).samples();
    trial.params.straightAlpha = true;
    const Samples result = trial.blur();
    const Samples exact = reference::blur(trial.image, trial.params);
    const Samples expected =
        Samples::from(result.width, result.height, result.channels, [&](int x, int y, int c) {
          return c < alpha && exact.at(x, y, alpha) < 0.05 * opaque ? result.at(x, y, c)
                                                                    : exact.at(x, y, c);
        });
    EXPECT_LE(largestDifference(result, expected), bound(trial)) << trial;
  });
}

TEST(Subareas, NeverReadOrWriteWhatIsNotSelected) {
  forEachTrial(25, [](Random& random) {
    Trial trial = largeTrial(random);
    trial.params.method = random.pick(kMethods);
    trial.params.angle = random.oneIn(5) ? 30 : 0;
    Mask mask = anyMask(random, trial.image);
    const Samples original = trial.image;
    const auto withUnselected = [&](const Samples& image, const Samples& other) {
      return Samples::from(image.width, image.height, image.channels, [&](int x, int y, int c) {
        return (mask.weights.at(x, y) > 0 ? image : other).at(x, y, c);
      });
    };
    const Samples result = trial.blur(mask.buffer.source());
    EXPECT_EQ(largestDifference(result, withUnselected(result, original)), 0) << trial;
    trial.image =
        withUnselected(original, Samples(original.width, original.height, original.channels,
                                         isFloat(trial.depth) ? std::nan("") : 255));
    EXPECT_EQ(largestDifference(result, withUnselected(trial.blur(mask.buffer.source()), original)),
              0)
        << trial;
  });
}

TEST(Subareas, LeaveAFlatImageAsItIs) {
  forEachTrial(40, [](Random& random) {
    Trial trial = largeTrial(random);
    trial.depth = Depth::U8;
    trial.params.method = random.pick(kMethods);
    if (trial.params.border == Border::Constant) trial.params.border = Border::Normalize;
    trial.image.values.assign(trial.image.values.size(), random.between(128, 255));
    // At this density of dots, the precision changes from Fixed to float.
    Samples dots = random.noise(trial.image.width, trial.image.height, 1, 0, 1);
    for (double& weight : dots.values) weight = weight < 0.14 ? 1 : 0;
    Mask mask = random.oneIn(2) ? anyMask(random, trial.image) : Mask(dots, Depth::U8);
    EXPECT_EQ(largestDifference(trial.blur(mask.buffer.source()), trial.image), 0) << trial;
  });
}

// The speck's own weight is tiny, so the far tail of the kernel decides its colour.
TEST(Subareas, ASpeckTakesItsFractionOfADistantShape) {
  for (const double sigma : {1.5, 4.0, 12.0, 30.0}) {
    for (const double distance : {2.0, 3.0, 3.7}) {
      const int gap = static_cast<int>(sigma * distance);
      const auto isShape = [&](int x, int, int) { return x >= 200 + gap ? 255 : 0; };
      Samples shapes = Samples::from(440, 241, 1, isShape);
      shapes.at(200, 120) = 255;
      const Trial trial = {Samples::from(440, 241, 1, isShape), Depth::U8, {sigma, sigma}};
      Mask mask(Mask::scaled(shapes, 1.0 / 255), Depth::U8);
      EXPECT_LE(largestDifference(trial.blur(mask.buffer.source()),
                                  reference::blur(trial.image, trial.params, mask.weights)),
                2)
          << sigma << " " << distance;
    }
  }
}

TEST(Threads, AndWorkingInPlaceChangeNoByteOfAnySubarea) {
  for (unsigned seed = 0; seed < 50; ++seed) {
    Random random(seed);
    Trial trial = largeTrial(random, 900);
    trial.params.method = random.oneIn(3) ? random.pick(kMethods) : Method::Auto;
    trial.params.angle = random.oneIn(8) ? -50 : 0;
    if (seed % 3 == 1)
      trial.image =
          random.noise(trial.image.width, trial.image.height, trial.image.channels, 200, 208);
    Mask mask = anyMask(random, trial.image);
    const bool asAlpha = trial.image.channels > 1 && random.oneIn(4);
    for (std::size_t i = 0; asAlpha && i < mask.weights.values.size(); ++i) {
      trial.image.values[(i + 1) * trial.image.channels - 1] =
          (isFloat(trial.depth) ? 1 : highestOf(trial.depth)) * mask.weights.values[i];
    }
    trial.params.straightAlpha = asAlpha;
    const ConstImageView view = asAlpha ? ConstImageView{} : mask.buffer.source();
    trial.inPlace = false;
    trial.threads = 1;
    // Sharpening magnifies differences that rounding would mostly hide.
    const auto filtered = [&] {
      return seed % 3 == 0 ? trial.blur(view) : trial.sharpen({16}, view);
    };
    const Samples expected = filtered();
    for (const int threads : {1, 2 + static_cast<int>(seed % 5)}) {
      trial.threads = threads;
      trial.inPlace = threads == 1 || seed % 2 == 0;
      EXPECT_EQ(largestDifference(filtered(), expected), 0) << seed << ": " << trial;
    }
  }
}

// The top rows are interpolated from source samples that extend further above the image than below
// those rows.
TEST(Subareas, OfTheTopRowsAloneMayBeMadeInPlace) {
  Random random(1);
  for (const double sigma : {4.5, 20.0}) {
    for (const Border border : {Border::Reflect, Border::Reflect101}) {
      Trial trial = {random.noise(80, 400, 1, 0, 65535), Depth::U16, {sigma, sigma}};
      trial.params.border = border;
      Mask mask(Samples::from(80, 400, 1, [](int, int y, int) { return y == 0; }), Depth::U8);
      const Samples expected = trial.blur(mask.buffer.source());
      trial.inPlace = true;
      EXPECT_EQ(largestDifference(trial.blur(mask.buffer.source()), expected), 0) << trial;
    }
  }
}

TEST(Subareas, InPlaceAreNotChangedByTheirNeighbours) {
  Random random(1);
  // A hole leaves subareas of plain blur on all four sides. Depending on sigma, they read ahead by
  // a few rows or by several blocks.
  Mask mask(Samples::from(700, 760, 1,
                          [](int x, int y, int) { return std::hypot(x - 350, y - 370) > 40; }),
            Depth::U8);
  for (const double sigma : {2.0, 3.5, 6.0, 8.0, 9.0, 10.0, 12.0, 20.0}) {
    Trial trial = {random.noise(700, 760, 1, 0, 255), Depth::U8, {sigma, sigma}};
    // With this border, the subarea on the right reads what the one on the left writes.
    trial.params.border = Border::Wrap;
    const Samples blurred = trial.blur(mask.buffer.source());
    const Samples sharpened = trial.sharpen({4}, mask.buffer.source());
    trial.inPlace = true;
    EXPECT_EQ(largestDifference(trial.blur(mask.buffer.source()), blurred), 0) << sigma;
    EXPECT_EQ(largestDifference(trial.sharpen({4}, mask.buffer.source()), sharpened), 0) << sigma;
  }
}

TEST(Subareas, MayBeWrittenOverAShiftedSource) {
  Random random(4);
  const Samples image = Buffer(random.noise(300, 200, 1, 0, 255), Depth::U8).samples();
  const Trial trial = {image.crop(0, 0, 300, 190), Depth::U8, {3, 3}};
  Buffer mask(
      Samples::from(300, 190, 1,
                    [](int x, int y, int) { return std::hypot(x - 150, y - 90) < 40 ? 255 : 0; }),
      Depth::U8);
  Buffer both(image, Depth::U8);
  ImageView src = both.view();
  src.height = 190;
  ImageView dst = src;
  dst.data = static_cast<char*>(dst.data) + 10 * dst.stride;
  Filter().blur(asConst(src), dst, trial.params, mask.source());
  EXPECT_EQ(largestDifference(both.samples().crop(0, 10, 300, 190), trial.blur(mask.source())), 0);
}

TEST(Subareas, TakeScratchMemoryThatDoesNotGrowWithTheHeight) {
  for (const Border border : {Border::Reflect101, Border::Wrap}) {
    for (const bool inPlace : {false, true}) {
      const auto bytesFor = [&](int height) {
        // The mask selects everything but a tall hole, which has specks in it.
        Buffer mask(Samples::from(640, height, 1,
                                  [&](int x, int y, int) {
                                    const bool hole =
                                        x > 200 && x < 400 && y > 100 && y < height - 100;
                                    return !hole || (x == 300 && y % 200 == 0) ? 255 : 0;
                                  }),
                    Depth::U8);
        Buffer image(Samples(640, height), Depth::U8);
        Buffer other = image;
        Filter filter;
        filter.blur(image.source(), (inPlace ? image : other).view(),
                    {.sigmaX = 6, .sigmaY = 6, .border = border}, mask.source());
        return filter.scratchBytes();
      };
      EXPECT_EQ(bytesFor(6000), bytesFor(600));
    }
  }
}

}  // namespace
}  // namespace xbin::test
