/**
 * SECTION:element-xbinomialbackground
 *
 * Finds the people with small networks, and blurs or paints over all else.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 v4l2src ! xbinomialbackground ! videoconvert ! autovideosink
 * ]|
 */
#include "vision/people/background.hpp"
#include "networks/network_element.hpp"
#include "properties/network_settings.hpp"
#include "vision/people/person_masker.hpp"

namespace xbin::gst {
namespace {

class PersonAnalyser final : public Analyser {
 public:
  PersonAnalyser(std::unique_ptr<vision::Network> person, std::unique_ptr<vision::Network> faces)
      : person_(std::move(person)), faces_(std::move(faces)), masker_(*person_, *faces_) {}

  void add(const vision::View& view, double seconds, const Options& options, Pace pace) override {
    vision::PersonOptions masking = personOptionsOf(options);
    masking.hurried = pace.hurried;
    mask_ = masker_.mask(view, seconds, masking);
  }
  std::optional<Result> take(bool /*now*/) override { return Result{.people = std::move(mask_)}; }
  void finish() override { masker_.reset(); }
  void reset() override { masker_.reset(); }

 private:
  std::unique_ptr<vision::Network> person_;
  std::unique_ptr<vision::Network> faces_;
  vision::PersonMasker masker_;
  vision::PersonMask mask_;
};

class BackgroundElement final : public NetworkElement {
 public:
  explicit BackgroundElement(GstElement* element)
      : NetworkElement(
            element, "Lower the frame rate before this element, or give it more processor time.") {}

 private:
  std::unique_ptr<Analyser> makeAnalyser() override {
    std::unique_ptr person = load(vision::Model::Person, state_.properties().text(kModel));
    if (!person) return nullptr;
    std::unique_ptr faces = load(vision::Model::Faces, faceModelOfBackground(state_.properties()));
    return faces ? std::make_unique<PersonAnalyser>(std::move(person), std::move(faces)) : nullptr;
  }

  Time ownLatency() const override {
    return std::min<Time>(2 * (queue_.period() - 1), 200 * GST_MSECOND);
  }

  void apply(Slot& slot, const Result& result, Options& options) override {
    options.settings =
        vision::backgroundSettings(describe(slot.info), backgroundOptionsOf(options));
    slot.inputs.ownMask = {result.people.frame(), vision::kBackgroundInterpretation};
  }
};

}  // namespace

GType xbinomialBackgroundType() {
  static const QueuedElement::Description kDescription = {
      .typeName = "GstXBinomialBackground",
      .title = "Background blur",
      .purpose = "Finds the people, and blurs or paints over all else",
      .specs = backgroundSpecs,
      .make = [](GstElement* element) -> QueuedElement* { return new BackgroundElement(element); }};
  static const GType kType = QueuedElement::registerType(kDescription);
  return kType;
}

}  // namespace xbin::gst
