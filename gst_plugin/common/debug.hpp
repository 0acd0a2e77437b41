// The GST_DEBUG category that all elements log under. Each plugin defines and initialises it.
#pragma once

#include <gst/gst.h>

GST_DEBUG_CATEGORY_EXTERN(xbinomial_debug);
#define GST_CAT_DEFAULT xbinomial_debug
