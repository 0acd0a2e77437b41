// Which route a call takes. The other tests say whether its result is right.
#include <algorithm>

#include "core/trial.hpp"
#include "kernels/small/small_kernels.hpp"
#include "route/print.hpp"
#include "video/frame_filter.hpp"

namespace xbin::test {
namespace {

using Lines = std::vector<std::string>;

template <class Run>
Lines routesOf(const Run& run) {
  RouteLog log;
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

void filterInPlace(const video::Frame& frame, video::Settings settings,
                   std::span<const video::Box> boxes) {
  settings.selection.enabled = !boxes.empty();
  video::FrameFilter().process(frame, frame, settings, boxes);
}

void filterYuy2(const video::Settings& settings, std::span<const video::Box> boxes = {},
                int width = 200) {
  using video::Component;
  const std::ptrdiff_t stride = std::ptrdiff_t{2} * width;
  std::vector<std::uint8_t> bytes(stride * 160);
  video::Frame frame = {.width = width, .height = 160, .planeCount = 2};
  frame.planes[0] = {bytes.data(), stride, 1, {Component::Luma}, 2};
  frame.planes[1] = {bytes.data() + 1, stride, 2, {Component::Cb, Component::Cr}, 2, 2};
  filterInPlace(frame, settings, boxes);
}

void filterNv12(const video::Settings& settings, std::span<const video::Box> boxes = {}) {
  using video::Component;
  std::vector<std::uint8_t> bytes(std::size_t{200} * 240);
  video::Frame frame = {.width = 200, .height = 160, .planeCount = 2};
  frame.planes[0] = {bytes.data(), 200, 1, {Component::Luma}};
  frame.planes[1] = {
      &bytes[std::size_t{200} * 160], 200, 2, {Component::Cb, Component::Cr}, 1, 2, 2};
  filterInPlace(frame, settings, boxes);
}

video::Settings settingsOf(video::Mode mode, double sigma,
                           video::Shape shape = video::Shape::Rectangle) {
  video::Settings settings;
  settings.mode = mode;
  settings.blur.sigmaX = sigma;
  settings.selection.shape = shape;
  return settings;
}

void blurWithSize(int size, double sigma, Depth depth = Depth::U8, bool inPlace = false) {
  trialOf({}, depth, 3, inPlace).run([&](Filter& filter, auto& src, auto& dst) {
    filter.gaussianBlur(src, dst, {size, size, sigma});
  });
}

struct PinnedCall {
  const char* name;
  std::function<void()> run;
  Lines routes;
};

/// None of these routes depends on the instruction set.
std::vector<PinnedCall> pinnedCalls() {
  using enum Depth;
  static const std::vector<video::Box> kBoxes = {{40, 30, 100, 90}};
  constexpr video::Shape kEllipse = video::Shape::Ellipse;
  return {
      {"8 bits, sigma 1",
       [] {
         trialOf({1, 1}).blur();
       },
       {"fixed, bytes: image > small 7x7 > image"}},
      {"8 bits, 3 channels, sigma 2",
       [] {
         trialOf({2, 2}, U8, 3).blur();
       },
       {"fixed, bytes: image > small 15x15 with averages > image"}},
      {"8 bits, 4 channels, sigma 3, in place",
       [] {
         trialOf({3, 3}, U8, 4, true).blur();
       },
       {"fixed, bytes: image > decimate 2 in y > convolve 11 in y > convolve 21 in x > interpolate "
        "2 in y > image; saves shared rows"}},
      {"8 bits, 3 channels, sigma 10",
       [] {
         trialOf({10, 10}, U8, 3).blur();
       },
       {"fixed, bytes: image > decimate 6 in y > decimate 6 in x by segments > convolve 13 in y > "
        "convolve 13 in x > interpolate 6 in x by segments > interpolate 6 in y > image"}},
      {"8 bits, sigma 50, in place",
       [] {
         trialOf({50, 50}, U8, 1, true).blur();
       },
       {"fixed, bytes: image > decimate 16 in y > decimate 16 in x by segments > convolve 25 in y "
        "> convolve 25 in x > interpolate 16 in x by segments > interpolate 16 in y > image; "
        "copies the source"}},
      {"8 bits, rotated",
       [] {
         trialOf({6, 2, 30}).blur();
       },
       {"fixed, bytes: rows > shear > decimate 2 in y > convolve 13 in y > convolve 25 in x > "
        "interpolate 2 in y > unshear > rows"}},
      {"16 bits, sigma 1",
       [] {
         trialOf({1, 1}, U16).blur();
       },
       {"float, fine: image > convolve 9 in y > convolve 9 in x > rows"}},
      {"16 bits, sigma 10",
       [] {
         trialOf({10, 10}, U16).blur();
       },
       {"float, fine: image > decimate 5 in y > decimate 5 in x by segments > convolve 17 in y > "
        "convolve 17 in x > interpolate 5 in x by segments > interpolate 5 in y > image"}},
      {"signed 16 bits, sigma 1",
       [] {
         trialOf({1, 1}, S16).blur();
       },
       {"float, fine: rows > convolve 9 in y > convolve 9 in x > rows"}},
      {"floats, sigma 2",
       [] {
         trialOf({2, 2}, F32).blur();
       },
       {"float, fine: image > convolve 17 in y > convolve 17 in x > image"}},
      {"floats, 3 channels, sigma 10",
       [] {
         trialOf({10, 10}, F32, 3).blur();
       },
       {"float, fine: image > decimate 5 in y > decimate 5 in x by segments > convolve 17 in y > "
        "convolve 17 in x > interpolate 5 in x by segments > interpolate 5 in y > image"}},
      {"doubles, sigma 2",
       [] {
         trialOf({2, 2}, F64).blur();
       },
       {"double, fine: image > convolve 17 in y > convolve 17 in x > image"}},
      {"ksize 3", [] { blurWithSize(3, 0); }, {"whole numbers, exact: image > small 3x3 > image"}},
      {"ksize 5, in place",
       [] { blurWithSize(5, 0, U8, true); },
       {"whole numbers, exact: image > small 5x5 > image; keeps a history"}},
      {"ksize 7, 16 bits",
       [] { blurWithSize(7, 0, U16); },
       {"whole numbers, exact: image > small 7x7 > image"}},
      {"ksize 5, sigma 1.5",
       [] { blurWithSize(5, 1.5); },
       {"fixed, bytes: image > small 5x5 > image"}},
      {"ksize 31",
       [] { blurWithSize(31, 0); },
       {"fixed, bytes: image > decimate 3 in y > decimate 3 in x by segments > convolve 13 in y > "
        "convolve 13 in x > interpolate 3 in x by segments > interpolate 3 in y > image"}},
      {"mask, sigma 2",
       [] {
         trialOf({2, 2}).blur(anyMask().source());
       },
       {"fixed, masked bytes: products > convolve 17 in y > convolve 17 in x > divide, low-weight "
        "pixels in floats > blend > image"}},
      {"mask, sigma 10",
       [] {
         trialOf({10, 10}, U8, 3).blur(anyMask().source());
       },
       {"fixed, masked bytes: masked image > decimate 6 in y > decimate 6 in x by segments > "
        "convolve 13 in y > convolve 13 in x > interpolate 6 in x by segments > interpolate 6 in y "
        "> divide, low-weight pixels in floats > blend > masked image"}},
      {"straight alpha",
       [] { trialOf({.sigmaX = 2, .sigmaY = 2, .straightAlpha = true}, U8, 4).blur(); },
       {"float, long tails: products > convolve 21 in y > convolve 21 in x > unpremultiply > "
        "rows"}},
      {"sharpen",
       [] {
         trialOf({1, 1}, U8, 3).sharpen();
       },
       {"fixed, bytes: image > small 7x7 > sharpen > rows"}},
      {"edges",
       [] {
         trialOf({1, 1}, U8, 3).edges();
       },
       {"fixed, byte slopes: image > small 9x7 > edges > image"}},
      {"edges of luma",
       [] {
         trialOf({1, 1}, U8, 3).edges(1, EdgeMode::Luma);
       },
       {"fixed, byte slopes: mixture > convolve 7 in y > convolve 7 in x > edges > image"}},
      {"gradient",
       [] {
         trialOf({1, 1}).gradient(false);
       },
       {"float, fine: image > convolve 9 in y > convolve 9 in x > gradient > rows"}},
      {"NV12, sigma 2",
       [] { filterNv12(settingsOf(video::Mode::Blur, 2)); },
       {"fixed, bytes: image > small 15x15 > row gains > image; keeps a history",
        "fixed, bytes: image > small 9x7 > row gains > image; keeps a history"}},
      {"NV12, sigma 10",
       [] { filterNv12(settingsOf(video::Mode::Blur, 10)); },
       {"fixed, bytes: image > decimate 6 in y > decimate 6 in x by segments > convolve 13 in y > "
        "convolve 13 in x > interpolate 6 in x by segments > column gains > interpolate 6 in y > "
        "row gains > image; saves shared rows",
        "fixed, bytes: image > decimate 3 in y > decimate 3 in x by segments > convolve 13 in y > "
        "convolve 13 in x > interpolate 3 in x by segments > column gains > interpolate 3 in y > "
        "row gains > image; saves shared rows"}},
      {"NV12, edges",
       [] { filterNv12(settingsOf(video::Mode::Edge, 1)); },
       {"float, byte slopes: image > convolve 7 in y > convolve 7 in x > column gains > row gains "
        "> edges > rows; keeps a history",
        "float, fine: image > convolve 5 in y > convolve 5 in x > column gains > row gains > edges "
        "> rows",
        "copy: colour > image"}},
      {"NV12, fill a box",
       [] { filterNv12(settingsOf(video::Mode::Fill, 0), kBoxes); },
       {"copy: colour > image"}},
      {"NV12, fill an ellipse",
       [] { filterNv12(settingsOf(video::Mode::Fill, 0, kEllipse), kBoxes); },
       {"fixed: rows > paint > blend > image"}},
      {"NV12, pixelate",
       [] { filterNv12(settingsOf(video::Mode::Pixelate, 8)); },
       {"float: image > means of squares > repeat > image"}},
      {"NV12, pixelate an ellipse",
       [] { filterNv12(settingsOf(video::Mode::Pixelate, 8, kEllipse), kBoxes); },
       {"float: products > means of squares > divide > repeat in fixed > blend > image"}},
      {"YUY2, sigma 2",
       [] { filterYuy2(settingsOf(video::Mode::Blur, 2)); },
       {"fixed, bytes: image > small 15x15 > row gains > image; saves shared rows",
        "fixed, bytes: image > small 9x15 > row gains > image; saves shared rows"}},
      {"YUY2, sigma 10",
       [] { filterYuy2(settingsOf(video::Mode::Blur, 10), {}, 640); },
       {"fixed, bytes: image > decimate 6 in y > each plane in x > convolve 13 in y > each plane "
        "in x > interpolate 6 in y > row gains > image; saves shared rows"}},
      {"narrow YUY2, sigma 10",
       [] { filterYuy2(settingsOf(video::Mode::Blur, 10)); },
       {"fixed, bytes: packed image > decimate 6 in y > decimate 6 in x by segments > convolve 13 "
        "in y > convolve 13 in x > interpolate 6 in x by segments > column gains > interpolate 6 "
        "in y > row gains > image; saves shared rows",
        "fixed, bytes: packed image > decimate 6 in y > decimate 3 in x by segments > convolve 13 "
        "in y > convolve 13 in x > interpolate 3 in x by segments > column gains > interpolate 6 "
        "in y > row gains > image; saves shared rows"}},
      {"YUY2, fill an ellipse",
       [] { filterYuy2(settingsOf(video::Mode::Fill, 0, kEllipse), kBoxes); },
       {"fixed: rows > paint > blend > rows"}},
  };
}

TEST(Routes, OfCommonCallsArePinned) {
  forEachTarget([](const char* target) {
    for (const PinnedCall& call : pinnedCalls())
      EXPECT_EQ(routesOf(call.run), call.routes) << call.name << ", on " << target;
  });
}

TEST(Routes, OfSmallFloatBlursTakeOneKernelWhereThereIsOne) {
  forEachTarget([](const char* target) {
    const char* const route = smallFloatKernel(2, 3) == nullptr
                                  ? "float, fine: image > convolve 5 in y > convolve 5 in x > image"
                                  : "float, fine: image > convolve 5 in y and x > image";
    EXPECT_EQ(routesOf([] { blurWithSize(5, 0, Depth::F32); }), Lines{route}) << target;
  });
}

TEST(Routes, AreLoggedFromWorkerThreads) {
  // Each sigma has many tiles far apart, which are shared out among the threads whole.
  const auto sigmaAt = [](int x, int y, int) {
    return x % 256 < 64 && y % 128 < 32 ? 2 + y / 512 * 6 : 0;
  };
  Buffer sigmas(Samples::from(1024, 1024, 1, sigmaAt), Depth::U8);
  Trial trial = {Random(1).noise(1024, 1024, 3, 0, 255)};
  const Lines alone = routesOf([&] { trial.variableBlur(sigmas.source()); });
  EXPECT_GE(alone.size(), 3U);
  trial.threads = 4;
  EXPECT_EQ(routesOf([&] { trial.variableBlur(sigmas.source()); }), alone);
}

TEST(Routes, AreThoseThatTheManualShows) {
  EXPECT_EQ(routesOf([] {
              trialOf({2, 2}).blur();
            }),
            Lines{"fixed, bytes: image > small 15x15 with averages > image"});
  EXPECT_EQ(routesOf([] {
              trialOf({10, 10}, Depth::U8, 1, true).blur();
            }),
            Lines{"fixed, bytes: image > decimate 6 in y > decimate 6 in x by segments > convolve "
                  "13 in y > convolve 13 in x > interpolate 6 in x by segments > interpolate 6 in "
                  "y > image; saves shared rows"});
  EXPECT_EQ(routesOf([] {
              trialOf({1, 1}, Depth::U16).sharpen({}, anyMask().source());
            }),
            Lines{"float, long tails: products > convolve 11 in y > convolve 11 in x > divide > "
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
                           ": image >",       ": packed image >",
                           ": products >",    ": masked image >",
                           ": mixture >",     "> small",
                           "with averages >", "> decimate",
                           "> convolve",      "> interpolate",
                           "> box filter",    "> recurse",
                           "in y >",          "in y inside",
                           "in y both ways",  "in x >",
                           "by segments",     "transposed",
                           "> border",        "> crop",
                           "> shear",         "> unshear",
                           "column gains",    "row gains",
                           "> divide",        "low-weight pixels",
                           "> unpremultiply", "> sharpen",
                           "> limit",         "> gradient",
                           "> edges",         "> blend",
                           "> rows",          "> image",
                           "> masked image",  "saves shared rows",
                           "keeps a history", "copies the source",
                           "> matrices",      "> fold",
                           "in y and x"}) {
    EXPECT_TRUE(std::any_of(lines.begin(), lines.end(), [&](const std::string& line) {
      return line.find(part) != std::string::npos;
    })) << part;
  }
}

}  // namespace
}  // namespace xbin::test
