// Brings in the properties that the plugin shares with the command, and puts them on a class.
#pragma once

#include <gst/gst.h>

#include "properties/properties.hpp"
#include "properties/typed_text.hpp"

namespace xbin::gst {

using namespace xbin::properties;

static_assert(kControllableFlag == GST_PARAM_CONTROLLABLE &&
              kMutableReadyFlag == GST_PARAM_MUTABLE_READY &&
              kMutablePlayingFlag == GST_PARAM_MUTABLE_PLAYING);

/// Installs the specs on a class, and adds `stats`, which every element has.
inline void install(GObjectClass* type, Specs specs) {
  specs[kStats] = g_param_spec_boxed(
      "stats", "Statistics",
      "How many frames went out since the element started, and what they lacked",
      GST_TYPE_STRUCTURE, static_cast<GParamFlags>(G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
  for (guint id = 1; id < specs.size(); ++id) {
    if (specs[id] != nullptr) g_object_class_install_property(type, id, specs[id]);
  }
}

/// Returns the specs that install() has put on a class. The class keeps the references.
inline Specs installedOn(GObjectClass* type) {
  Specs specs(kIdCount);
  guint count = 0;
  GParamSpec** all = g_object_class_list_properties(type, &count);
  for (guint i = 0; i < count; ++i) {
    if (all[i]->owner_type == G_OBJECT_CLASS_TYPE(type)) specs[all[i]->param_id] = all[i];
  }
  g_free(all);
  return specs;
}

}  // namespace xbin::gst
