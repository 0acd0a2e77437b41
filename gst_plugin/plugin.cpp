// The entry point of the plugin that holds xbinomial and xbinomialmask.
#include <gst/gst.h>

#include "mask/element.hpp"
#include "plain/element.hpp"

GST_DEBUG_CATEGORY(xbinomial_debug);

namespace {

gboolean initPlugin(GstPlugin* plugin) {
  GST_DEBUG_CATEGORY_INIT(xbinomial_debug, "xbinomial", 0, "Gaussian blur, sharpening and edges");
  return gst_element_register(plugin, "xbinomial", GST_RANK_NONE, xbin::gst::xbinomialType()) &&
         gst_element_register(plugin, "xbinomialmask", GST_RANK_NONE,
                              xbin::gst::xbinomialMaskType());
}

}  // namespace

#define PACKAGE "xbinomial"
GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, xbinomial,
                  "Gaussian blur, sharpening and edge detection", initPlugin, XBINOMIAL_VERSION,
                  "MIT/X11", PACKAGE, "Unknown package origin")
