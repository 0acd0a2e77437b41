// These tests check what the elements do with a model that cannot be used.
#include <filesystem>

#include "networks/elements.hpp"

namespace xbin::test {
namespace {

/// Succeeds if no frame comes out, and there is an error that has these words and says what to do.
testing::AssertionResult failsClosed(const std::string& element, const std::string& words) {
  Film film(element, {.frames = 3});
  const std::string error = film.finish();
  if (!film.shots().empty()) return testing::AssertionFailure() << "a frame has passed";
  if (error.find("xbinomial-fetch-models") == std::string::npos)
    return testing::AssertionFailure() << "no advice in: " << error;
  return isOneWith({error}, words);
}

TEST(Models, ThatAreMissingOrDamagedAreAnError) {
  const ModelFile damaged(tinyFaceModel().substr(0, 100));
  for (const std::string& element :
       {faces("model="), background("model="), background("face-model=")}) {
    EXPECT_TRUE(failsClosed(element + damaged.path() + ".none", "No such file"));
    EXPECT_TRUE(failsClosed(element + damaged.path(), "cut short"));
  }
}

TEST(Models, OfAnotherKindAreAnError) {
  EXPECT_TRUE(failsClosed(faces("model=" + ModelFile(tinyPersonModel()).path()), "not YuNet"));
  EXPECT_TRUE(failsClosed(background("model=" + tinyFacePath()), "not a segmenter"));
}

TEST(Models, ForFacesAreLookedForBesideTheSegmenter) {
  const ModelFile person(tinyPersonModel());
  const std::string beside =
      std::filesystem::path(person.path()).replace_filename("yunet_n_640_640.onnx");
  std::filesystem::copy_file(tinyFacePath(), beside);
  EXPECT_TRUE(failsClosed("xbinomialbackground model=" + person.path(), beside));
  std::filesystem::remove(beside);
}

TEST(Models, CanBeMendedAfterAFailedStart) {
  Film film(faces("model=" + tinyFacePath() + ".none"), {2, paintOneFace});
  EXPECT_NE(film.finish(), "");
  gst_element_set_state(film.top(), GST_STATE_NULL);
  g_object_set(film.element("x"), "model", tinyFacePath().c_str(), nullptr);
  EXPECT_TRUE(hidesJustFaces(film.shoot(), 2));
}

TEST(Worker, StopsTheStreamAtAFrameThatItCannotRead) {
  for (const std::string& element : {faces(), background()}) {
    Film film(element, {.frames = -1, .paint = paintOneFace});
    film.edit("x", "sink", [](GstBuffer* buffer) {
      if (buffer->offset == 3) gst_buffer_set_size(buffer, 100);
    });
    EXPECT_TRUE(isOneWith({film.finish()}, "does not fit into the buffer"));
    EXPECT_LE(film.shots().size(), 3U);
  }
}

}  // namespace
}  // namespace xbin::test
