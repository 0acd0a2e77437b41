// Loads our plugins before any test. GStreamer's scanner, which is another program, cannot load one
// that is built with a sanitizer.
#include <gst/gst.h>
#include <gtest/gtest.h>

namespace xbin::test {
namespace {

class LoadedPlugin final : public testing::Environment {
  void SetUp() override {
    gst_init(nullptr, nullptr);
    for (const char* file : {XBINOMIAL_PLUGIN_FILES}) {
      GError* failure = nullptr;
      GstPlugin* plugin = gst_plugin_load_file(file, &failure);
      ASSERT_NE(plugin, nullptr) << failure->message;
      gst_object_unref(plugin);
    }
  }
};

const testing::Environment* const kLoaded = testing::AddGlobalTestEnvironment(new LoadedPlugin);

}  // namespace
}  // namespace xbin::test
