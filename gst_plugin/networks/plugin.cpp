// What GStreamer loads for the elements that need OpenCV.
#include "networks/elements/bin_type.hpp"

namespace {

gboolean initPlugin(GstPlugin* plugin) {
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
