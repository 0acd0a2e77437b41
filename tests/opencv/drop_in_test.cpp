// Whatever cv::GaussianBlur accepts, cv::xbinomial::GaussianBlur accepts, with the same meaning.
#include <gtest/gtest.h>

#include <algorithm>
#include <initializer_list>
#include <limits>
#include <opencv2/imgproc.hpp>
#include <opencv2/xbinomial.hpp>
#include <vector>

namespace xbin::test {
namespace {

namespace xb = cv::xbinomial;

double rangeOf(int depth) { return depth == CV_16U ? 65535 : depth == CV_16S ? 32767 : 255; }

cv::Mat converted(const cv::Mat& mat, int depth) {
  cv::Mat result;
  mat.convertTo(result, depth);
  return result;
}

double largestGap(const cv::Mat& a, const cv::Mat& b) {
  return cv::norm(converted(a, CV_64F), converted(b, CV_64F), cv::NORM_INF);
}

cv::Mat noise(cv::Size size, int type, int seed = 1) {
  cv::Mat samples(size.height, size.width * CV_MAT_CN(type), CV_64F);
  cv::RNG(seed).fill(samples, cv::RNG::UNIFORM, 0, rangeOf(CV_MAT_DEPTH(type)));
  return converted(samples, CV_MAT_DEPTH(type)).reshape(CV_MAT_CN(type));
}

/// A call has random arguments, of which about one in five is unusual.
class Call {
 public:
  explicit Call(int seed) : random_(seed * 2654435761ULL + 1) {
    const auto side = [&] { return pick({5, 16, 37, 70}, {1, 1, 2, 3}); };
    part = {{0, 0}, cv::Size{side(), side()}};
    const int margin = pick({0}, {1, 6});
    part += cv::Point(margin, margin);
    const int depth =
        pick({CV_8U, CV_8U, CV_16U, CV_16S, CV_32F, CV_64F}, {CV_8U, CV_8S, CV_32S, CV_16F});
    const int channels = pick({1, 3, 4}, {2, 7});
    parent = noise(part.size() + cv::Size(2 * margin, margin), CV_MAKETYPE(depth, channels), seed);

    const auto size = [&] {
      return pick({0, 1, 3, 3, 5, 5, 7, 9, 11, 21, 31}, {-1, -4, 2, 4, 99});
    };
    ksize = {size(), size()};
    ksize = pick({ksize, {ksize.width, ksize.width}}, {ksize, {1, 1}});
    // Beyond a sigma of 10000, an uncut Gaussian is refused by design.
    const double huge = ksize.empty() ? 9 : pick({2e4}, {std::numeric_limits<double>::infinity()});
    sigmaX = pick({0., 0., 0.5, 1., 1.7, 4.}, {-1., 0.01, huge});
    sigmaY = pick({0., 0., 0., 0.8, 2.}, {-1., 0.01, huge});
    // An unknown border is refused too, though OpenCV overlooks it if no tap happens to fall on it.
    borderType = pick({0, 1, 2, 4}, {3, ksize == cv::Size(1, 1) ? 7 : 3});
    borderType |= pick<int>({0}, {cv::BORDER_ISOLATED});
    inPlace = pick({false}, {true});
  }

  bool hasFixedKernel() const {
    return sigmaX <= 0 && sigmaY <= 0 && std::max(ksize.width, ksize.height) <= 9;
  }

  /// Returns how far a result may be from OpenCV's own for a fixed kernel, or else from OpenCV's in
  /// doubles.
  double allowedError() const {
    const int depth = parent.depth();
    if (depth == CV_32F || depth == CV_64F) {
      const bool sized = !ksize.empty() && std::max(ksize.width, ksize.height) <= 31;
      return (sized ? 1e-5 : 2e-4) * rangeOf(depth);
    }
    // For a submatrix, OpenCV takes another path, which rounds in its own way.
    const bool whole = part.size() == parent.size();
    if (hasFixedKernel() && whole && depth != CV_16S) return 0;
    return depth == CV_8U ? 1 : (hasFixedKernel() ? 1 : 0.5) + 2e-4 * rangeOf(depth);
  }

  cv::Mat openCvs(const cv::Mat& src, int border) const {
    cv::Mat dst;
    cv::GaussianBlur(src, dst, ksize, sigmaX, sigmaY, border);
    return dst;
  }

  /// OpenCV is exact in doubles. It wraps only integers, so a wrapped border is added first.
  cv::Mat inDoubles() const {
    const cv::Mat src = converted(parent, CV_64F)(part);
    if ((borderType & ~cv::BORDER_ISOLATED) != cv::BORDER_WRAP) return openCvs(src, borderType);
    const int x = src.cols == 1 ? 0 : 50;
    const int y = src.rows == 1 ? 0 : 50;
    cv::Mat padded;
    cv::copyMakeBorder(src, padded, y, y, x, x, borderType);
    return openCvs(padded, cv::BORDER_DEFAULT)({{x, y}, src.size()});
  }

  cv::Mat ours() const {
    const cv::Mat src = parent.clone()(part);
    cv::Mat dst = inPlace ? src : cv::Mat();
    xb::GaussianBlur(src, dst, ksize, sigmaX, sigmaY, borderType);
    return inPlace ? src : dst;
  }

  cv::Mat parent;
  cv::Rect part;
  cv::Size ksize;
  double sigmaX;
  double sigmaY;
  int borderType;
  bool inPlace;

 private:
  template <class T>
  T pick(std::initializer_list<T> usual, std::initializer_list<T> odd) {
    const auto& choices = random_.uniform(0, 5) == 0 ? odd : usual;
    return choices.begin()[random_.uniform(0, static_cast<int>(choices.size()))];
  }

  cv::RNG random_;
};

TEST(DropIn, RandomArgumentsMeanWhatTheyMeanToOpenCv) {
  constexpr int kTrials = 6000;
  int accepted = 0;
  for (int seed = 0; seed < kTrials && !HasFailure(); ++seed) {
    const Call call(seed);
    SCOPED_TRACE(testing::Message()
                 << "seed " << seed << ": " << call.part << " of "
                 << cv::typeToString(call.parent.type()) << ", ksize " << call.ksize << ", sigma "
                 << call.sigmaX << " and " << call.sigmaY << ", border " << call.borderType);
    cv::Mat expected;
    try {
      expected = call.openCvs(call.parent(call.part), call.borderType);
    } catch (const cv::Exception&) {
      continue;
    }
    ++accepted;
    cv::Mat result;
    ASSERT_NO_THROW(result = call.ours());
    ASSERT_EQ(result.type(), expected.type());
    ASSERT_EQ(result.size(), expected.size());
    EXPECT_LE(largestGap(result, call.hasFixedKernel() ? expected : call.inDoubles()),
              call.allowedError());
  }
  EXPECT_GT(accepted, kTrials / 3);
  EXPECT_LT(accepted, kTrials);
}

TEST(DropIn, AHugeSigmaMakesABoxOfTheKernel) {
  const cv::Mat src = noise({60, 50}, CV_32FC1);
  cv::Mat box;
  cv::Mat dst;
  cv::blur(src, box, {21, 21});
  xb::GaussianBlur(src, dst, {21, 21}, 20000);
  EXPECT_LE(largestGap(dst, box), 1e-5 * 255);
}

TEST(DropIn, TheSizeDoesNotCountAlongOnePixelUnlessTheBorderIsConstant) {
  const cv::Mat row = noise({30, 1}, CV_8UC1);
  cv::Mat expected;
  cv::Mat dst;
  xb::GaussianBlur(row, expected, {5, 1}, 0);
  xb::GaussianBlur(row, dst, {5, 4}, 0);
  EXPECT_EQ(largestGap(dst, expected), 0);
  EXPECT_THROW(xb::GaussianBlur(row, dst, {5, 4}, 0, 0, cv::BORDER_CONSTANT), cv::Exception);
}

TEST(DropIn, AKernelOfOnePixelCopiesAnyMatrix) {
  const cv::Mat cube = noise({12, 2}, CV_32SC1).reshape(1, {2, 3, 4});
  cv::Mat dst;
#if CV_VERSION_MAJOR >= 5
  // This holds only for up to two dimensions, as with OpenCV 5's own function.
  EXPECT_THROW(cv::GaussianBlur(cube, dst, {1, 1}, 3), cv::Exception);
  EXPECT_THROW(xb::GaussianBlur(cube, dst, {1, 1}, 3), cv::Exception);
#else
  xb::GaussianBlur(cube, dst, {1, 1}, 3);
  EXPECT_NE(dst.data, cube.data);
  EXPECT_EQ(cv::norm(dst, cube, cv::NORM_INF), 0);
#endif

  const cv::Mat image = noise({9, 9}, CV_8UC1);
  const cv::Mat top = image(cv::Rect(0, 0, 8, 8)).clone();
  xb::GaussianBlur(image(cv::Rect(0, 0, 8, 8)), image(cv::Rect(1, 1, 8, 8)), {1, 1}, 0);
  EXPECT_EQ(largestGap(image(cv::Rect(1, 1, 8, 8)), top), 0);

  cv::UMat both = top.getUMat(cv::ACCESS_READ).clone();
  xb::GaussianBlur(both, both, {1, 1}, 0);
  EXPECT_EQ(largestGap(both.getMat(cv::ACCESS_READ), top), 0);
  cv::Mat1f floats;
  EXPECT_THROW(xb::GaussianBlur(top, floats, {1, 1}, 0), cv::Exception);
}

TEST(DropIn, TakesVectorsSmallMatricesAndExpressions) {
  for (const cv::Size ksize : {cv::Size(3, 3), cv::Size(1, 1)}) {
    const auto check = [&](cv::InputArray src, auto theirs) {
      auto ours = theirs;
      cv::GaussianBlur(src, theirs, ksize, 0);
      xb::GaussianBlur(src, ours, ksize, 0);
      EXPECT_EQ(cv::norm(ours, theirs, cv::NORM_INF), 0) << ksize;
    };
    check(std::vector<float>{16, 0, 64, 32, 0}, std::vector<float>());
    check(std::vector<cv::Point2f>{{16, 0}, {64, 32}, {0, 48}}, std::vector<cv::Point2f>(7));
    check(cv::Matx33f::eye(), cv::Matx33f());
    check(cv::Mat::eye(5, 4, CV_64F) * 16, cv::Mat1d());
  }
}

// OpenCV's own tests expect these words.
TEST(DropIn, AnEmptySourceIsReportedAsByOpenCv) {
  for (const int size : {1, 3}) {
    cv::Mat dst;
    try {
      xb::GaussianBlur(cv::Mat(), dst, {size, size}, 0);
      ADD_FAILURE() << "accepted";
    } catch (const cv::Exception& error) {
      EXPECT_NE(error.err.find(".empty()"), std::string::npos) << error.err;
    }
    EXPECT_TRUE(dst.empty());
  }
}

#if CV_VERSION_MAJOR > 4 || CV_VERSION_MINOR >= 11
TEST(DropIn, TheHintChangesNothing) {
  const cv::Mat src = noise({30, 20}, CV_8UC3);
  cv::Mat expected;
  xb::GaussianBlur(src, expected, {5, 7}, 1, 2, cv::BORDER_REFLECT);
  for (const auto hint : {cv::ALGO_HINT_DEFAULT, cv::ALGO_HINT_ACCURATE, cv::ALGO_HINT_APPROX}) {
    cv::Mat dst;
    xb::GaussianBlur(src, dst, {5, 7}, 1, 2, cv::BORDER_REFLECT, hint);
    EXPECT_EQ(largestGap(dst, expected), 0);
  }
}
#endif

}  // namespace
}  // namespace xbin::test
