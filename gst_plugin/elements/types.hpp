// The plugin's two elements.
#pragma once

#include <glib-object.h>

namespace xbin::gst {

GType xbinomialType();
GType xbinomialMaskType();

}  // namespace xbin::gst
