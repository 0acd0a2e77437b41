// Implements the public interface, which checks the arguments and turns image views into jobs.
#include <xbinomial/filter.hpp>

#include <algorithm>
#include <cmath>

#include "checks.hpp"
#include "common/luma.hpp"
#include "images/frames.hpp"
#include "jobs/job.hpp"
#include "kernels/small/small_kernels.hpp"
#include "video/frame_filter.hpp"
#include "weighting/weight_bounds.hpp"

namespace xbin {
namespace {

/// Returns the view without its margins, with its top left pixel at (offset.left, offset.top). The
/// offset is the source's margins, so that all planes of a job share their coordinates.
Plane planeOf(const ConstImageView& view, const Margins& offset = {}) {
  // Planes serve sources and destinations alike, and jobs write only to the latter.
  return {static_cast<std::uint8_t*>(const_cast<void*>(view.data)), view.stride,
          Area{{0, view.width}, {0, view.height}}.moved(offset.left, offset.top), view.channels,
          formatOf(view.depth)};
}

Source sourceOf(const ConstImageView& src, const Params& params) {
  checkImage("src", src);
  checkParams(params);
  const Plane view = planeOf(src, src.margins);
  const Area whole = {{0, view.area.columns.end + src.margins.right},
                      {0, view.area.rows.end + src.margins.bottom}};
  return {.plane = view.cropped(whole),
          .params = params,
          .alphaChannel = params.straightAlpha && src.channels > 1 ? src.channels - 1 : -1};
}

Weights weightsOfMask(Workspace& workspace, const ConstImageView& mask) {
  if (mask.depth != Depth::U8) return {planeOf(mask)};
  workspace.planes.reset();
  return weightsOfBytes(workspace.planes, planeOf(mask));
}

FilterJob filterJobOf(Workspace& workspace, ConstImageView src, const ImageView& dst,
                      const Params& params, const ConstImageView& mask) {
  checkImage("src", src);
  checkDestination("dst", dst, src, src.depth, src.channels);
  const bool masked = checkMask(mask, src);
  if (masked) src.margins = {};
  FilterJob job = {sourceOf(src, params), planeOf(asConst(dst), src.margins)};
  if (masked) job.source.mask = weightsOfMask(workspace, mask);
  return job;
}

/// Applies cv::GaussianBlur's rules to one axis. Returns the sigma, and the radius at which the
/// filter kernel is cut.
std::pair<double, int> sizedAxis(const char* sizeName, int size, const char* sigmaName,
                                 double sigma, Depth depth, bool onePixel) {
  constexpr int kLargestFixedSize = 2 * kLargestExactRadius + 1;
  if (onePixel || size == 1) return {0, 0};
  size = std::max(size, 0);
  if (size > 0 && size % 2 == 0) {
    reject(sizeName, " is ", size, ", but must be odd and positive, or 0 to follow ", sigmaName);
  }
  // Only an uncut Gaussian is refused for too large a sigma. A cut one is almost flat at kMaxSigma
  // already, so its sigma is clamped to that.
  const bool alwaysCut = size > 0 && size < usualKernelSize(kMaxSigma, depth);
  if (sigma <= 0) {
    if (size == 0)
      reject(sizeName, " is not positive and ", sigmaName, " is ", sigma, ", but one must be");
    if (size <= kLargestFixedSize) return {0, size / 2};
    sigma = 0.3 * ((size - 1) * 0.5 - 1) + 0.8;
    if (sigma > kMaxSigma && !alwaysCut) {
      reject(sizeName, " is ", size, " and means a sigma of ", sigma, ", but the most is ",
             kMaxSigma);
    }
  }
  if (alwaysCut) sigma = std::min(sigma, kMaxSigma);
  checkRange(sigmaName, sigma, 0, kMaxSigma);
  return {sigma, cutRadiusOf(size, sigma, depth)};
}

std::vector<Sum> mixturesOf(EdgeMode mode, const Source& source) {
  const int channels = source.plane.channels;
  if (mode == EdgeMode::Channels || channels == 1) return {};
  const int colours = channels == 4 || source.alphaChannel >= 0 ? channels - 1 : channels;
  if (mode == EdgeMode::Luma) {
    if (channels != 3 && channels != 4) {
      reject("src has ", channels, " channels, but luma edges need 1, 3 or 4");
    }
    return {{{0, 0, kLumaBlue}, {0, 1, kLumaGreen}, {0, 2, kLumaRed}}};
  }
  std::vector<Sum> mixtures(colours);
  for (int c = 0; c < colours; ++c) mixtures[c] = {{0, c, 1}};
  return mixtures;
}

}  // namespace

Filter::Filter(Executor* executor) : workspace_(std::make_unique<Workspace>(executor)) {}
Filter::Filter(Filter&& other) noexcept = default;
Filter& Filter::operator=(Filter&& other) noexcept = default;
Filter::~Filter() = default;

void Filter::blur(const ConstImageView& src, const ImageView& dst, const Params& params,
                  const ConstImageView& mask) {
  run(*workspace_, filterJobOf(*workspace_, src, dst, params, mask));
}

void Filter::gaussianBlur(const ConstImageView& src, const ImageView& dst,
                          const SizedKernel& kernel, Border border) {
  const Margins& around = src.margins;
  const bool repeats = border != Border::Constant;
  const bool oneColumn = repeats && src.width == 1 && around.left == 0 && around.right == 0;
  const bool oneRow = repeats && src.height == 1 && around.top == 0 && around.bottom == 0;
  const auto [sigmaX, radiusX] =
      sizedAxis("ksize.width", kernel.width, "sigmaX", kernel.sigmaX, src.depth, oneColumn);
  const auto [sigmaY, radiusY] =
      sizedAxis("ksize.height", kernel.height, "sigmaY",
                kernel.sigmaY <= 0 ? kernel.sigmaX : kernel.sigmaY, src.depth, oneRow);
  FilterJob job = filterJobOf(*workspace_, src, dst,
                              {.sigmaX = sigmaX, .sigmaY = sigmaY, .border = border}, {});
  job.source.radii = {radiusX, radiusY};
  if (suitsExactJob(job.source))
    return run(*workspace_, ExactJob{job.source.plane, job.destination, job.source.radii, border});
  run(*workspace_, job);
}

void Filter::variableBlur(const ConstImageView& src, const ImageView& dst,
                          const ConstImageView& sigmas, double scale, Border border,
                          bool straightAlpha) {
  ConstImageView alone = src;
  alone.margins = {};
  const FilterJob job =
      filterJobOf(*workspace_, alone, dst,
                  {.sigmaX = 1, .sigmaY = 1, .border = border, .straightAlpha = straightAlpha}, {});
  checkSigmaMap(sigmas, scale, src);
  run(*workspace_, VariableJob{job, {planeOf(sigmas), 1 / std::abs(scale)}});
}

void Filter::sharpen(const ConstImageView& src, const ImageView& dst, const Params& params,
                     const Sharpening& sharpening, const ConstImageView& mask, double overshoot) {
  checkSharpening(sharpening);
  if (!(overshoot >= 0)) reject("overshoot is ", overshoot, ", but must be 0 or more");
  FilterJob job = filterJobOf(*workspace_, src, dst, params, mask);
  job.sharpening = {PerChannel::all(sharpening.amount), PerChannel::all(sharpening.denoise),
                    sharpening.threshold, overshoot};
  run(*workspace_, job);
}

void Filter::edges(const ConstImageView& src, const ImageView& dst, const Params& params,
                   double gain, EdgeMode mode) {
  const Source source = sourceOf(src, params);
  checkGain(gain);
  checkRange("mode", static_cast<int>(mode), 0, static_cast<int>(EdgeMode::Channels));
  checkDestination("dst", dst, src, src.depth, mode == EdgeMode::Channels ? src.channels : 1);
  EdgeJob job = {{source}, mixturesOf(mode, source), planeOf(asConst(dst), src.margins), gain};
  // This turns sqrt(sum of squares) into the root mean square of the mixtures' edges.
  if (!job.mixtures.empty()) job.scale /= std::sqrt(job.mixtures.size());
  run(*workspace_, job);
}

void Filter::gradient(const ConstImageView& src, const ImageView& dx, const ImageView& dy,
                      const Params& params) {
  const Source source = sourceOf(src, params);
  const Depth depth = src.depth == Depth::F64 ? Depth::F64 : Depth::F32;
  checkDestination("dx", dx, src, depth, src.channels);
  checkDestination("dy", dy, src, depth, src.channels);
  if (dx.data == dy.data) reject("dx and dy are the same image, but must be two");
  run(*workspace_,
      GradientJob{source, {planeOf(asConst(dx), src.margins), planeOf(asConst(dy), src.margins)}});
}

void Filter::cover(const ConstImageView& src, const ImageView& dst,
                   const std::vector<CoverBox>& boxes, CoverMode mode, Alpha alpha) {
  video::Settings settings;
  settings.mode = images::modeOf(mode);
  settings.alphaMode = images::alphaModeOf(alpha);
  settings.selection.enabled = true;
  const images::FramePair frames(src, dst, {alpha});
  video::FrameFilter(workspace_->executor())
      .process(frames.in, frames.out, settings, images::checkedBoxes(boxes));
}

std::size_t Filter::scratchBytes() const { return workspace_->capacity(); }

std::vector<double> binomialKernel(int degree, int width) {
  checkRange("degree", degree, 1, kMaxDegree);
  checkRange("width", width, 1, 100000);
  return binomialTaps(degree, width);
}

}  // namespace xbin
