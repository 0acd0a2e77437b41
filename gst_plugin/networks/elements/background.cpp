/**
 * SECTION:element-xbinomialbackground
 *
 * Finds the person with a small network, and blurs all else.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 v4l2src ! xbinomialbackground ! videoconvert ! autovideosink
 * ]|
 */
#include <xbinomial/params.hpp>

#include "networks/elements/bin_type.hpp"
#include "networks/maskers/person_masker.hpp"

namespace xbin::gst {
namespace {

/// Of the frame's longer side.
constexpr double kUsualSigma = 1.0 / 40;

class BackgroundBin final : public Bin {
 public:
  explicit BackgroundBin(GstElement* element)
      : Bin(element, std::make_unique<PersonMasker>(),
            "Lower the frame rate before this element, or give it more processor time.") {
    setFilter("region-invert", TRUE);
    // A network that misses a frame or two now and then should not make the person flash.
    setFilter("mask-timeout", 0.11);
  }

 private:
  void apply(const char* name, const GValue* value) override {
    if (!g_str_equal(name, "sigma")) return Bin::apply(name, value);
    const std::lock_guard lock(mutex_);
    sigma_ = g_value_get_double(value);
    applySigma();
  }

  void seeFormat(const GstVideoInfo& info) override {
    const std::lock_guard lock(mutex_);
    longerSide_ = std::max(info.width, info.height);
    applySigma();
  }

  void applySigma() const {
    setFilter("sigma", sigma_ >= 0 ? sigma_ : std::min(kUsualSigma * longerSide_, kMaxSigma));
  }

  Patience patienceAt(Time period) const override {
    return {.forMasks = std::min<Time>(2 * (period - 1), 200 * GST_MSECOND), .inQueue = period};
  }

  std::mutex mutex_;
  double sigma_ = -1;
  int longerSide_ = 0;
};

std::vector<GParamSpec*> backgroundSpecs() {
  return {g_param_spec_double(
              "sigma", "Sigma",
              "The Gaussian's standard deviation, in pixels (negative: a fortieth of the "
              "frame's longer side)",
              -1, kMaxSigma, -1, kAnyTime),
          // Text near a person shows through if the network's doubts count at all.
          borrowedSpec(kMaskBlack, 0.75), borrowedSpec(kMaskWhite, 0.98),
          borrowedSpec(kMaskSmoothing, 0.25)};
}

}  // namespace

GType xbinomialBackgroundType() {
  static const BinKind kKind = {
      "GstXBinomialBackground", "Background blur", "Finds the person, and blurs all else",
      backgroundSpecs, [](GstElement* element) -> Bin* { return new BackgroundBin(element); }};
  static const GType kType = registerBin(kKind);
  return kType;
}

}  // namespace xbin::gst
