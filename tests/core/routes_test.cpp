// Which route a call takes. The other tests say whether its result is right.
#include <algorithm>

#include "core/trial.hpp"
#include "route/print.hpp"
#include "video/frame_filter.hpp"

namespace xbin::test {
namespace {

using Lines = std::vector<std::string>;

template <class Run>
Lines routesOf(const Run& run) {
  const RouteLog log;
  run();
  return log.lines();
}

Trial trialOf(const Params& params, Depth depth = Depth::U8, int channels = 1,
              bool inPlace = false) {
  Random random(1);
  return {.image = random.noise(200, 160, channels, 0, 255),
          .depth = depth,
          .params = params,
          .inPlace = inPlace};
}

Buffer anyMask() {
  Random random(2);
  return {random.noise(200, 160, 1, 0, 255), Depth::U8};
}

void filterYuy2(const video::Settings& settings) {
  using video::Component;
  std::vector<std::uint8_t> bytes(std::size_t{400} * 160);
  video::Frame frame = {.width = 200, .height = 160, .planeCount = 2};
  frame.planes[0] = {bytes.data(), 400, 1, {Component::Luma}, 2};
  frame.planes[1] = {bytes.data() + 1, 400, 2, {Component::Cb, Component::Cr}, 2, 2};
  video::FrameFilter().process(frame, frame, settings, {});
}

TEST(Routes, AreThoseThatTheManualShows) {
  EXPECT_EQ(routesOf([] {
              trialOf({2, 2}).blur();
            }),
            Lines{"fixed, bytes: image > small 15x15 lean > image"});
  EXPECT_EQ(routesOf([] {
              trialOf({10, 10}, Depth::U8, 1, true).blur();
            }),
            Lines{"fixed, bytes: image > decimate 6 down > decimate 6 in segments > convolve 13 "
                  "down > convolve 13 along > "
                  "interpolate 6 in segments > interpolate 6 down > image; saves shared rows"});
  EXPECT_EQ(routesOf([] {
              trialOf({1, 1}, Depth::U16).sharpen({}, anyMask().source());
            }),
            Lines{"float, long tails: products > convolve 11 down > convolve 11 along > divide > "
                  "sharpen > blend > rows"});
}

TEST(Routes, ReachEveryKindOfStep) {
  const Lines lines = routesOf([] {
    for (const Method method : kMethods) {
      for (const Depth depth : {Depth::U8, Depth::F32, Depth::F64})
        trialOf({8, 8, 0, method, 3, Border::Normalize}, depth, 1, true).blur();
    }
    trialOf({2, 2}, Depth::U8, 1, true).blur();
    Trial{Samples(20, 20), Depth::U8, {.sigmaX = 8, .sigmaY = 8, .border = Border::Normalize}}
        .blur();
    trialOf({200, 200}).blur();
    Trial{Random(1).noise(600, 9, 1, 0, 1), Depth::F32, {0.3, 0.3}}.blur();
    trialOf({0, 8}).edges();
    trialOf({2, 2}, Depth::U8, 3).edges(1, EdgeMode::Luma);
    trialOf({2, 2}).gradient(false);
    trialOf({8, 8}).blur(anyMask().source());
    trialOf({.sigmaX = 8, .sigmaY = 8, .straightAlpha = true}, Depth::U8, 4).sharpen();
    trialOf({2, 2}).sharpen({}, {}, 0);
    trialOf({30, 8, 30, Method::Auto, 3, Border::Constant}).blur();
    trialOf({1, 1}).run([](Filter& filter, auto& src, auto& dst) {
      filter.gaussianBlur(src, dst, {5, 5});
    });
    trialOf({}).run([](Filter& filter, ConstImageView src, ImageView dst) {
      src.margins.right = 100;
      src.width = dst.width = 100;
      filter.blur(src, dst, {8, 8, 0, Method::Recursive});
    });
    video::Settings settings;
    settings.blur = {8, 8};
    filterYuy2(settings);
  });
  for (const char* part : {"fixed,",          "float,",
                           "double,",         "whole numbers,",
                           ", bytes:",        "byte slopes:",
                           "masked bytes:",   "fine:",
                           "long tails:",     ": rows >",
                           ": image >",       ": woven image >",
                           ": products >",    ": masked image >",
                           ": mixture >",     "> small",
                           "lean >",          "> decimate",
                           "> convolve",      "> interpolate",
                           "> box",           "> recurse",
                           "down >",          "down inside",
                           "down and up",     "along",
                           "in segments",     "transposed",
                           "> border",        "> crop",
                           "> shear",         "> unshear",
                           "column gains",    "row gains",
                           "> divide",        "thin pixels",
                           "> unpremultiply", "> sharpen",
                           "> limit",         "> gradient",
                           "> edges",         "> blend",
                           "> rows",          "> image",
                           "> masked image",  "saves shared rows",
                           "keeps a history", "copies the source",
                           "> matrices",      "> fold",
                           "down and along"}) {
    EXPECT_TRUE(std::any_of(lines.begin(), lines.end(), [&](const std::string& line) {
      return line.find(part) != std::string::npos;
    })) << part;
  }
}

}  // namespace
}  // namespace xbin::test
