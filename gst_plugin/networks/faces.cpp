/**
 * SECTION:element-xbinomialfaces
 *
 * Finds faces with a small network, and blurs, pixelates or paints over them.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 v4l2src ! xbinomialfaces ! videoconvert ! autovideosink
 * ]|
 */
#include "networks/network_element.hpp"
#include "properties/network_settings.hpp"
#include "vision/faces/cover.hpp"
#include "vision/faces/tracker.hpp"

namespace xbin::gst {
namespace {

/// A live frame is allowed this long for its detections, once the frames within its lead have come.
constexpr Time kDetectionTime = 150 * GST_MSECOND;

class FaceAnalyser final : public Analyser {
 public:
  FaceAnalyser(GstElement* element, std::unique_ptr<vision::Network> network)
      : element_(element), network_(std::move(network)), tracker_(*network_) {}

  void add(const vision::View& view, double seconds, const Options& options, Pace pace) override {
    vision::TrackerSettings settings = trackerSettingsOf(options);
    settings.live = pace.live;
    settings.hurried = pace.hurried;
    tracker_.configure(settings);
    tracker_.add(view, seconds);
  }

  std::optional<Result> take(bool now) override {
    std::optional tracked = now ? tracker_.takeNow() : tracker_.take();
    if (!tracked) return {};
    GST_LOG_OBJECT(element_, "%s", vision::describe(*tracked).c_str());
    return Result{.faces = std::move(tracked->faces)};
  }

  void finish() override { tracker_.finish(); }
  void reset() override { tracker_.reset(); }

 private:
  GstElement* element_;
  std::unique_ptr<vision::Network> network_;
  vision::FaceTracker tracker_;
};

/// Adds a region-of-interest meta for the part of the face that lies in the frame.
void addFaceMeta(Slot& slot, const vision::Face& face) {
  const vision::Rect box = vision::Rect::between(std::floor(face.x), std::floor(face.y),
                                                 std::ceil(face.right()), std::ceil(face.bottom()))
                               .clipped({0, 0, 1.0 * slot.info.width, 1.0 * slot.info.height});
  if (box.empty()) return;
  slot.buffer.reset(gst_buffer_make_writable(slot.buffer.release()));
  gst_buffer_add_video_region_of_interest_meta(slot.buffer.get(), "face", std::lround(box.x),
                                               std::lround(box.y), std::lround(box.width),
                                               std::lround(box.height))
      ->id = face.id;
}

class FacesElement final : public NetworkElement {
 public:
  explicit FacesElement(GstElement* element)
      : NetworkElement(
            element, "Lower detect-size, or raise detect-interval and region-lead-time together.") {
  }

 private:
  std::unique_ptr<Analyser> makeAnalyser() override {
    std::unique_ptr network = load(vision::Model::Faces, state_.properties().text(kModel));
    return network ? std::make_unique<FaceAnalyser>(element_, std::move(network)) : nullptr;
  }

  Time ownLatency() const override {
    return timeOf(state_.options().lead) + queue_.period() + kDetectionTime;
  }

  void apply(Slot& slot, const Result& result, Options& options) override {
    kept_.place(options.keepRegions, slot.info.width, slot.info.height);
    vision::Faces hidden;
    for (const vision::Face& face : result.faces) {
      addFaceMeta(slot, face);
      if (!kept_.contain({face.centreX(), face.centreY()})) hidden.push_back(face);
    }
    slot.inputs.ownBoxes = {vision::boxesOf(hidden), !result.faces.empty()};
    options.settings = coverSettingsOf(options);
  }

  PlacedZones kept_;
};

}  // namespace

GType xbinomialFacesType() {
  static const QueuedElement::Description kDescription = {
      .typeName = "GstXBinomialFaces",
      .title = "Face hider",
      .purpose = "Finds faces, and blurs, pixelates or paints over them",
      .specs = faceSpecs,
      .make = [](GstElement* element) -> QueuedElement* { return new FacesElement(element); }};
  static const GType kType = QueuedElement::registerType(kDescription);
  return kType;
}

}  // namespace xbin::gst
