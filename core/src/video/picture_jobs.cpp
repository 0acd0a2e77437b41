// Builds and runs the jobs of a picture, with the levels and subsampling of each component.
#include "video/picture_jobs.hpp"

#include <cmath>

#include "common/luma.hpp"
#include "plan/shear.hpp"
#include "streams/memory.hpp"
#include "video/masks.hpp"

namespace xbin::video {
namespace {

template <class ValueOf>
PerChannel perChannel(const Picture& picture, int plane, const ValueOf& valueOf) {
  PerChannel result;
  const std::span components = picture.components(plane);
  std::transform(components.begin(), components.end(), result.values.begin(), valueOf);
  return result;
}

/// `params` are in the picture's pixels.
Source sourceOf(const Picture& picture, int plane, const Params& params, AlphaMode alphaMode) {
  const auto [across, down] = picture.factors(plane);
  Source source = {
      .plane = picture.plane(plane),
      .params = subsampled(params, across, down),
      .black = perChannel(picture, plane, [&](Component c) { return picture.black(c); })};
  for (int i = 0; i < picture.planeCount() && alphaMode == AlphaMode::Straight; ++i) {
    const std::span components = picture.components(i);
    const auto alpha = std::find(components.begin(), components.end(), Component::Alpha);
    if (alpha == components.end()) continue;
    if (i != plane) {
      source.alpha =
          Weights{.plane = picture.plane(i), .full = picture.highest(), .factors = {across, down}};
    } else if (components.size() > 1) {
      source.alphaChannel = static_cast<int>(alpha - components.begin());
    }
  }
  return source;
}

/// Returns the sharpening of each channel. A blur is expressed as amount = 0 and denoise = 1, so
/// that the channels of one plane can be treated differently, such as an alpha that is kept.
ChannelSharpening sharpeningOf(const Picture& picture, int plane, const Settings& settings) {
  const Sharpening how = settings.mode == Mode::Sharpen ? settings.sharpening : Sharpening{0, 0, 1};
  const bool limits = settings.mode == Mode::Sharpen && settings.overshoot >= 0;
  const auto kept = [&](Component c) {
    return c == Component::Alpha && settings.alphaMode == AlphaMode::Keep;
  };
  return {perChannel(picture, plane,
                     [&](Component c) { return kept(c) || isChroma(c) ? 0 : how.amount; }),
          perChannel(picture, plane, [&](Component c) { return kept(c) ? 0 : how.denoise; }),
          how.threshold * picture.highest() / 255,
          limits ? settings.overshoot * picture.highest() / 255 : ChannelSharpening::kNoLimit};
}

/// Returns a component's sample value in the fill colour.
double fillOf(Component component, const Picture& picture, const Settings& settings) {
  const Frame& frame = picture.frame();
  const auto part = [&](int shift) { return (settings.fillColor >> shift & 255) / 255.0; };
  const bool premultiplies = settings.alphaMode == AlphaMode::Premultiplied && hasAlpha(frame);
  const auto color = [&](int shift) { return part(shift) * (premultiplies ? part(24) : 1); };
  const double red = color(16);
  const double green = color(8);
  const double blue = color(0);
  const double luma = frame.kr * red + (1 - frame.kr - frame.kb) * green + frame.kb * blue;
  // The values are in the order of Component.
  const std::array values = {luma,
                             (blue - luma) / (2 - 2 * frame.kb),
                             (red - luma) / (2 - 2 * frame.kr),
                             red,
                             green,
                             blue,
                             part(24),
                             1.0};
  if (component == Component::Alpha && settings.alphaMode == AlphaMode::Keep)
    return PaintJob::kKept;
  return std::min(
      picture.black(component) + picture.range(component) * values.at(static_cast<int>(component)),
      picture.highest());
}

/// Returns the weights for the colours of a translucent fill with straight alpha. If they were
/// blended with the same weights as alpha, transparent black would leave a dark rim on a soft edge.
/// For a mask weight w over an opaque picture, the result is
///
///     max(w * opacity / (w * opacity + 1 - w), w^8)
///
/// The second term makes sure that none of the picture's colour is left where almost no alpha is.
Weights colorWeights(Arena& arena, Weights mask, double opacity) {
  std::array<std::uint8_t, 256> coefficients = {};
  for (int level = 0; level < 256; ++level) {
    const double weight = level / 255.0;
    const double painted = weight * opacity;
    const double coefficient = painted > 0 ? painted / (painted + 1 - weight) : 0;
    coefficients[level] = std::lround(255 * std::max(coefficient, std::pow(weight, 8)));
  }
  mask.plane = copyOf(arena, mask.plane);
  mask.background.reset();
  const auto [columns, rows] = mask.plane.area;
  for (int y = rows.begin; y < rows.end; ++y) {
    for (std::uint8_t& weight : std::span(mask.plane.at(columns.begin, y), columns.size()))
      weight = coefficients[weight];
  }
  return mask;
}

using MixCoefficients = std::array<double, 3>;

double dot(const MixCoefficients& a, const MixCoefficients& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/// Returns a YUV component's coefficients in the three mixtures. These are the coordinates of (R,
/// G, B) / sqrt(3) on three orthonormal axes, so lengths are the same as in RGB. The last axis,
/// (kr, kg, kb), is perpendicular to all chroma, so only two mixtures need upsampled chroma.
MixCoefficients mixCoefficientsInYuv(Component component, const Frame& frame) {
  const double kg = 1 - frame.kr - frame.kb;
  const MixCoefficients grey = {1, 1, 1};
  const MixCoefficients cb = {0, -2 * (1 - frame.kb) * frame.kb / kg, 2 * (1 - frame.kb)};
  const MixCoefficients cr = {2 * (1 - frame.kr), -2 * (1 - frame.kr) * frame.kr / kg, 0};
  const auto cross = [](const MixCoefficients& a, const MixCoefficients& b) -> MixCoefficients {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
  };
  const MixCoefficients last = {frame.kr, kg, frame.kb};
  // This axis is perpendicular to grey, so luma is added to only one of the upsampled mixtures.
  const MixCoefficients second = cross(last, grey);
  const MixCoefficients& own = component == Component::Luma ? grey
                               : component == Component::Cb ? cb
                                                            : cr;
  const auto along = [&](const MixCoefficients& axis) {
    const double coefficient = dot(own, axis) / std::sqrt(3 * dot(axis, axis));
    return std::abs(coefficient) < 1e-12 ? 0 : coefficient;
  };
  return {along(cross(second, last)), along(second), along(last)};
}

/// Returns a component's coefficient in each of the mixtures m0, m1 and m2, which are the linear
/// combinations of components that edges are found in. They satisfy
///
///     m0^2 + m1^2 + m2^2 = (R^2 + G^2 + B^2) / 3
///
/// With `luma`, m0 is the luma and the others are zero.
MixCoefficients mixCoefficientsOf(Component component, const Frame& frame, bool luma) {
  const double third = 1 / std::sqrt(3);
  switch (component) {
    case Component::Luma:
      return luma ? MixCoefficients{1, 0, 0} : mixCoefficientsInYuv(component, frame);
    case Component::Cb:
    case Component::Cr:
      return luma ? MixCoefficients{} : mixCoefficientsInYuv(component, frame);
    case Component::Red:
      return {luma ? kLumaRed : third, 0, 0};
    case Component::Green:
      return luma ? MixCoefficients{kLumaGreen, 0, 0} : MixCoefficients{0, third, 0};
    case Component::Blue:
      return luma ? MixCoefficients{kLumaBlue, 0, 0} : MixCoefficients{0, 0, third};
    default:
      return {};
  }
}

/// Adds a plane to the job's sources. Chroma is blurred at its own resolution, and then upsampled.
void addSource(EdgeJob& job, const Picture& picture, int plane, const Settings& settings) {
  Params params = settings.blur;
  if (const auto [across, down] = picture.factors(plane); across > 1) {
    const Shear shear = shearOf(params);
    const double thinnest = std::min(params.sigmaX, params.sigmaY);
    job.upsamplingX =
        upsamplingFor(across, shear.slope == 0 ? shear.sigmaX : thinnest, params.method);
    job.upsamplingY =
        upsamplingFor(down, shear.slope == 0 ? shear.sigmaY : thinnest, params.method);
    params = narrowed(params, job.upsamplingX.variance, job.upsamplingY.variance);
  }
  job.sources.push_back(sourceOf(picture, plane, params, settings.alphaMode));
}

}  // namespace

PictureJobs::PictureJobs(Workspace& workspace, Arena& scratch, const Picture& in,
                         const Picture& out, const Settings& settings)
    : workspace_(workspace), scratch_(scratch), in_(in), out_(out) {
  const Area half = {coarsened(in.area().columns, 2), in.area().rows};
  if (findsEdges(settings)) edges_ = scratchPlane(scratch, in.area(), in.plane(0).format.depth);
  if (settings.edgeMask != EdgeMask::Off) halvedEdges_ = scratchPlane(scratch, half, Depth::U8);
  if (settings.selection.enabled) halvedMask_ = scratchPlane(scratch, half, Depth::U8);
}

void PictureJobs::filter(const Settings& settings, const Patch& patch) const {
  Settings own = settings;
  own.blur = subsampled(settings.blur, 1, in_.rowSpacing());
  if (own.mode == Mode::Edge) {
    paintEdges(own, patch);
  } else if (own.mode == Mode::Fill) {
    fill(own, patch);
  } else {
    filterPlanes(own, patch);
  }
}

void PictureJobs::filterPlanes(const Settings& settings, const Patch& patch) const {
  std::optional<Weights> mask = patch.mask;
  std::optional<Weights> blend;
  if (findsEdges(settings)) blend = edgeWeights(settings, patch.area).seenFrom(patch.area);
  if (mask) mask = mask->seenFrom(patch.area);
  const Picture in = in_.cropped(patch.area);
  const Picture out = out_.cropped(patch.area);
  const PlaneWeights blends(scratch_, in, blend, halvedEdges_);
  const PlaneWeights masks(scratch_, in, mask, halvedMask_);
  Params params = settings.blur;
  params.border = patch.border;

  // In a packed format, the job of one plane waits here, so that both can run as one.
  std::optional<FilterJob> waiting;
  // An alpha plane comes last in every format, so the other planes read it before it changes.
  for (int i = 0; i < in.planeCount(); ++i) {
    if (in.plane(i).area.empty()) continue;
    const ChannelSharpening sharpening = sharpeningOf(in, i, settings);
    const auto everywhere = [&](const PerChannel& values, double value) {
      const std::span used = values.ofFirst(in.plane(i).channels);
      return std::count(used.begin(), used.end(), value) == std::ssize(used);
    };
    const bool onlyDenoises = everywhere(sharpening.amount, 0);
    if (onlyDenoises && everywhere(sharpening.denoise, 0)) {
      if (!patch.overOutput) copyPixels(in.plane(i), out.plane(i));
      continue;
    }
    FilterJob job = {sourceOf(in, i, params, settings.alphaMode), out.plane(i), sharpening,
                     blends.of(i), patch.overOutput};
    if (onlyDenoises && everywhere(sharpening.denoise, 1) && !sharpening.isLimited())
      job.sharpening.reset();
    if (std::optional<Weights> sigmas = masks.of(i); sigmas && patch.maskScalesSigma) {
      sigmas->full /= std::max(job.source.params.sigmaX, job.source.params.sigmaY);
      run(workspace_, VariableJob{job, *sigmas});
      continue;
    }
    job.source.mask = masks.of(i);
    if (settings.mode == Mode::Pixelate && params.sigmaX > 0) {
      const Params& sides = job.source.params;
      run(workspace_, PixelateJob{job,
                                  {static_cast<int>(std::lround(sides.sigmaX)),
                                   static_cast<int>(std::lround(sides.sigmaY))}});
    } else if (job.source.plane.sampleStride == 1) {
      run(workspace_, job);
    } else if (!waiting) {
      waiting = job;
    } else {
      const bool isEven = job.source.plane.data < waiting->source.plane.data;
      return run(workspace_, isEven ? PackedJob{job, *waiting} : PackedJob{*waiting, job});
    }
  }
  if (waiting) run(workspace_, *waiting);
}

void PictureJobs::paintEdges(const Settings& settings, const Patch& patch) const {
  // Without a mask, the edges are written straight into a plane that holds only luma.
  const bool direct =
      !patch.mask && in_.components(0).size() == 1 && in_.components(0)[0] == Component::Luma;
  std::optional<Weights> edges;
  if (direct) {
    findEdges(settings, out_.plane(0).cropped(patch.area), in_.black(Component::Luma),
              in_.black(Component::Luma) + in_.range(Component::Luma));
  } else {
    edges = edgeWeights(settings, patch.area);
  }

  const PlaneWeights masks(scratch_, in_, patch.mask, halvedMask_);
  for (int i = direct ? 1 : 0; i < in_.planeCount(); ++i) {
    const Area area = in_.inPlane(i, patch.area);
    if (area.empty()) continue;
    const PerChannel scale = perChannel(
        in_, i, [&](Component c) { return isColor(c) && !isChroma(c) ? in_.range(c) : 0; });
    const bool grey = scale.values != PerChannel{}.values;
    run(workspace_, PaintJob{(patch.overOutput ? out_ : in_).plane(i), out_.plane(i).cropped(area),
                             grey ? edges : std::nullopt, scale,
                             perChannel(in_, i,
                                        [&](Component c) {
                                          return isColor(c) ? in_.black(c) : PaintJob::kKept;
                                        }),
                             masks.of(i)});
  }
}

void PictureJobs::fill(const Settings& settings, const Patch& patch) const {
  const Picture& base = patch.overOutput ? out_ : in_;
  const double opacity = (settings.fillColor >> 24) / 255.0;
  if (!patch.mask || opacity == 1 || settings.alphaMode != AlphaMode::Straight ||
      !hasAlpha(in_.frame()))
    return paint(settings, patch.area, patch.mask, base, [](Component) { return true; });
  paint(settings, patch.area, colorWeights(scratch_, *patch.mask, opacity), base, isColor);
  paint(settings, patch.area, patch.mask, out_, [](Component c) { return !isColor(c); });
}

void PictureJobs::paint(const Settings& settings, const Area& area,
                        const std::optional<Weights>& mask, const Picture& base,
                        bool (*isPainted)(Component)) const {
  const PlaneWeights masks(scratch_, in_, mask, halvedMask_);
  for (int i = 0; i < in_.planeCount(); ++i) {
    const Area own = in_.inPlane(i, area);
    if (own.empty()) continue;
    const auto valueOf = [&](Component c) {
      return isPainted(c) ? fillOf(c, in_, settings) : PaintJob::kKept;
    };
    run(workspace_, PaintJob{.base = base.plane(i),
                             .destination = out_.plane(i).cropped(own),
                             .values = {},
                             .scale = {},
                             .offset = perChannel(in_, i, valueOf),
                             .mask = masks.of(i)});
  }
}

Weights PictureJobs::edgeWeights(const Settings& settings, const Area& area) const {
  const Plane plane = edges_.cropped(area);
  const double full = plane.format.highest;
  const bool protects = settings.mode != Mode::Edge && settings.edgeMask == EdgeMask::Protect;
  findEdges(settings, plane, protects ? full : 0, protects ? 0 : full);
  return {plane, full};
}

void PictureJobs::findEdges(const Settings& settings, const Plane& destination, double flat,
                            double steepest) const {
  const bool grey = in_.planeCount() == 1 && in_.plane(0).channels == 1;
  const bool luma = grey || settings.edgeSource == EdgeMode::Luma;
  const double fullScale = in_.range(Component::Luma);
  EdgeJob job = {{},
                 std::vector<Sum>(luma ? 1 : 3),
                 destination,
                 settings.gain,
                 std::abs(steepest - flat) / fullScale,
                 flat,
                 steepest};

  for (int i = 0; i < in_.planeCount(); ++i) {
    if (in_.plane(i).area.empty()) continue;
    bool used = false;
    for (int c = 0; c < in_.plane(i).channels; ++c) {
      const Component component = in_.components(i)[c];
      const std::array<double, 3> coefficients = mixCoefficientsOf(component, in_.frame(), luma);
      for (std::size_t sum = 0; sum < job.mixtures.size(); ++sum) {
        if (coefficients[sum] == 0) continue;
        job.mixtures[sum].push_back({static_cast<int>(job.sources.size()), c,
                                     coefficients[sum] * fullScale / in_.range(component)});
        used = true;
      }
    }
    if (used) addSource(job, in_, i, settings);
  }
  run(workspace_, job);
}

}  // namespace xbin::video
