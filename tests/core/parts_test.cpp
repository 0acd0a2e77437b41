// A part of an image, with the rest as its margins, gets the bytes that it has in the whole.
#include "core/trial.hpp"

namespace xbin::test {
namespace {

Samples partOf(const Trial& trial, int x, int y, int width, int height, const Call& call) {
  Buffer whole(trial.image, trial.depth, trial.sourceLayout);
  ConstImageView src = whole.source();
  src.data = static_cast<const char*>(src.data) + y * src.stride +
             std::ptrdiff_t{x} * src.channels * bytesOf(trial.depth);
  src.margins = {x, y, src.width - x - width, src.height - y - height};
  src.width = width;
  src.height = height;
  Buffer part(Samples(width, height, src.channels), trial.depth, trial.destinationLayout);
  Filter filter;
  call(filter, src, part.view());
  return part.samples();
}

TEST(Parts, HaveTheBytesOfTheWhole) {
  forEachTrial(200, [](Random& random) {
    Trial trial = random.oneIn(4) ? Trial::anyRotated(random) : Trial::any(random, 200);
    trial.params.method = random.oneIn(2) ? Method::Auto : random.pick(kMethods);
    if (trial.params.angle != 0 && random.oneIn(5)) {
      trial.params.sigmaX *= 100;
      trial.params.sigmaY *= 50;
    }
    Samples& image = trial.image;
    trial.params.straightAlpha = random.oneIn(4);
    // One half is flat or opaque, so that a part could take a short cut there that the whole image
    // cannot.
    if (random.oneIn(2)) {
      image = Samples::from(image.width, image.height, image.channels, [&](int u, int v, int c) {
        const bool flat =
            u > image.width / 3 && (!trial.params.straightAlpha || c == image.channels - 1);
        return flat ? (isFloat(trial.depth) ? 1 : highestOf(trial.depth)) : image.at(u, v, c);
      });
    }
    const int filter = random.between(0, 3);
    const Call call = [&](Filter& filters, const ConstImageView& src, const ImageView& dst) {
      if (filter == 0) return filters.sharpen(src, dst, trial.params, {2});
      if (filter == 1) return filters.edges(src, dst, trial.params, 1, EdgeMode::Channels);
      filters.blur(src, dst, trial.params);
    };
    const int x = random.between(0, image.width - 1);
    const int y = random.between(0, image.height - 1);
    const int width = random.between(1, image.width - x);
    const int height = random.between(1, image.height - y);
    EXPECT_EQ(largestDifference(partOf(trial, x, y, width, height, call),
                                trial.run(call).crop(x, y, width, height)),
              0)
        << "filter " << filter << " alpha " << trial.params.straightAlpha << " " << trial;
  });
}

// Long rows of floats take both passes in one kernel, and short ones do not.
TEST(Parts, OfLongRowsOfFloatsToo) {
  forEachTrial(100, [](Random& random) {
    Trial trial = Trial::any(random, 40);
    const int channels = random.between(1, 4);
    const int whole = 900 / channels;
    const int height = trial.image.height;
    trial.depth = Depth::F32;
    trial.image = random.noise(whole, height, channels, 0, 1);
    trial.params.sigmaX = trial.params.sigmaY = random.scale(0.3, 2);
    const int filter = random.between(0, 3);
    const Call call = [&](Filter& filters, const ConstImageView& src, const ImageView& dst) {
      if (filter == 0) return filters.sharpen(src, dst, trial.params, {2}, {}, 0.1);
      if (filter == 1) return filters.edges(src, dst, trial.params, 1, EdgeMode::Channels);
      filters.blur(src, dst, trial.params);
    };
    const int width = random.between(1, whole);
    const int x = random.between(0, whole - width);
    EXPECT_EQ(largestDifference(partOf(trial, x, 0, width, height, call),
                                trial.run(call).crop(x, 0, width, height)),
              0)
        << "filter " << filter << " " << trial;
  });
}

TEST(Parts, ThatAreNarrowerThanAVectorToo) {
  Random random(1);
  for (const double sigma : {1, 2, 7, 30}) {
    const Trial trial = {random.noise(200, 200, 1, 0, 255), Depth::U8, {sigma, sigma}};
    const Call call = [&](Filter& filter, const ConstImageView& src, const ImageView& dst) {
      filter.gaussianBlur(src, dst, {0, 0, sigma});
    };
    EXPECT_EQ(
        largestDifference(partOf(trial, 0, 0, 16, 200, call), trial.run(call).crop(0, 0, 16, 200)),
        0)
        << sigma;
  }
}

}  // namespace
}  // namespace xbin::test
