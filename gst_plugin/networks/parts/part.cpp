#include "networks/parts/part.hpp"

namespace xbin::gst {
namespace {

GType partType() {
  static const GType kType =
      g_type_register_static_simple(GST_TYPE_ELEMENT, "GstXBinomialPart", sizeof(GstElementClass),
                                    nullptr, sizeof(GstElement), nullptr, GTypeFlags{});
  return kType;
}

Part& partOf(GstPad* pad) { return *static_cast<Part*>(gst_pad_get_element_private(pad)); }

}  // namespace

Part::Part(GstElement* bin, const char* name)
    : bin_(bin),
      element_(GST_ELEMENT(g_object_new(partType(), "name", name, nullptr))),
      sink_(gst_pad_new("sink", GST_PAD_SINK)) {
  gst_pad_set_element_private(sink_, this);
  gst_pad_set_chain_function(sink_, [](GstPad* pad, GstObject*, GstBuffer* buffer) {
    Part& part = partOf(pad);
    GstFlowReturn flow = GST_FLOW_ERROR;
    attempt(part.bin_, [&] { flow = part.take(Owned<GstBuffer>(buffer)); });
    return flow;
  });
  gst_pad_set_event_function(sink_, [](GstPad* pad, GstObject*, GstEvent* event) -> gboolean {
    Part& part = partOf(pad);
    bool taken = false;
    attempt(part.bin_, [&] { taken = part.take(Owned<GstEvent>(event)); });
    return taken;
  });
  gst_pad_set_query_function(sink_, [](GstPad* pad, GstObject*, GstQuery* query) -> gboolean {
    return partOf(pad).answer(query);
  });
  gst_element_add_pad(element_, sink_);
  gst_bin_add(GST_BIN(bin), element_);
}

GstPad* Part::addSource(const char* name) const {
  GstPad* pad = gst_pad_new(name, GST_PAD_SRC);
  gst_element_add_pad(element_, pad);
  return pad;
}

}  // namespace xbin::gst
