// The public interface of the OpenCV module: xbinomial's filters on cv::Mat and cv::UMat.
#ifndef OPENCV_XBINOMIAL_HPP
#define OPENCV_XBINOMIAL_HPP

#include <limits>
#include <vector>

#include <opencv2/core.hpp>

/** @defgroup xbinomial Gaussian blur, sharpening and edges whose cost does not grow with sigma

Images are CV_8U, CV_16U, CV_16S, CV_32F or CV_64F, with any number of channels, from 1x1 up. The
destination may be the source. A submatrix reads its parent's pixels unless the border includes
BORDER_ISOLATED. Threads follow cv::setNumThreads, and the functions may be called from several
threads at once. A bad argument throws cv::Exception and leaves the destination as it was.
*/

namespace cv::xbinomial {

//! @addtogroup xbinomial
//! @{

enum Method {
  METHOD_AUTO,  //!< Takes the fastest way to stay within one 8-bit level of the Gaussian.
  //! Applies the extended binomial filter of Params::degree, by running sums.
  METHOD_BINOMIAL,
  METHOD_DIRECT,      //!< Convolves with the Gaussian's taps.
  METHOD_DOWNSAMPLE,  //!< Decimates, blurs and interpolates.
  METHOD_RECURSIVE    //!< Applies Young and van Vliet's recursive filter.
};

enum EdgeMode {
  EDGES_COLOR,    //!< Gives one channel: the root mean square over the colour channels.
  EDGES_LUMA,     //!< Gives one channel: the edges of the luma of a grey, BGR or BGRA image.
  EDGES_CHANNELS  //!< Gives the edges of each channel on its own.
};

enum CoverMode {
  COVER_BLUR,     //!< Blurs a box with sigma = max(longer side / 5, 4).
  COVER_FILL,     //!< Fills it with opaque black.
  COVER_PIXELATE  //!< Draws squares of their mean colour, whose side is that sigma.
};

//! With this addition to cv::BorderTypes, pixels outside the image do not count. It combines with
//! BORDER_ISOLATED.
constexpr int BORDER_NORMALIZE = 8;

//! The blur that every filter starts from.
struct Params {
  //! The constructor is implicit, so that blur(src, dst, 5.0) works.
  Params(double sigma) : sigmaX(sigma), sigmaY(sigma) {}
  Params(double x, double y) : sigmaX(x), sigmaY(y) {}

  double sigmaX;     //!< It is in pixels, 0 to 10000; 0 leaves the axis alone.
  double sigmaY;     //!< It is the same for the other axis.
  double angle = 0;  //!< It rotates the sigmaX axis, in degrees, counter-clockwise on screen.
  Method method = METHOD_AUTO;
  int degree = 3;  //!< It is the degree of METHOD_BINOMIAL, 1 to 8.
  //! It may be any but BORDER_TRANSPARENT. BORDER_CONSTANT pads with zeros.
  int borderType = BORDER_DEFAULT;
  bool straightAlpha = false;  //!< The last channel is alpha, and weights the others.
};

/** @brief Replaces cv::GaussianBlur, with the same rules for ksize and sigma.

With no sigma and a ksize up to 9, CV_8U and CV_16U results are OpenCV's, byte for byte.

@param src The image.
@param dst Gets the size and type of src.
@param ksize Odd, or zero. Zero, or at least what OpenCV derives from sigma, means the whole
Gaussian; a smaller size cuts it. 1x1 copies a matrix of any depth and dimensions.
@param sigmaX Zero or less follows ksize.width. At most 10000, unless ksize cuts the Gaussian:
then more counts as 10000.
@param sigmaY Zero or less means sigmaX, or follows ksize.height if that is zero or less too.
@param borderType As Params::borderType.
@sa blur
*/
CV_EXPORTS void GaussianBlur(InputArray src, OutputArray dst, Size ksize, double sigmaX,
                             double sigmaY = 0, int borderType = BORDER_DEFAULT);

#if CV_VERSION_MAJOR > 4 || CV_VERSION_MINOR >= 11
/** @overload

Takes the hint that cv::GaussianBlur has from OpenCV 4.11 on, and ignores it.
*/
inline void GaussianBlur(InputArray src, OutputArray dst, Size ksize, double sigmaX, double sigmaY,
                         int borderType, AlgorithmHint /*hint*/) {
  xbinomial::GaussianBlur(src, dst, ksize, sigmaX, sigmaY, borderType);
}
#endif

/** @brief Applies a Gaussian blur.

@param src The image.
@param dst Gets the size and type of src.
@param params The kernel and the border.
@param mask CV_8UC1 (0 to 255), or CV_32FC1 or CV_64FC1 (0 to 1), of the size of src. Only the
pixels that it selects are read and changed. In a CV_8UC1 mask that holds only 0 and 1, a 1 selects
in full. Implies BORDER_ISOLATED.
*/
CV_EXPORTS void blur(InputArray src, OutputArray dst, const Params& params,
                     InputArray mask = noArray());

/** @brief Applies a Gaussian blur with a sigma for each pixel.

With w = min(sigma, 1), a pixel's result is blur(w * src) / blur(w), both with its own sigma. So a
pixel with a sigma of zero stays as it is, and does not bleed into others.

@param src The image.
@param dst Gets the size and type of src.
@param sigmas One channel of any of the depths, of the size of src.
@param scale Multiplies sigmas. The products are in pixels, 0 to 10000.
@param borderType As Params::borderType. BORDER_ISOLATED is implied.
@param straightAlpha As Params::straightAlpha.
*/
CV_EXPORTS void variableBlur(InputArray src, OutputArray dst, InputArray sigmas, double scale = 1,
                             int borderType = BORDER_DEFAULT, bool straightAlpha = false);

/** @brief Sharpens by unsharp masking.

With d = src - blur(src), unrounded, the result is
src - denoise * d + amount * sign(d) * max(|d| - threshold, 0), saturated.

@param src The image.
@param dst Gets the size and type of src.
@param params The kernel and the border.
@param amount Zero or more.
@param threshold Zero or more, in the image's own units.
@param denoise 0 to 1.
@param mask As for blur.
@param overshoot Each sample of the result stays this near to the range that src has in the 3x3
pixels around it. Zero or more, in the image's own units. Zero steepens edges without drawing rims.
*/
CV_EXPORTS void sharpen(InputArray src, OutputArray dst, const Params& params, double amount = 1,
                        double threshold = 0, double denoise = 0, InputArray mask = noArray(),
                        double overshoot = std::numeric_limits<double>::infinity());

/** @brief Computes the gradient's magnitude, scaled so that a step edge peaks at its height for
every sigma.

@param src The image. Except with EDGES_CHANNELS, the fourth of four channels is left out.
@param dst Gets the size and depth of src, and one channel except with EDGES_CHANNELS.
@param params The kernel and the border.
@param gain Zero or more; multiplies the result.
@param mode How the channels are combined.
@sa gradient
*/
CV_EXPORTS void edges(InputArray src, OutputArray dst, const Params& params, double gain = 1,
                      EdgeMode mode = EDGES_COLOR);

/** @brief Computes the central differences, (f[x+1] - f[x-1]) / 2, of the unrounded blur.

@param src The image.
@param dx Gets the size and channels of src, as CV_32F, or CV_64F for a CV_64F source.
@param dy Gets the same for the vertical differences.
@param params The kernel and the border.
*/
CV_EXPORTS void gradient(InputArray src, OutputArray dx, OutputArray dy, const Params& params);

/** @brief Hides boxes, each as strongly as its size asks, and reads nothing outside them.

@param src The image. The fourth of four channels is straight alpha.
@param dst Gets the size and type of src.
@param boxes They may be empty, or reach outside the image. A negative size is an error.
@param mode How they are hidden.
*/
CV_EXPORTS void cover(InputArray src, OutputArray dst, const std::vector<Rect>& boxes,
                      CoverMode mode = COVER_BLUR);

/** @brief Returns the extended binomial kernel, as a CV_64F column that sums to one.

@param degree How many box filters are convolved, 1 to 8.
@param width The width of each box filter, 1 to 100000.
*/
CV_EXPORTS Mat getBinomialKernel(int degree, int width);

//! @}

}  // namespace cv::xbinomial

#endif
