// The entry point of the plugin that holds xbinomialfaces and xbinomialbackground.
#include "networks/network_element.hpp"

GST_DEBUG_CATEGORY(xbinomial_debug);

namespace {

gboolean initPlugin(GstPlugin* plugin) {
  GST_DEBUG_CATEGORY_INIT(xbinomial_debug, "xbinomial", 0, "Gaussian blur, sharpening and edges");
  return gst_element_register(plugin, "xbinomialfaces", GST_RANK_NONE,
                              xbin::gst::xbinomialFacesType()) &&
         gst_element_register(plugin, "xbinomialbackground", GST_RANK_NONE,
                              xbin::gst::xbinomialBackgroundType());
}

}  // namespace

#define PACKAGE "xbinomial"
GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, xbinomialnetworks,
                  "Hides faces and blurs backgrounds", initPlugin, XBINOMIAL_VERSION, "MIT/X11",
                  PACKAGE, "Unknown package origin")
