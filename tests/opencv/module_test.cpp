// These tests check that the OpenCV module passes its arguments on to the core, and follows
// OpenCV's rules for matrices, errors and threads.
#include <gtest/gtest.h>
#include <sys/mman.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <opencv2/imgproc.hpp>
#include <opencv2/xbinomial.hpp>
#include <thread>

#include "support/reference.hpp"

namespace xbin::test {
namespace {

namespace xb = cv::xbinomial;

Samples samplesOf(const cv::Mat& mat) {
  cv::Mat doubles;
  mat.convertTo(doubles, CV_64F);
  Samples samples(mat.cols, mat.rows, mat.channels());
  std::copy_n(doubles.ptr<double>(), samples.values.size(), samples.values.begin());
  return samples;
}

double difference(const cv::Mat& a, const Samples& b) { return largestDifference(samplesOf(a), b); }
double difference(const cv::Mat& a, const cv::Mat& b) { return difference(a, samplesOf(b)); }

cv::Mat noise(int width, int height, int type, double highest = 255) {
  cv::Mat mat(height, width, type);
  cv::RNG(7).fill(mat.reshape(1), cv::RNG::UNIFORM, 0, highest);
  return mat;
}

cv::Mat gaussianBlur(const cv::Mat& src, cv::Size ksize, double sigmaX, double sigmaY = 0,
                     int border = cv::BORDER_DEFAULT) {
  cv::Mat dst;
  xb::GaussianBlur(src, dst, ksize, sigmaX, sigmaY, border);
  return dst;
}

cv::Mat blurred(const cv::Mat& src, const xb::Params& params, const cv::Mat& mask = {}) {
  cv::Mat dst;
  xb::blur(src, dst, params, mask);
  return dst;
}

TEST(OpenCv, VariableBlurTakesItsMapScaleAndBorder) {
  const cv::Mat src = noise(80, 60, CV_16UC3)(cv::Rect(9, 9, 53, 41));
  cv::Mat sigmas = noise(53, 41, CV_8UC1);
  cv::Mat dst;
  xb::variableBlur(src, dst, sigmas, 0.02, cv::BORDER_WRAP);
  const Samples image = samplesOf(src);
  const Samples map = samplesOf(cv::Mat_<double>(sigmas) * 0.02);
  EXPECT_LE(difference(dst, Samples::from(53, 41, 3,
                                          [&](int x, int y, int c) {
                                            return reference::variableAt(image, map, Border::Wrap,
                                                                         x, y, c);
                                          })),
            6);
  cv::Mat untouched;
  EXPECT_THROW(xb::variableBlur(src, untouched, sigmas, 1000), cv::Exception);
  EXPECT_THROW(xb::variableBlur(src, untouched, cv::noArray()), cv::Exception);
  EXPECT_TRUE(untouched.empty());
}

TEST(OpenCv, SharpenTakesAnOvershoot) {
  const cv::Mat src = noise(53, 41, CV_8UC3);
  cv::Mat free;
  cv::Mat limited;
  xb::sharpen(src, free, 2.0);
  xb::sharpen(src, limited, 2.0, 1, 0, 0, cv::noArray(), 3);
  EXPECT_EQ(difference(limited, reference::limited(samplesOf(free), samplesOf(src), 3)), 0);
}

TEST(OpenCv, EveryDepthAndBorderIsTranslated) {
  const std::vector<std::pair<int, Border>> borders = {
      {cv::BORDER_CONSTANT, Border::Constant}, {cv::BORDER_REPLICATE, Border::Replicate},
      {cv::BORDER_REFLECT, Border::Reflect},   {cv::BORDER_REFLECT_101, Border::Reflect101},
      {cv::BORDER_WRAP, Border::Wrap},         {xb::BORDER_NORMALIZE, Border::Normalize}};
  for (const int depth : {CV_8U, CV_16U, CV_16S, CV_32F, CV_64F}) {
    const cv::Mat src = noise(53, 41, CV_MAKETYPE(depth, 3));
    for (const auto& [borderType, border] : borders) {
      xb::Params params(4, 1.5);
      params.borderType = borderType | cv::BORDER_ISOLATED;
      const cv::Mat dst = blurred(src, params);
      EXPECT_EQ(dst.type(), src.type());
      EXPECT_LE(difference(dst, reference::blur(samplesOf(src),
                                                {.sigmaX = 4, .sigmaY = 1.5, .border = border})),
                depth == CV_8U   ? 1
                : depth < CV_32F ? 0.551
                                 : 0.051);
    }
  }
}

TEST(OpenCv, EveryParameterIsTranslated) {
  const cv::Mat src = noise(48, 40, CV_8UC4);
  const cv::Mat mask = noise(48, 40, CV_32FC1, 1);
  const Samples in = samplesOf(src);
  xb::Params params(5, 2);
  params.angle = 30;
  params.straightAlpha = true;
  const Params same = {.sigmaX = 5, .sigmaY = 2, .angle = 30, .straightAlpha = true};
  EXPECT_LE(difference(blurred(src, params, mask), reference::blur(in, same, samplesOf(mask))), 2);

  cv::Mat dst;
  xb::sharpen(src, dst, 2.0, 1.5, 10, 0.5, mask);
  EXPECT_LE(
      difference(dst, reference::sharpen(in, {2, 2}, {1.5, 10, 0.5}, 0, 255, samplesOf(mask))),
      1.5);
  for (const auto& [mode, coreMode] : {std::pair{xb::EDGES_COLOR, EdgeMode::Color},
                                       {xb::EDGES_LUMA, EdgeMode::Luma},
                                       {xb::EDGES_CHANNELS, EdgeMode::Channels}}) {
    xb::edges(src, dst, 2.0, 1.5, mode);
    EXPECT_LE(difference(dst, reference::edges(in, {2, 2}, 1.5, coreMode)), 2);
  }
  cv::Mat dy;
  xb::gradient(src, dst, dy, 2.0);
  EXPECT_EQ(dy.type(), CV_32FC4);
  EXPECT_LE(difference(dst, reference::gradient(in, {2, 2}, false)), 0.05);
  EXPECT_LE(difference(dy, reference::gradient(in, {2, 2}, true)), 0.05);

  params = std::sqrt(4.0);
  params.method = xb::METHOD_BINOMIAL;
  params.degree = 2;
  const cv::Mat kernel = xb::getBinomialKernel(2, 5);
  ASSERT_EQ(kernel.size(), cv::Size(1, 9));
  EXPECT_DOUBLE_EQ(kernel.at<double>(4), 5.0 / 25);
  const reference::Kernel triangle = reference::binomial(2, 5);
  EXPECT_LE(difference(blurred(src, params),
                       reference::convolve(in, triangle, triangle, Border::Reflect101)),
            1);
}

TEST(GaussianBlur, FollowsOpenCvsRulesForSizeAndSigma) {
  struct Case {
    cv::Size ksize;
    double sigmaX;
    double sigmaY;
  };
  const std::vector<Case> cases = {
      {{1, 1}, 0, 0},   {{3, 3}, 0, 0},   {{5, 7}, 0, 0},     {{9, 1}, -1, -1}, {{11, 15}, 0, 0},
      {{21, 3}, 0, 0},  {{5, 5}, 3, 0},   {{99, 99}, 30, 0},  {{3, 9}, 0, 2},   {{0, 0}, 2, 0},
      {{0, 5}, 1.5, 4}, {{51, 51}, 0, 0}, {{151, 151}, 30, 0}};
  const cv::Mat bytes = noise(90, 70, CV_8UC3);
  cv::Mat doubles;
  bytes.convertTo(doubles, CV_64F);
  for (const auto& [ksize, sigmaX, sigmaY] : cases) {
    // In doubles, OpenCV is exact for its kernel.
    cv::Mat expected;
    cv::GaussianBlur(doubles, expected, ksize, sigmaX, sigmaY);
    EXPECT_LE(difference(gaussianBlur(doubles, ksize, sigmaX, sigmaY), expected), 0.051) << ksize;
    EXPECT_LE(difference(gaussianBlur(bytes, ksize, sigmaX, sigmaY), expected), 1) << ksize;
  }
  EXPECT_EQ(difference(gaussianBlur(bytes, {-1, -1}, 2), blurred(bytes, 2)), 0);
  const cv::Mat row = bytes.row(0).clone();
  EXPECT_EQ(difference(gaussianBlur(row, {5, 0}, 0), gaussianBlur(row, {5, 1}, 0)), 0);
  EXPECT_EQ(difference(gaussianBlur(bytes, {61, 201}, 10), blurred(bytes, 10)), 0);
}

TEST(GaussianBlur, LeavesFlatImagesUnchanged) {
  for (int value = 0; value < 256; ++value) {
    const cv::Mat flat(90, 110, CV_8UC3, cv::Scalar::all(value));
    for (const int size : {0, 99, 151}) {
      ASSERT_EQ(cv::norm(gaussianBlur(flat, {size, size}, 30), flat, cv::NORM_INF), 0) << value;
    }
  }
  const cv::Mat white(20, 20, CV_16UC1, 65535);
  EXPECT_EQ(difference(gaussianBlur(white, {9, 9}, 0), white), 0);
}

TEST(GaussianBlur, CopesWithTinySigmasAndHugeKernels) {
  const cv::Mat words = noise(113, 113, CV_16UC4, 65535);
  EXPECT_EQ(difference(gaussianBlur(words, {21, 21}, 0.1), words), 0);
  EXPECT_EQ(gaussianBlur(cv::Mat(1, 1, CV_8UC1, 123), {9, 9}, 0).at<uchar>(0), 123);
  cv::Mat image = noise(240, 346, CV_8UC3);
  const cv::Mat expected = gaussianBlur(image, {741, 741}, 0);
  xb::GaussianBlur(image, image, {741, 741}, 0);
  EXPECT_EQ(difference(image, expected), 0);
}

TEST(Submatrix, ReadsItsParentUnlessIsolatedOrMasked) {
  const cv::Mat parent = noise(10, 3, CV_8UC1);
  const cv::Rect middle(1, 1, 8, 1);
  EXPECT_EQ(
      difference(gaussianBlur(parent(middle), {3, 3}, 0), gaussianBlur(parent, {3, 3}, 0)(middle)),
      0);
  const cv::Mat alone = gaussianBlur(parent(middle).clone(), {3, 3}, 0);
  EXPECT_EQ(difference(gaussianBlur(parent(middle), {3, 3}, 0, 0,
                                    cv::BORDER_DEFAULT | cv::BORDER_ISOLATED),
                       alone),
            0);
  EXPECT_EQ(difference(blurred(parent(middle), 1, cv::Mat(1, 8, CV_8UC1, 255)),
                       blurred(parent(middle).clone(), 1)),
            0);
}

TEST(Submatrix, IsFilteredInPlaceAndGivesItsParentsEdges) {
  const cv::Rect part(30, 20, 100, 150);
  cv::Mat parent = noise(160, 200, CV_8UC3);
  cv::Mat whole;
  cv::Mat own;
  xb::edges(parent, whole, 3.0);
  xb::edges(parent(part), own, 3.0);
  EXPECT_EQ(difference(own, whole(part)), 0);

  cv::Mat expected = parent.clone();
  blurred(parent, 5)(part).copyTo(expected(part));
  xb::blur(parent(part), parent(part), 5.0);
  EXPECT_EQ(difference(parent, expected), 0);
}

TEST(Submatrix, MayLieBeyondFourGibibytes) {
  constexpr int kSide = 70000;
  constexpr std::size_t kBytes = std::size_t{kSide} * kSide;
  // Only the pages that are touched take memory.
  void* memory = mmap(nullptr, kBytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  ASSERT_NE(memory, MAP_FAILED);
  const cv::Mat parent(kSide, kSide, CV_8UC1, memory);
  const cv::Mat corner = noise(100, 100, CV_8UC1);
  corner.copyTo(parent(cv::Rect(kSide - 100, kSide - 100, 100, 100)));
  const Samples exact = reference::blur(samplesOf(corner), {4, 4});
  EXPECT_LE(difference(blurred(parent(cv::Rect(kSide - 9, kSide - 50, 9, 50)), 4),
                       exact.crop(91, 50, 9, 50)),
            1);
  // A column from top to bottom spans all of that memory.
  const cv::Mat column = parent(cv::Rect(kSide - 9, 0, 9, kSide));
  EXPECT_LE(difference(blurred(column, 4).rowRange(kSide - 50, kSide), exact.crop(91, 50, 9, 50)),
            1);
  munmap(memory, kBytes);
}

TEST(OpenCv, TakesUMatsAndOtherKindsOfOutput) {
  const cv::Mat src = noise(60, 50, CV_8UC1);
  const cv::Mat expected = blurred(src, 3);
  cv::UMat in = src.getUMat(cv::ACCESS_READ).clone();
  cv::UMat out;
  xb::blur(in(cv::Rect(5, 5, 20, 20)), out, 3.0);
  EXPECT_EQ(difference(out.getMat(cv::ACCESS_READ), expected(cv::Rect(5, 5, 20, 20))), 0);
  xb::blur(in, in, 3.0);
  EXPECT_EQ(difference(in.getMat(cv::ACCESS_READ), expected), 0);

  cv::UMat replaced = noise(20, 20, CV_8UC3).getUMat(cv::ACCESS_READ).clone();
  xb::edges(replaced, replaced, 1.0);
  EXPECT_EQ(replaced.type(), CV_8UC1);
  xb::gradient(replaced, replaced, out, 1.0);
  EXPECT_EQ(replaced.type(), CV_32FC1);

  cv::Mat1b typed;
  xb::blur(src, typed, 3.0);
  EXPECT_EQ(difference(typed, expected), 0);
  cv::Mat color = noise(20, 20, CV_8UC3);
  xb::edges(color, color, 1.0);
  EXPECT_EQ(color.type(), CV_8UC1);
}

TEST(OpenCv, ErrorsNameTheCauseAndLeaveTheOutputAlone) {
  const cv::Mat src = noise(20, 10, CV_8UC3);
  const auto with = [](const auto& change) {
    xb::Params params = 1;
    change(params);
    return params;
  };
  const std::vector<std::pair<std::function<void(cv::Mat&)>, std::string>> cases = {
      {[&](cv::Mat& dst) { xb::blur(src, dst, std::numeric_limits<double>::quiet_NaN()); },
       "sigmaX is nan"},
      {[&](cv::Mat& dst) {
         xb::blur(src, dst, {1, -2});
       },
       "sigmaY is -2, but must be 0 to 10000"},
      {[&](cv::Mat& dst) {
         xb::GaussianBlur(src, dst, {4, 3}, 1);
       },
       "ksize.width is 4"},
      {[&](cv::Mat& dst) {
         xb::GaussianBlur(src, dst, {0, 0}, 2e4);
       },
       "sigmaX is 20000"},
      {[&](cv::Mat& dst) { xb::blur(cv::Mat(), dst, 1); }, "src is empty"},
      {[&](cv::Mat& dst) { xb::blur(cv::Mat(3, 3, CV_32S), dst, 1); }, "src has the depth CV_32S"},
      {[&](cv::Mat& dst) {
         xb::blur(cv::Mat(std::vector{2, 2, 2}, CV_8U), dst, 1);
       },
       "3 dimensions"},
      {[&](cv::Mat& dst) { xb::blur(src, dst, with([](auto& p) { p.borderType = 5; })); },
       "borderType is 5"},
      {[&](cv::Mat& dst) { xb::blur(src, dst, with([](auto& p) { p.degree = 9; })); },
       "degree is 9"},
      {[&](cv::Mat& dst) { xb::blur(src, dst, 1, cv::Mat1b(3, 3)); }, "mask is 3x3"},
      {[&](cv::Mat& dst) { xb::blur(src, dst, 1, src); }, "mask has 3 channel(s)"},
      {[&](cv::Mat& dst) { xb::sharpen(src, dst, 1, 1, 0, 2); }, "denoise is 2"},
      {[&](cv::Mat& dst) { xb::edges(src, dst, 1, -1); }, "gain is -1"},
      {[&](cv::Mat& dst) { xb::gradient(src, dst, dst, 1); }, "dx and dy are the same"},
      {[&](cv::Mat& dst) { xb::gradient(src, dst, cv::noArray(), 1); }, "dy is noArray()"},
      {[&](cv::Mat&) { xb::blur(src, cv::Mat1f(10, 20), 1); }, "dst has the fixed type CV_32FC1"},
      {[&](cv::Mat&) { xb::getBinomialKernel(3, 0); }, "width is 0"}};
  for (const auto& [call, message] : cases) {
    for (const cv::Mat& before : {noise(3, 3, CV_32FC1), noise(20, 10, CV_8UC3, 9)}) {
      cv::Mat dst = before.clone();
      try {
        call(dst);
        ADD_FAILURE() << "accepted, but expected: " << message;
      } catch (const cv::Exception& error) {
        EXPECT_NE(error.err.find(message), std::string::npos) << error.err;
      }
      EXPECT_EQ(difference(dst, before), 0) << message;
    }
  }
}

// Such a Mat is a column in OpenCV 4, and a row of one dimension in OpenCV 5.
TEST(OpenCv, TakesAPartOfAMatMadeFromAVector) {
  const cv::Mat line(std::vector<float>(noise(60, 1, CV_32FC1)), true);
  const auto partOf = [](const cv::Mat& mat) {
    return mat.rows == 1 ? mat.colRange(20, 45) : mat.rowRange(20, 45);
  };
  EXPECT_LE(difference(blurred(partOf(line), 3), partOf(blurred(line, 3))), 0.05);
}

TEST(OpenCv, GivesTheSameBytesOnAnyThreadsAlsoNestedOrConcurrent) {
  const cv::Mat src = noise(2048, 128, CV_32FC1);
  cv::setNumThreads(1);
  const cv::Mat expected = blurred(src, 8);
  const auto check = [&] { EXPECT_EQ(cv::norm(blurred(src, 8), expected, cv::NORM_INF), 0); };
  for (const int threads : {0, 2, 16}) {
    cv::setNumThreads(threads);
    std::thread other(check);
    check();
    cv::parallel_for_({0, 4}, [&](const cv::Range&) { check(); });
    other.join();
  }
  cv::setNumThreads(-1);
}

}  // namespace
}  // namespace xbin::test
