// xbinomialmask, which filters each frame under a mask from a second pad.
#pragma once

#include <glib-object.h>

namespace xbin::gst {

GType xbinomialMaskType();

}  // namespace xbin::gst
