// Walks upstream from a pad, in search of a scaler that changes the aspect ratio by adding borders.
#include "boxes/scaler_borders.hpp"

#include <cmath>
#include <memory>
#include <string_view>

#include "common/formats.hpp"
#include "common/letterbox.hpp"
#include "common/owned.hpp"

namespace xbin::gst {
namespace {

/// The walk is limited, since a pipeline may have a loop.
constexpr int kMostElements = 200;

std::optional<double> aspectRatioAt(GstPad* pad) {
  const Owned<GstCaps> caps(pad != nullptr ? gst_pad_get_current_caps(pad) : nullptr);
  const std::optional info = caps ? acceptedInfo(caps.get()) : std::nullopt;
  return info ? std::optional(aspectRatioOf(*info)) : std::nullopt;
}

bool addsBorders(GObject* element) {
  gboolean adds = FALSE;
  const GParamSpec* spec = g_object_class_find_property(G_OBJECT_GET_CLASS(element), "add-borders");
  if (spec != nullptr && spec->value_type == G_TYPE_BOOLEAN)
    g_object_get(element, "add-borders", &adds, nullptr);
  return adds != FALSE;
}

/// Bins, queues, tees, converters, scalers and videorate make no boxes. GStreamer 1.26 no longer
/// counts videoscale among the converters.
bool mayDetect(GstElement* element) {
  if (GST_IS_BIN(element)) return false;
  const char* kinds = gst_element_get_metadata(element, GST_ELEMENT_METADATA_KLASS);
  const std::string_view kind = kinds != nullptr ? kinds : "";
  return !kind.starts_with("Generic") && !kind.starts_with("Filter/Converter") &&
         !kind.ends_with("/Scaler") && !g_str_equal(G_OBJECT_TYPE_NAME(element), "GstVideoRate");
}

}  // namespace

std::optional<double> aspectRatioBetweenBorders(GstPad* sink) {
  Owned<GstPad> pad(GST_PAD(gst_object_ref(sink)));
  for (int i = 0; pad && i < kMostElements; ++i) {
    const Owned<GstPad> source(gst_pad_get_peer(pad.get()));
    if (!source) return {};
    pad.reset(gst_pad_get_single_internal_link(source.get()));
    const std::unique_ptr<GstElement, decltype(&gst_object_unref)> element(
        gst_pad_get_parent_element(source.get()), gst_object_unref);
    if (!element) continue;
    if (mayDetect(element.get())) return {};
    if (!addsBorders(G_OBJECT(element.get()))) continue;
    const std::optional before = aspectRatioAt(pad.get());
    const std::optional after = aspectRatioAt(source.get());
    if (before && after && std::abs(*before / *after - 1) > 1e-3) return before;
  }
  return {};
}

}  // namespace xbin::gst
