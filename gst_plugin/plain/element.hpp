// xbinomial, which filters each frame as it comes.
#pragma once

#include <glib-object.h>

namespace xbin::gst {

GType xbinomialType();

}  // namespace xbin::gst
