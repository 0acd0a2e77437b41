// The table of all properties. gst-inspect-1.0 and the command's help print its descriptions.
#include "properties/specs.hpp"

#include "properties/spec_makers.hpp"
#include "video/settings.hpp"

namespace xbin::properties {
Specs allSpecs() {
  Specs specs(kIdCount);
  specs[kMode] =
      choice("mode", "Mode", "What to do to the picture", "GstXBinomialMode", video::Mode::Blur,
             {{"blur", "Gaussian blur"},
              {"sharpen", "Unsharp masking"},
              {"edge", "The strength of edges, as a grey picture"},
              {"fill", "Paint with fill-color, so that nothing remains"},
              {"pixelate", "Squares of one colour, whose side is sigma"}});
  specs[kSigma] = real("sigma", "Sigma",
                       "The Gaussian's standard deviation, in luma pixels (negative: enough to "
                       "hide what is selected; 2 for a blur with no selection)",
                       -1, kMaxSigma, -1);
  specs[kSigmaY] =
      real("sigma-y", "Sigma Y",
           "The standard deviation at right angles to the axis of sigma (negative: the same)", -1,
           kMaxSigma, -1);
  specs[kAngle] = real("angle", "Angle", "Rotates the axis of sigma counter-clockwise, in degrees",
                       -180, 180, 0);
  specs[kMethod] =
      choice("method", "Method", "How the Gaussian is computed", "GstXBinomialMethod", Method::Auto,
             {{"auto", "The fastest way to stay within one 8-bit level"},
              {"binomial", "The extended binomial filter, by running sums"},
              {"direct", "Plain convolution"},
              {"downsample", "Decimate, blur, interpolate"},
              {"recursive", "Young and van Vliet's filter"}});
  specs[kDegree] =
      g_param_spec_int("degree", "Degree", "How many box filters the binomial method convolves", 1,
                       kMaxDegree, 3, kControllable);
  specs[kBorder] = choice("border", "Border", "What lies outside the frame", "GstXBinomialBorder",
                          Border::Normalize,
                          {{"constant", "Black, and transparent where there is alpha"},
                           {"replicate", "The nearest pixel"},
                           {"reflect", "A mirror image, with the last pixel twice"},
                           {"reflect101", "A mirror image, with the last pixel once"},
                           {"wrap", "The opposite side of the frame"},
                           {"normalize", "Nothing: only pixels inside count"}});
  specs[kAmount] =
      real("amount", "Amount", "How much detail sharpening adds (in YUV, to luma only)", 0, 20, 1);
  specs[kThreshold] = real("threshold", "Threshold",
                           "Sharpening leaves out this much contrast, in 8-bit levels", 0, 255, 0);
  specs[kDenoise] =
      real("denoise", "Denoise",
           "How much of the blur sharpening starts from, to smooth faint noise", 0, 1, 0);
  specs[kOvershoot] =
      real("overshoot", "Overshoot",
           "How far sharpening may leave the range of a pixel's neighbours, in 8-bit levels "
           "(negative: no limit)",
           -1, 255, -1);
  specs[kGain] =
      real("gain", "Gain", "Multiplies the strength of edges, also for edge-mask", 0, 100, 1);
  specs[kEdgeSource] =
      choice("edge-source", "Edge source", "What edges are found in", "GstXBinomialEdgeSource",
             EdgeMode::Color, {{"color", "Red, green and blue"}, {"luma", "Brightness alone"}});
  specs[kEdgeMask] =
      choice("edge-mask", "Edge mask", "Limits blur and sharpening by the picture's edges",
             "GstXBinomialEdgeMask", video::EdgeMask::Off,
             {{"off", "Filter everything"},
              {"protect", "Leave edges alone"},
              {"only", "Filter only edges"}});
  specs[kAlphaMode] = choice("alpha-mode", "Alpha mode", "How formats with alpha are filtered",
                             "GstXBinomialAlphaMode", video::AlphaMode::Straight,
                             {{"straight", "Alpha weights the colours, and is filtered"},
                              {"premultiplied", "Colours and alpha are filtered alike"},
                              {"keep", "Colours are filtered, and alpha is left alone"}});
  specs[kRegions] = g_param_spec_string(
      "regions", "Regions",
      "Filter only these shapes, as \"x,y,w,h;polygon(x y, x y, x y)\" in pixels or % "
      "(a malformed value stops the stream)",
      nullptr, kLive);
  specs[kRoiTypes] = g_param_spec_string(
      "roi-types", "ROI types",
      "Filter only the regions of interest of these types, as \"face,plate\", or \"*\" for all",
      nullptr, kLive);
  specs[kRegionShape] =
      choice("region-shape", "Region shape", "The shape that a box selects",
             "GstXBinomialRegionShape", video::Shape::Rectangle,
             {{"rectangle", "The whole box"}, {"ellipse", "The ellipse inside the box"}});
  specs[kRegionMargin] = real("region-margin", "Region margin",
                              "Grows each side of a box by this fraction of the box", 0, 2, 0);
  specs[kRegionFeather] = real("region-feather", "Region feather",
                               "Pixels of soft edge, outside the shape", 0, 1000, 0);
  specs[kRegionSigma] = real("region-sigma", "Region sigma",
                             "A box's sigma is at least this fraction of its longer side (0: a "
                             "fifth, unless sigma is set)",
                             0, 1, 0);
  specs[kRegionHold] = g_param_spec_int(
      "region-hold", "Region hold", "Frames for which a detected box stays after it was last seen",
      0, 1000, 0, kControllable);
  specs[kRegionInvert] = g_param_spec_boolean(
      "region-invert", "Region invert", "Filter everything except the boxes", FALSE, kControllable);
  specs[kThreads] =
      g_param_spec_uint("n-threads", "Threads", "The most threads to use (0: one for each core)", 0,
                        G_MAXINT, 1, kControllable);
  specs[kOnNoDetection] =
      choice("on-no-detection", "On no detection",
             "What happens to a frame that no detected or held box touches",
             "GstXBinomialOnNoDetection", NoDetection::Auto,
             {{"pass", "Filter only the fixed regions"},
              {"filter", "Filter the whole frame, as one box"},
              {"auto", "In the modes that hide, filter until a box has come, and then pass"}});
  specs[kRegionHoldTime] =
      real("region-hold-time", "Region hold time",
           "Seconds for which a detected box stays after it was last seen", 0, 60, 0);
  specs[kFillColor] =
      g_param_spec_uint("fill-color", "Fill color", "What mode=fill paints, as 0xAARRGGBB", 0,
                        G_MAXUINT, 0xFF000000, kControllable);
  specs[kMaskSource] =
      choice("mask-source", "Mask source", "What of the mask is read", "GstXBinomialMaskSource",
             kAutoMaskSource,
             {{"luma", "Its brightness: white is filtered"},
              {"alpha", "Its alpha: opaque is filtered"},
              {"auto", "Its alpha if that has a shape, and else its paint, of any full colour"}});
  specs[kMaskTimeout] = real("mask-timeout", "Mask timeout",
                             "Seconds after its end at which a mask is no longer valid (0: "
                             "automatic, so only the last mask of a steady stream expires)",
                             0, 3600, 0);
  specs[kRegionLeadTime] = g_param_spec_double(
      "region-lead-time", "Region lead time",
      "Seconds for which a detected box also covers the frames before it (adds latency)", 0, 10, 0,
      kLive);
  specs[kMaskBlack] =
      real("mask-black", "Mask black", "A mask's values up to this count as black", 0, 1, 0);
  specs[kMaskWhite] =
      real("mask-white", "Mask white", "A mask's values from this on count as white", 0, 1, 1);
  specs[kMaskSmoothing] =
      real("mask-smoothing", "Mask smoothing",
           "Seconds over which the mask is averaged where the picture stands still", 0, 10, 0);
  specs[kMaskFit] =
      choice("mask-fit", "Mask fit", "How a mask of another aspect ratio lies on the frame",
             "GstXBinomialMaskFit", MaskFit::Auto,
             {{"auto", "Stretched, and also as a letterbox if it may have borders"},
              {"stretch", "Stretched"},
              {"letterbox", "It shows the frame centred between borders"}});
  specs[kMaskEffect] = choice(
      "mask-effect", "Mask effect", "What grey in the mask does to a blur",
      "GstXBinomialMaskEffect", video::MaskEffect::Blend,
      {{"blend", "It mixes the blur with the original"}, {"sigma", "It makes sigma smaller"}});
  specs[kQos] =
      g_param_spec_boolean("qos", "QoS", "Drop frames that would be shown too late", TRUE, kLive);
  specs[kLatency] = g_param_spec_uint64(
      "latency", "Latency", "Nanoseconds for which a live frame waits longer for its mask", 0,
      guint64{24} * 3600 * 1'000'000'000, 0, kLive);

  constexpr auto kReadAtStart =
      static_cast<GParamFlags>(G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | kMutableReadyFlag);
  specs[kModel] = g_param_spec_string("model", "Model",
                                      "The network's ONNX file (unset: look in $XBINOMIAL_MODELS, "
                                      "then in xbinomial/models of the data folders)",
                                      nullptr, kReadAtStart);
  specs[kFaceModel] = g_param_spec_string(
      "face-model", "Face model",
      "The ONNX file of the network that tells people from things by their faces (unset: look "
      "beside model, then where that is looked for)",
      nullptr, kReadAtStart);
  specs[kFaceThreshold] =
      real("threshold", "Threshold",
           "How sure the network must be of a new face (lower finds more)", 0.05, 1, 1);
  specs[kDetectInterval] =
      real("detect-interval", "Detect interval",
           "The most seconds from one detection to the next (0: detect on every frame)", 0, 10, 0);
  specs[kDetectSize] = g_param_spec_int(
      "detect-size", "Detect size",
      "The longer side of the frame as the network sees it (0: find faces from 16 pixels wide)", 0,
      4096, 0, kLive);
  specs[kKeepRegions] = g_param_spec_string(
      "keep-regions", "Keep regions",
      "A face whose centre lies in these shapes stays sharp; they are written as in regions",
      nullptr, kLive);
  return specs;
}

Specs plainSpecs() {
  Specs specs = allSpecs();
  keepOnly(specs, [](guint id) { return id < kMaskSource; });
  return specs;
}

Specs maskSpecs() {
  Specs specs = allSpecs();
  keepOnly(specs, [](guint id) { return id < kModel; });
  return specs;
}

}  // namespace xbin::properties
