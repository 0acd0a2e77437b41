// Converts both kinds of meta to boxes. Analytics metas need a build with XBINOMIAL_ANALYTICS.
#include "boxes/box_metas.hpp"

#include <gst/video/video.h>

#include <cmath>

#ifdef XBINOMIAL_ANALYTICS
#include <gst/analytics/analytics.h>
#endif

namespace xbin::gst {
namespace {

template <class Meta, class Visit>
void forEachMeta(GstBuffer* buffer, GType api, const Visit& visit) {
  gpointer state = nullptr;
  while (GstMeta* meta = gst_buffer_iterate_meta_filtered(buffer, &state, api))
    visit(reinterpret_cast<Meta*>(meta));
}

NamedBox boxOf(GstVideoRegionOfInterestMeta* meta) {
  // The ONNX object detector keeps its label here.
  const GstStructure* extra = gst_video_region_of_interest_meta_get_param(meta, "extra-data");
  // The meta's corner is unsigned, so one that is left of or above the frame has wrapped.
  return {{static_cast<double>(static_cast<gint>(meta->x)),
           static_cast<double>(static_cast<gint>(meta->y)), static_cast<double>(meta->w),
           static_cast<double>(meta->h)},
          g_quark_to_string(meta->roi_type),
          extra == nullptr ? nullptr : gst_structure_get_string(extra, "label")};
}

#ifdef XBINOMIAL_ANALYTICS

/// A box that is rotated about its centre becomes its upright bounding box.
NamedBox boxOf(GstAnalyticsODMtd& object) {
  gint x = 0;
  gint y = 0;
  gint width = 0;
  gint height = 0;
  gfloat rotation = 0;
  gfloat confidence = 0;
#if GST_CHECK_VERSION(1, 26, 0)
  gst_analytics_od_mtd_get_oriented_location(&object, &x, &y, &width, &height, &rotation,
                                             &confidence);
#else
  gst_analytics_od_mtd_get_location(&object, &x, &y, &width, &height, &confidence);
#endif
  const double angle = std::isfinite(rotation) ? rotation : 0;
  const double across = std::abs(width * std::cos(angle)) + std::abs(height * std::sin(angle));
  const double down = std::abs(width * std::sin(angle)) + std::abs(height * std::cos(angle));
  NamedBox named = {{x + (width - across) / 2, y + (height - down) / 2, across, down},
                    g_quark_to_string(gst_analytics_od_mtd_get_obj_type(&object)),
                    nullptr};
  named.box.keepsCorners = angle != 0;

  GstAnalyticsClsMtd classes;
  if (gst_analytics_relation_meta_get_direct_related(
          object.meta, object.id, GST_ANALYTICS_REL_TYPE_RELATE_TO,
          gst_analytics_cls_mtd_get_mtd_type(), nullptr, &classes) &&
      gst_analytics_cls_mtd_get_length(&classes) > 0) {
    named.label = g_quark_to_string(gst_analytics_cls_mtd_get_quark(&classes, 0));
  }
  return named;
}

#endif

}  // namespace

std::vector<NamedBox> boxesOn(GstBuffer* buffer) {
  std::vector<NamedBox> boxes;
  forEachMeta<GstVideoRegionOfInterestMeta>(buffer, GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE,
                                            [&](auto* meta) { boxes.push_back(boxOf(meta)); });
#ifdef XBINOMIAL_ANALYTICS
  forEachMeta<GstAnalyticsRelationMeta>(
      buffer, GST_ANALYTICS_RELATION_META_API_TYPE, [&](auto* meta) {
        gpointer state = nullptr;
        GstAnalyticsODMtd object;
        while (gst_analytics_relation_meta_iterate(meta, &state,
                                                   gst_analytics_od_mtd_get_mtd_type(), &object))
          boxes.push_back(boxOf(object));
      });
#endif
  return boxes;
}

bool hasUnreadableBoxes([[maybe_unused]] GstBuffer* buffer) {
#ifdef XBINOMIAL_ANALYTICS
  return false;
#else
  const GType api = g_type_from_name("GstAnalyticsRelationMetaAPI");
  return api != 0 && gst_buffer_get_meta(buffer, api) != nullptr;
#endif
}

}  // namespace xbin::gst
