// How xbinomialfaces tells its xbinomialmask of a cut, which neither the hold nor the lead crosses.
#pragma once

#include <gst/gst.h>

#include <array>

namespace xbin::gst {

inline constexpr const char* kCutMeta = "GstXBinomialCutMeta";

/// The mask must be writable.
inline void markAsFirstAfterCut(GstBuffer* mask) {
  static std::array<const gchar*, 1> noTags = {};
  [[maybe_unused]] static const GstMetaInfo* const kRegistered =
      gst_meta_register_custom(kCutMeta, noTags.data(), nullptr, nullptr, nullptr);
  gst_buffer_add_custom_meta(mask, kCutMeta);
}

inline bool isFirstAfterCut(GstBuffer* mask) {
  return gst_buffer_get_custom_meta(mask, kCutMeta) != nullptr;
}

}  // namespace xbin::gst
