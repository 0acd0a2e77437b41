// The texts of the warnings about boxes and zones, and when each is due.
#include "boxes/warnings.hpp"

#include <algorithm>

#include "common/properties.hpp"

namespace xbin::gst {
namespace {

constexpr GstClockTime kPatience = 5 * GST_SECOND;
constexpr std::size_t kMostTypesNamed = 12;

}  // namespace

void Warnings::onDetections(std::span<const video::Box> wanted, std::span<const NamedBox> others,
                            const RoiTypes& types, GstClockTime interval) {
  satisfied_ |=
      std::any_of(wanted.begin(), wanted.end(), [](const video::Box& box) { return !box.empty(); });
  if (waiting_) waited_ += interval;
  waiting_ = !satisfied_;
  if (satisfied_ || otherTypes_.posted()) return;
  // A detector of many types may see the wanted one later, so only a likely typo is reported at
  // once.
  bool slip = false;
  for (const NamedBox& other : others) {
    for (const char* name : {other.type, other.label}) {
      const bool alike = types.nearlyIncludes(name);
      if (name != nullptr && (alike || typesSeen_.size() < kMostTypesNamed))
        typesSeen_.insert(plain(name));
      slip |= alike;
    }
  }
  if (slip || waited_ >= kPatience) giveUpWaiting();
}

void Warnings::onEndOfStream() {
  if (waiting_) giveUpWaiting();
}

void Warnings::restartWaiting() {
  waiting_ = satisfied_ = false;
  waited_ = 0;
  typesSeen_.clear();
}

const char* Warnings::fallback() const {
  return coversWhole_ ? " Meanwhile, whole frames are filtered." : "";
}

void Warnings::giveUpWaiting() {
  if (typesSeen_.empty()) {
    return noBoxes_(
        "No box of the types in roi-types has come yet. Either the detector finds nothing, "
        "or an element after it drops the boxes: put this element right behind the detector.",
        fallback());
  }
  std::string names;
  for (const std::string& name : typesSeen_) names += (names.empty() ? "\"" : ", \"") + name + "\"";
  otherTypes_(
      "Boxes arrive, but no box of the types in roi-types has come yet. The types seen are ", names,
      ". Put the right one into roi-types, or \"*\" for all.", fallback());
}

void Warnings::boxIsOutside(const video::Box& box, int width, int height) {
  boxOutside_("A detected box at ", box.x, ",", box.y, " lies wholly outside the ", width, "x",
              height, " frame. Scale or crop the video before the detector, not after it.",
              fallback());
}

void Warnings::zoneIsOutside(std::size_t index, int width, int height) {
  zoneOutside_(
      "Shape ", index + 1, " of regions lies wholly outside the ", width, "x", height,
      " frame, and covers nothing. Correct its numbers, or write them with % to follow the frame.");
}

void Warnings::zoneIsEmpty(std::size_t index) {
  zoneEmpty_("Shape ", index + 1,
             " of regions has no area, and covers nothing. A box is x, y, width and height.");
}

void Warnings::boxesAreUnreadable() {
  unreadableBoxes_(
      "Analytics metas arrive, but this build cannot read their boxes. "
      "Build xbinomial with gstreamer-analytics-1.0, from GStreamer 1.24 or later.",
      fallback());
}

}  // namespace xbin::gst
