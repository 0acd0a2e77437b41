// These tests check which rotation is read from the tags of a stream.
#include <gtest/gtest.h>

#include "networks/rotation_tags.hpp"

namespace xbin::test {
namespace {

void tell(gst::RotationTags& tags, GstTagScope scope, const char* name, const char* value) {
  GstTagList* list = gst_tag_list_new(name, value, nullptr);
  gst_tag_list_set_scope(list, scope);
  GstEvent* event = gst_event_new_tag(list);
  tags.onTagEvent(event);
  gst_event_unref(event);
}

TEST(RotationTags, TheStreamsOwnCountsBeforeTheGlobalOne) {
  constexpr vision::Orientation kClockwise = {true, true, false};
  gst::RotationTags tags;
  tell(tags, GST_TAG_SCOPE_GLOBAL, GST_TAG_IMAGE_ORIENTATION, "rotate-180");
  EXPECT_EQ(tags.orientation(), (vision::Orientation{false, true, true}));
  tell(tags, GST_TAG_SCOPE_STREAM, GST_TAG_IMAGE_ORIENTATION, "rotate-90");
  tell(tags, GST_TAG_SCOPE_GLOBAL, GST_TAG_IMAGE_ORIENTATION, "rotate-0");
  tell(tags, GST_TAG_SCOPE_STREAM, GST_TAG_TITLE, "It says nothing of a rotation");
  EXPECT_EQ(tags.orientation(), kClockwise);
  tell(tags, GST_TAG_SCOPE_STREAM, GST_TAG_IMAGE_ORIENTATION, "rotate-0");
  EXPECT_EQ(tags.orientation(), vision::Orientation());
}

}  // namespace
}  // namespace xbin::test
