// Splits a frame into pictures, and a picture into the patches that its boxes select.
#include "video/frame_filter.hpp"

#include "checks.hpp"
#include "streams/memory.hpp"
#include "video/picture_jobs.hpp"
#include "video/region_group.hpp"
#include "video/strength.hpp"

namespace xbin::video {

/// A region group with the settings that it is filtered with. Layers are drawn one over another.
struct Layer {
  RegionGroup group;
  Settings settings;
};

namespace {

double strengthOf(const Settings& settings) {
  return std::min(settings.blur.sigmaX, settings.blur.sigmaY);
}

/// Orders the layers. Later ones are drawn over earlier ones, so the larger sigma wins. At equal
/// sigmas the larger group wins, since a small one has only its own few pixels to mix.
bool liesUnder(const Layer& a, const Layer& b) {
  const auto rankOf = [](const Layer& layer) {
    const Area& bounds = layer.group.bounds();
    return std::pair(strengthOf(layer.settings), 1.0 * bounds.columns.size() * bounds.rows.size());
  };
  return rankOf(a) < rankOf(b);
}

/// Returns the patch that is filtered for a group. The pixels around a group have no weight, just
/// as beyond a normalized border, so the group's bounds are usually enough. The patch grows by the
/// blur's radius only if that crosses the frame's edge, and the border there can bring weight back.
Patch patchOf(const RegionGroup& group, const Picture& picture, const Params& params) {
  const Area around = group.bounds().grown(influenceRadiusOf(params));
  const Area frame = {{0, picture.frame().width}, {0, picture.frame().height}};
  if (params.border == Border::Normalize || around.clipped(frame) == around) {
    return {
        .area = picture.partOf(group.bounds()), .border = Border::Normalize, .overOutput = true};
  }
  return {.area = picture.partOf(around), .border = params.border, .overOutput = true};
}

}  // namespace

class FrameFilter::Impl {
 public:
  explicit Impl(Executor* executor) : workspace_(executor) {}

  void process(const Frame& in, const Frame& out, Settings given, std::span<const Box> boxes,
               const Weights* mask) {
    given.selection.enabled |= mask != nullptr;
    const Settings settings = settingsForFrame(given, in);
    checkParams(settings.blur);
    checkSharpening(given.sharpening);
    checkGain(given.gain);
    regionMasks_.beginFrame({{0, in.width}, {0, in.height}});
    regions_.clear();
    for (const Box& box : boxes) regions_.emplace_back(box, given.selection, chromaAlignmentOf(in));
    stackLayers(given, in);
    for (int field = 0; field < std::min(in.interlaced ? 2 : 1, in.height); ++field) {
      const Picture picture(in, field);
      isNeutral(given) ? picture.copyTo(Picture(out, field), picture.area())
                       : filterPicture(picture, Picture(out, field), settings, mask);
    }
  }

 private:
  void stackLayers(const Settings& given, const Frame& frame) {
    layers_.clear();
    if (given.selection.invert) return;
    for (RegionGroup& group : groupRegions(regions_)) {
      const Settings own = settingsForBox(given, group.size(), frame);
      layers_.push_back({std::move(group), own});
    }
    if (!std::is_sorted(layers_.begin(), layers_.end(), liesUnder))
      std::stable_sort(layers_.begin(), layers_.end(), liesUnder);
  }

  void filterPicture(const Picture& in, const Picture& out, const Settings& settings,
                     const Weights* mask) {
    scratch_.reset();
    if (mask != nullptr) return filterUnderMask(in, out, settings, *mask);
    if (settings.selection.enabled && !settings.selection.invert) {
      in.copyTo(out, in.area());
      return filterLayers(originalOf(in, out, settings), out, settings);
    }
    Patch patch = {in.area(), settings.blur.border};
    if (settings.selection.enabled) patch.mask = maskAroundRegions(in, settings.blur);
    PictureJobs(workspace_, scratch_, in, out, settings).filter(settings, patch);
  }

  void filterUnderMask(const Picture& in, const Picture& out, const Settings& settings,
                       Weights mask) {
    mask.plane = in.ownRowsOf(mask.plane);
    if (in.rowSpacing() > 1) mask.background.reset();
    if (!regionsIn(in).bounds().empty()) {
      mask = {copyOf(scratch_, mask.plane), mask.full};
      settings.selection.invert
          ? cutRegionsOutOf(mask.plane, in)
          : regionsIn(in).draw(regionMasks_, in, {mask.plane, 255, scratchRow(in)});
    }
    // Layers that ask for a larger sigma than the mask's are filtered again, on top of it.
    std::erase_if(layers_, [&](const Layer& layer) {
      return strengthOf(layer.settings) <= strengthOf(settings) &&
             layer.settings.blur.sigmaX <= settings.blur.sigmaX;
    });
    const Picture original = layers_.empty() ? in : originalOf(in, out, settings);
    const bool scales = settings.mode == Mode::Blur && settings.maskEffect == MaskEffect::Sigma &&
                        (settings.blur.sigmaX > 0 || settings.blur.sigmaY > 0);
    PictureJobs(workspace_, scratch_, in, out, settings)
        .filter(settings, {.area = in.area(),
                           .border = settings.blur.border,
                           .mask = mask,
                           .maskScalesSigma = scales});
    if (!layers_.empty()) filterLayers(original, out, settings);
  }

  RegionGroup regionsIn(const Picture& in, std::optional<BoxInterpretation> without = {}) const {
    RegionGroup all;
    for (const Region& region : regions_) {
      if (region.interpretation() != without && !in.partOf(region.bounds()).empty())
        all.add(region);
    }
    return all;
  }

  /// Cuts the regions out of the mask of an inverted selection. If the boxes have two
  /// interpretations, only the pixels that both of them keep stay unfiltered.
  void cutRegionsOutOf(const Plane& mask, const Picture& in) {
    const auto cut = [&](const Plane& plane, BoxInterpretation without) {
      regionsIn(in, without).draw(regionMasks_, in, {plane, 0, scratchRow(in)});
    };
    const auto isSure = [](const Region& region) {
      return region.interpretation() == BoxInterpretation::Only;
    };
    if (std::all_of(regions_.begin(), regions_.end(), isSure))
      return cut(mask, BoxInterpretation::Second);
    const Plane other = copyOf(scratch_, mask);
    cut(mask, BoxInterpretation::Second);
    cut(other, BoxInterpretation::First);
    raiseTo(mask, other);
  }

  std::optional<Weights> maskAroundRegions(const Picture& in, const Params& params) {
    const RegionGroup all = regionsIn(in);
    if (all.bounds().empty()) return {};
    // A mask is read fastest if its plane covers all that the blur reads for the pixels near a
    // region.
    const Area read = in.partOf(all.bounds().grown(influenceRadiusOf(params) * 3 / 2));
    const Plane mask = scratchPlane(scratch_, in.area(), Depth::U8).cropped(read);
    fillWith(mask, 255);
    cutRegionsOutOf(mask, in);
    return Weights{.plane = mask, .full = 255, .fullBeyond = true};
  }

  std::uint8_t* scratchRow(const Picture& in) {
    return scratch_.row<std::uint8_t>(in.area().columns.size());
  }

  /// Filters each layer from `in`, and draws it over what `out` holds.
  void filterLayers(const Picture& in, const Picture& out, const Settings& settings) {
    const PictureJobs jobs(workspace_, scratch_, in, out, settings);
    const Plane mask = scratchPlane(scratch_, in.area(), Depth::U8);
    std::uint8_t* row = scratchRow(in);
    for (const auto& [group, local] : layers_) {
      const Area own = in.partOf(group.bounds());
      if (own.empty()) continue;
      Patch patch = patchOf(group, in, local.blur);
      if (!group.isSolid() || patch.area != own) {
        patch.mask = {mask.cropped(patch.area), 255};
        fillWith(patch.mask->plane, 0);
        group.draw(regionMasks_, in, {patch.mask->plane, 255, row});
      }
      jobs.filter(local, patch);
    }
  }

  /// Returns a picture that keeps the unfiltered pixels, from which every layer is filtered. That
  /// is `in`, unless the filter works in place. Then all that the layers will read is copied.
  Picture originalOf(const Picture& in, const Picture& out, const Settings& settings) {
    if (in.plane(0).data != out.plane(0).data) return in;
    const Picture copy = in.blank(scratch_);
    // Beginning a row costs as much as copying a few hundred pixels of it.
    const auto costOf = [](const Area& area) {
      return (area.columns.size() + 256.0) * area.rows.size();
    };
    double budget = PictureJobs::findsEdges(settings) ? 0 : costOf(in.area());
    std::vector<Area> areas;
    for (const auto& [group, local] : layers_) {
      if (in.partOf(group.bounds()).empty()) continue;
      areas.push_back(patchOf(group, in, local.blur).area);
      budget -= costOf(areas.back());
      if (budget < 0) break;
    }
    if (budget < 0) areas = {in.area()};
    for (const Area& area : areas) in.copyTo(copy, area);
    return copy;
  }

  Workspace workspace_;
  Arena scratch_;  ///< This holds the planes that outlive a job.
  RegionMaskCache regionMasks_;
  std::vector<Region> regions_;
  std::vector<Layer> layers_;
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
  const bool blurs = settings.blur.sigmaX != 0 || settings.blur.sigmaY > 0 ||
                     (selection.enabled && !selection.invert && selection.minSigma > 0);
  return !blurs || (settings.mode == Mode::Sharpen && settings.sharpening.amount == 0 &&
                    settings.sharpening.denoise == 0);
}

bool selectsAnything(const Selection& selection, std::span<const Box> boxes, const Frame& frame) {
  if (!selection.enabled || selection.invert) return true;
  return std::any_of(boxes.begin(), boxes.end(), [&](const Box& box) {
    const Region region(box, selection, chromaAlignmentOf(frame));
    return !region.bounds().clipped({{0, frame.width}, {0, frame.height}}).empty();
  });
}

}  // namespace xbin::video
