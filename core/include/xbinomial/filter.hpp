// The library's entry points: blurs, sharpening, edges, gradients and the covering of boxes.
#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <vector>

#include <xbinomial/executor.hpp>
#include <xbinomial/export.hpp>
#include <xbinomial/image.hpp>
#include <xbinomial/params.hpp>

namespace xbin {

class Workspace;

/// Runs the filters, and keeps their plans and scratch memory for the next frame.
///
/// A destination has the source's size, depth and channels unless said otherwise, and may share
/// memory with the source in any way. Bad arguments throw std::invalid_argument, and a lack of
/// memory std::bad_alloc, before anything is written.
///
/// A Filter serves one call at a time; separate Filters may run at once.
class XBINOMIAL_API Filter {
 public:
  /// The executor must outlive the Filter. Without one, the calling thread does all the work.
  explicit Filter(Executor* executor = nullptr);
  Filter(Filter&& other) noexcept;
  Filter& operator=(Filter&& other) noexcept;
  ~Filter();

  /// Applies a Gaussian blur. A mask has the source's size and one channel, U8 (0 to 255) or F32 or
  /// F64 (0 to 1). It picks the pixels that are read and written, and the margins are then not
  /// read. In a U8 mask that holds only 0 and 1, a 1 selects in full.
  void blur(const ConstImageView& src, const ImageView& dst, const Params& params,
            const ConstImageView& mask = {});

  /// Blurs with cv::GaussianBlur's rules for the filter kernel's size and sigma.
  void gaussianBlur(const ConstImageView& src, const ImageView& dst, const SizedKernel& kernel,
                    Border border = Border::Reflect101);

  /// Blurs with a sigma for each pixel: `scale` times its value in `sigmas`, which has the source's
  /// size, one channel and any depth. A pixel has the weight min(sigma, 1), so one with a sigma of
  /// 0 is neither changed nor read. The margins are not read. `straightAlpha` is as in Params.
  void variableBlur(const ConstImageView& src, const ImageView& dst, const ConstImageView& sigmas,
                    double scale = 1, Border border = Border::Reflect101,
                    bool straightAlpha = false);

  /// Applies unsharp masking, with the unrounded blur. The mask is as for blur(). Each sample of
  /// the result lies within [min - overshoot, max + overshoot], where min and max are taken over
  /// the source's 3x3 pixels around it, whether the mask picks them or not. `overshoot` is 0 or
  /// more, in the image's own units.
  void sharpen(const ConstImageView& src, const ImageView& dst, const Params& params,
               const Sharpening& sharpening = {}, const ConstImageView& mask = {},
               double overshoot = std::numeric_limits<double>::infinity());

  /// Computes the gradient's magnitude, scaled so that a step edge of height h peaks at gain * h
  /// for any sigma. The destination has one channel, except with EdgeMode::Channels.
  void edges(const ConstImageView& src, const ImageView& dst, const Params& params, double gain = 1,
             EdgeMode mode = EdgeMode::Color);

  /// Computes the central differences of the unrounded blur. dx and dy are F32, or F64 for an F64
  /// source.
  void gradient(const ConstImageView& src, const ImageView& dx, const ImageView& dy,
                const Params& params);

  /// Hides each box, and reads nothing outside it. Unlike the other filters, it may have written
  /// some boxes when memory runs out.
  void cover(const ConstImageView& src, const ImageView& dst, const std::vector<CoverBox>& boxes,
             CoverMode mode = CoverMode::Blur, Alpha alpha = Alpha::None);

  /// Returns the number of bytes of scratch memory that the Filter holds.
  std::size_t scratchBytes() const;

 private:
  std::unique_ptr<Workspace> workspace_;
};

/// Returns the taps of `degree` box filters of `width` samples convolved together, scaled to sum to
/// one. The degree is 1 to kMaxDegree, and the width 1 to 100000.
XBINOMIAL_API std::vector<double> binomialKernel(int degree, int width);

}  // namespace xbin
