// Splits a frame into fields, and a field into the patches that its boxes select.
#include "video/frame_filter.hpp"

#include "checks.hpp"
#include "streams/memory.hpp"
#include "video/cluster.hpp"
#include "video/picture_jobs.hpp"

namespace xbin::video {
namespace {

Settings settingsFor(const Cluster& cluster, Settings settings) {
  settings.blur.sigmaX = std::max(settings.blur.sigmaX, cluster.smallestSigma());
  settings.blur.sigmaY = std::max(settings.blur.sigmaY, cluster.smallestSigma());
  return settings;
}

/// Nothing around a cluster has any weight, as beyond a normalized border. Only where the frame's
/// own border can bring weight back does the patch have to reach out to it.
Patch patchOf(const Cluster& cluster, const Picture& picture, const Params& params) {
  const Area around = cluster.bounds().grown(influenceOf(params));
  const Area frame = {{0, picture.frame().width}, {0, picture.frame().height}};
  if (params.border == Border::Normalize || around.clipped(frame) == around) {
    return {
        .area = picture.partOf(cluster.bounds()), .border = Border::Normalize, .overOutput = true};
  }
  return {.area = picture.partOf(around), .border = params.border, .overOutput = true};
}

}  // namespace

class FrameFilter::Impl {
 public:
  explicit Impl(Executor* executor) : workspace_(executor) {}

  void process(const Frame& in, const Frame& out, const Settings& settings,
               std::span<const Box> boxes, const Weights* mask) {
    checkParams(settings.blur);
    checkSharpening(settings.sharpening);
    checkGain(settings.gain);
    stencils_.beginFrame({{0, in.width}, {0, in.height}});
    regions_.clear();
    for (const Box& box : boxes) regions_.emplace_back(box, settings.selection, blockOf(in));
    if (!settings.selection.invert) stackClusters(settings);
    for (int field = 0; field < std::min(in.interlaced ? 2 : 1, in.height); ++field) {
      filterPicture(Picture(in, field), Picture(out, field), settings, mask);
    }
  }

 private:
  void stackClusters(const Settings& settings) {
    clusters_ = clustersOf(regions_);
    // Later clusters are laid over earlier ones, so the larger sigma wins. Among equals the larger
    // cluster does, since a small one has only its own few pixels to be mixed with.
    const double sigma = std::min(settings.blur.sigmaX, settings.blur.sigmaY);
    const auto rankOf = [&](const Cluster& cluster) {
      const Area& bounds = cluster.bounds();
      return std::pair(std::max(sigma, cluster.smallestSigma()),
                       1.0 * bounds.columns.size() * bounds.rows.size());
    };
    std::stable_sort(clusters_.begin(), clusters_.end(),
                     [&](const Cluster& a, const Cluster& b) { return rankOf(a) < rankOf(b); });
  }

  void filterPicture(const Picture& in, const Picture& out, const Settings& settings,
                     const Weights* mask) {
    if (isNeutral(settings)) return in.copyTo(out, in.area());
    scratch_.reset();
    if (mask != nullptr) return filterUnderMask(in, out, settings, *mask);
    if (settings.selection.enabled && !settings.selection.invert) {
      in.copyTo(out, in.area());
      return filterClusters(originalOf(in, out, settings), out, settings);
    }
    Patch patch = {in.area(), settings.blur.border};
    if (settings.selection.enabled) patch.mask = maskAroundRegions(in, settings.blur);
    PictureJobs(workspace_, scratch_, in, out, settings).filter(settings, patch);
  }

  void filterUnderMask(const Picture& in, const Picture& out, const Settings& settings,
                       Weights mask) {
    mask.plane = in.ownRowsOf(mask.plane);
    if (in.rowStep() > 1) mask.backdrop.reset();
    if (const Cluster all = regionsIn(in); !all.bounds().empty()) {
      mask = {copyOf(scratch_, mask.plane), mask.full};
      all.drawOver(stencils_, in,
                   {mask.plane, static_cast<std::uint8_t>(settings.selection.invert ? 0 : 255),
                    scratchRow(in)});
    }
    // Those that ask for a larger sigma than the mask gets are filtered again, on top.
    std::erase_if(clusters_, [&](const Cluster& cluster) {
      return settings.selection.invert ||
             cluster.smallestSigma() <= std::min(settings.blur.sigmaX, settings.blur.sigmaY);
    });
    const Picture original = clusters_.empty() ? in : originalOf(in, out, settings);
    const bool scales = settings.mode == Mode::Blur && settings.maskEffect == MaskEffect::Sigma &&
                        (settings.blur.sigmaX > 0 || settings.blur.sigmaY > 0);
    PictureJobs(workspace_, scratch_, in, out, settings)
        .filter(settings, {.area = in.area(),
                           .border = settings.blur.border,
                           .mask = mask,
                           .maskScalesSigma = scales});
    if (!clusters_.empty()) filterClusters(original, out, settings);
  }

  Cluster regionsIn(const Picture& in) const {
    Cluster all;
    for (const Region& region : regions_) {
      if (!in.partOf(region.bounds()).empty()) all.add(region);
    }
    return all;
  }

  std::optional<Weights> maskAroundRegions(const Picture& in, const Params& params) {
    const Cluster all = regionsIn(in);
    if (all.bounds().empty()) return {};
    // A mask is read fastest if its plane has all that the blur reads for the pixels near a region.
    const Area read = in.partOf(all.bounds().grown(influenceOf(params) * 3 / 2));
    const Plane mask = scratchPlane(scratch_, in.area(), Depth::U8).cropped(read);
    all.draw(stencils_, in, {mask, 0, scratchRow(in)});
    return Weights{.plane = mask, .full = 255, .fullBeyond = true};
  }

  std::uint8_t* scratchRow(const Picture& in) {
    return scratch_.row<std::uint8_t>(in.area().columns.size());
  }

  /// Lays them over what `out` holds.
  void filterClusters(const Picture& in, const Picture& out, const Settings& settings) {
    const PictureJobs jobs(workspace_, scratch_, in, out, settings);
    const Plane mask = scratchPlane(scratch_, in.area(), Depth::U8);
    std::uint8_t* row = scratchRow(in);
    for (const Cluster& cluster : clusters_) {
      const Area own = in.partOf(cluster.bounds());
      if (own.empty()) continue;
      const Settings local = settingsFor(cluster, settings);
      Patch patch = patchOf(cluster, in, local.blur);
      if (!cluster.isSolid() || patch.area != own) {
        patch.mask = {mask.cropped(patch.area), 255};
        cluster.draw(stencils_, in, {patch.mask->plane, 255, row});
      }
      jobs.filter(local, patch);
    }
  }

  /// Each cluster is filtered from the original, so in place, all that they will read is copied.
  Picture originalOf(const Picture& in, const Picture& out, const Settings& settings) {
    if (in.plane(0).data != out.plane(0).data) return in;
    const Picture copy = in.blank(scratch_);
    // Beginning a row costs as much as copying a few hundred pixels of it.
    const auto costOf = [](const Area& area) {
      return (area.columns.size() + 256.0) * area.rows.size();
    };
    double budget = PictureJobs::findsEdges(settings) ? 0 : costOf(in.area());
    std::vector<Area> areas;
    for (const Cluster& cluster : clusters_) {
      if (in.partOf(cluster.bounds()).empty()) continue;
      areas.push_back(patchOf(cluster, in, settingsFor(cluster, settings).blur).area);
      budget -= costOf(areas.back());
      if (budget < 0) break;
    }
    if (budget < 0) areas = {in.area()};
    for (const Area& area : areas) in.copyTo(copy, area);
    return copy;
  }

  Workspace workspace_;
  Arena scratch_;  ///< Planes that outlive a job.
  StencilCache stencils_;
  std::vector<Region> regions_;
  std::vector<Cluster> clusters_;
};

FrameFilter::FrameFilter(Executor* executor) : impl_(std::make_unique<Impl>(executor)) {}
FrameFilter::~FrameFilter() = default;

void FrameFilter::process(const Frame& in, const Frame& out, const Settings& settings,
                          std::span<const Box> boxes, const Weights* mask) {
  impl_->process(in, out, settings, boxes, mask);
}

bool isNeutral(const Settings& settings) {
  if (settings.mode == Mode::Edge || settings.mode == Mode::Fill) return false;
  const Selection& selection = settings.selection;
  const bool blurs = settings.blur.sigmaX > 0 || settings.blur.sigmaY > 0 ||
                     (selection.enabled && !selection.invert && selection.minSigma > 0);
  return !blurs || (settings.mode == Mode::Sharpen && settings.sharpening.amount == 0 &&
                    settings.sharpening.denoise == 0);
}

bool selectsAnything(const Selection& selection, std::span<const Box> boxes, const Frame& frame) {
  if (!selection.enabled || selection.invert) return true;
  return std::any_of(boxes.begin(), boxes.end(), [&](const Box& box) {
    const Region region(box, selection, blockOf(frame));
    return !region.bounds().clipped({{0, frame.width}, {0, frame.height}}).empty();
  });
}

}  // namespace xbin::video
