// This file picks the best thumbnail of each face, and lays the thumbnails out with libvips.
#include "tracks/sheet.hpp"

#include <algorithm>
#include <cmath>

#include "photographs/vips.hpp"
#include "text.hpp"
#include "vision/sampler.hpp"

namespace xbin::cli {
namespace {

using vips::VImage;

// These sizes are in pixels.
constexpr int kPortraitSide = 128;
constexpr int kCaptionHeight = 40;
constexpr int kGap = 6;

/// Renders Pango markup as black text, centred on white.
VImage caption(const std::string& markup) {
  return VImage::text(markup.c_str(),
                      VImage::option()->set("font", "sans 12")->set("align", VIPS_ALIGN_CENTRE))
      .gravity(VIPS_COMPASS_DIRECTION_CENTRE, kPortraitSide, kCaptionHeight)
      .invert()
      .colourspace(VIPS_INTERPRETATION_sRGB,
                   VImage::option()->set("source_space", VIPS_INTERPRETATION_B_W));
}

}  // namespace

void Sheet::consider(const vision::Face& face, const vision::View& view) {
  // A large face that the network is sure of is the easiest to recognise.
  const double merit = face.held ? 0 : std::pow(face.score, 4) * face.clipped(view.bounds()).area();
  Portrait& portrait = portraits_[face.id];
  if (merit <= 1.1 * portrait.merit) return;

  const double side = 1.5 * std::max(face.width * view.pixelAspect, face.height);
  std::vector<float> values(3 * kPortraitSide * kPortraitSide);
  vision::sample(
      view.frame,
      vision::Rect::around(face.centreX(), face.centreY(), side / view.pixelAspect, side),
      view.orientation, vision::Tensor::packedRgb(values.data(), kPortraitSide, kPortraitSide));
  portrait.merit = merit;
  portrait.rgb.resize(values.size());
  std::ranges::transform(values, portrait.rgb.begin(), [](float value) {
    return static_cast<std::uint8_t>(std::lround(255 * std::clamp(value, 0.F, 1.F)));
  });
}

void Sheet::write(const std::filesystem::path& file, const Tracks& tracks, bool withTimes) const {
  std::vector<VImage> tiles;
  for (const auto& [id, track] : tracks) {
    const std::vector<std::uint8_t>& rgb = portraits_.at(id).rgb;
    const VImage face = VImage::new_from_memory(const_cast<std::uint8_t*>(rgb.data()), rgb.size(),
                                                kPortraitSide, kPortraitSide, 3, VIPS_FORMAT_UCHAR);
    std::string markup = "<span size='x-large' weight='bold'>" + std::to_string(id) + "</span>";
    if (withTimes) {
      markup += "\n" + clockText(std::floor(track.boxes.front().time)) + " to " +
                clockText(std::ceil(track.boxes.back().time));
    }
    tiles.push_back(face.join(caption(markup), VIPS_DIRECTION_VERTICAL).copy_memory());
  }
  if (tiles.empty()) tiles.push_back(caption("No face was found"));

  const auto count = static_cast<int>(tiles.size());
  const int across = std::min(count, std::max(8, static_cast<int>(std::sqrt(count))));
  VImage::arrayjoin(
      tiles, VImage::option()->set("across", across)->set("shim", kGap)->set("background", 255.0))
      .pngsave_target(vips::VTarget::new_to_file(file.c_str()));
}

}  // namespace xbin::cli
