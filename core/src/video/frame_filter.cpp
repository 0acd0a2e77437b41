// Splits a frame into fields, and a field into the patches that its boxes select.
#include "video/frame_filter.hpp"

#include <cstring>

#include "checks.hpp"
#include "video/picture_jobs.hpp"
#include "video/region.hpp"

namespace xbin::video {
namespace {

void clear(const Plane& mask) {
  for (int y = mask.area.rows.begin; y < mask.area.rows.end; ++y) {
    std::memset(mask.at(mask.area.columns.begin, y), 0, mask.area.columns.size());
  }
}

Settings settingsFor(const Region& region, Settings settings) {
  settings.blur.sigmaX = std::max(settings.blur.sigmaX, region.smallestSigma());
  settings.blur.sigmaY = std::max(settings.blur.sigmaY, region.smallestSigma());
  return settings;
}

/// Nothing around a region has any weight, as beyond a normalized border. Only where the frame's
/// own border can bring weight back does the patch have to reach out to it.
Patch patchOf(const Region& region, const Picture& picture, const Params& params) {
  const Area around = region.bounds().grown(influenceOf(params));
  const Area frame = {{0, picture.frame().width}, {0, picture.frame().height}};
  if (params.border == Border::Normalize || around.clipped(frame) == around) {
    return {
        .area = picture.partOf(region.bounds()), .border = Border::Normalize, .overOutput = true};
  }
  return {.area = picture.partOf(around), .border = params.border, .overOutput = true};
}

}  // namespace

class FrameFilter::Impl {
 public:
  explicit Impl(Executor* executor) : workspace_(executor) {}

  void process(const Frame& in, const Frame& out, const Settings& settings,
               std::span<const Box> boxes) {
    checkParams(settings.blur);
    checkSharpening(settings.sharpening);
    checkGain(settings.gain);
    regions_.clear();
    for (const Box& box : boxes) regions_.emplace_back(box, settings.selection, blockOf(in));
    // Later regions are laid over earlier ones, so the larger sigma wins. Among equals the larger
    // region does, since a small one has only its own few pixels to be mixed with.
    const double sigma = std::min(settings.blur.sigmaX, settings.blur.sigmaY);
    std::ranges::stable_sort(regions_, {}, [&](const Region& region) {
      const Area& bounds = region.bounds();
      return std::pair(std::max(sigma, region.smallestSigma()),
                       1.0 * bounds.columns.size() * bounds.rows.size());
    });
    for (int field = 0; field < std::min(in.interlaced ? 2 : 1, in.height); ++field) {
      filterPicture(Picture(in, field), Picture(out, field), settings);
    }
  }

 private:
  void filterPicture(const Picture& in, const Picture& out, const Settings& settings) {
    if (isNeutral(settings)) return in.copyTo(out, in.area());
    scratch_.reset();
    const Plane edges =
        PictureJobs::findsEdges(settings) ? scratchPlane(scratch_, in.area(), Depth::U16) : Plane{};
    if (settings.selection.enabled && !settings.selection.invert) {
      return filterRegions(in, out, settings, edges);
    }
    Patch patch = {in.area(), settings.blur.border};
    if (settings.selection.enabled && !regions_.empty()) {
      const Plane mask = scratchPlane(scratch_, in.area(), Depth::U8);
      clear(mask);
      for (const Region& region : regions_) region.draw(in, mask);
      patch.mask = {.plane = mask, .scale = 1.0 / 255, .complement = true};
    }
    PictureJobs(workspace_, in, out, edges).filter(settings, patch);
  }

  void filterRegions(const Picture& in, const Picture& out, const Settings& settings,
                     const Plane& edges) {
    in.copyTo(out, in.area());
    const Picture original = in.plane(0).data == out.plane(0).data ? keep(in, settings) : in;
    const PictureJobs jobs(workspace_, original, out, edges);
    const Plane mask = scratchPlane(scratch_, in.area(), Depth::U8);
    for (const Region& region : regions_) {
      const Area own = in.partOf(region.bounds());
      if (own.empty()) continue;
      const Settings local = settingsFor(region, settings);
      Patch patch = patchOf(region, in, local.blur);
      if (!region.isSolid() || patch.area != own) {
        patch.mask = {mask.cropped(patch.area), 1.0 / 255};
        clear(patch.mask->plane);
        region.draw(in, patch.mask->plane);
      }
      jobs.filter(local, patch);
    }
  }

  /// A copy of all that the regions will read, since each is filtered from the original.
  Picture keep(const Picture& in, const Settings& settings) {
    const Picture copy = in.blank(scratch_);
    // Beginning a row costs as much as copying a few hundred pixels of it.
    const auto costOf = [](const Area& area) {
      return (area.columns.size() + 256.0) * area.rows.size();
    };
    double budget = PictureJobs::findsEdges(settings) ? 0 : costOf(in.area());
    for (const Region& region : regions_) {
      if (in.partOf(region.bounds()).empty()) continue;
      const Area area = patchOf(region, in, settingsFor(region, settings).blur).area;
      budget -= costOf(area);
      in.copyTo(copy, budget < 0 ? in.area() : area);
      if (budget < 0) break;
    }
    return copy;
  }

  Workspace workspace_;
  Arena scratch_;  ///< Planes that outlive a job.
  std::vector<Region> regions_;
};

FrameFilter::FrameFilter(Executor* executor) : impl_(std::make_unique<Impl>(executor)) {}
FrameFilter::~FrameFilter() = default;

void FrameFilter::process(const Frame& in, const Frame& out, const Settings& settings,
                          std::span<const Box> boxes) {
  impl_->process(in, out, settings, boxes);
}

bool isNeutral(const Settings& settings) {
  if (settings.mode == Mode::Edge) return false;
  const Selection& selection = settings.selection;
  const bool blurs = settings.blur.sigmaX > 0 || settings.blur.sigmaY > 0 ||
                     (selection.enabled && !selection.invert && selection.minSigma > 0);
  return !blurs || (settings.mode == Mode::Sharpen && settings.sharpening.amount == 0 &&
                    settings.sharpening.denoise == 0);
}

bool selectsAnything(const Selection& selection, std::span<const Box> boxes, const Frame& frame) {
  if (!selection.enabled || selection.invert) return true;
  return std::ranges::any_of(boxes, [&](const Box& box) {
    const Region region(box, selection, blockOf(frame));
    return !region.bounds().clipped({{0, frame.width}, {0, frame.height}}).empty();
  });
}

}  // namespace xbin::video
