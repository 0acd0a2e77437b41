// These tests run both elements while an application seeks, changes states and sets properties at
// random.
#include "networks/elements.hpp"
#include "support/reference.hpp"

namespace xbin::test {
namespace {

void stress(const Film& film, int steps, bool seeks) {
  Random random(1);
  for (int step = 0; step < steps; ++step) {
    const GstState state = random.pick({GST_STATE_PLAYING, GST_STATE_PLAYING, GST_STATE_PLAYING,
                                        GST_STATE_PAUSED, GST_STATE_PAUSED, GST_STATE_READY});
    ASSERT_NE(gst_element_set_state(film.top(), state), GST_STATE_CHANGE_FAILURE) << step;
    if (seeks && state != GST_STATE_READY && random.oneIn(2)) {
      ASSERT_EQ(gst_element_get_state(film.top(), nullptr, nullptr, 60 * GST_SECOND),
                GST_STATE_CHANGE_SUCCESS)
          << step;
      for (int again = random.between(1, 3); again > 0; --again) {
        ASSERT_TRUE(gst_element_seek_simple(film.top(), GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH,
                                            random.between(0, 90) * GST_SECOND / 30));
      }
    }
    g_object_set(film.element("x"), "n-threads", random.between(1, 2), nullptr);
    g_usleep(random.between(0, 40000));
    ASSERT_EQ(takeText(gst_bus_pop_filtered(GST_ELEMENT_BUS(film.top()), GST_MESSAGE_ERROR)), "");
  }
  // Whatever went before, frames still flow.
  const std::size_t before = film.shots().size();
  film.play();
  for (int i = 0; i < 6000 && film.shots().size() < before + 3; ++i) g_usleep(10000);
  EXPECT_GE(film.shots().size(), before + 3);
  gst_element_set_state(film.top(), GST_STATE_NULL);
}

TEST(Threads, FacesStayHiddenThroughSeeksAndChangesOfState) {
  const auto paint = [](cv::Mat& frame, int number) {
    paintFace(frame, 16 + 64 * (number / 10 % 4), 16);
  };
  for (const bool live : {false, true}) {
    const Film film(faces(), {.frames = -1, .paint = paint, .size = {320, 64}, .live = live});
    stress(film, 40, !live);
    const std::vector shots = film.shots();
    EXPECT_TRUE(hidesJustFaces(shots, shots.size(), live ? 1 : 0.8));
  }
}

TEST(Threads, BackgroundsKeepTheirOwnMasksThroughSeeksAndChangesOfState) {
  const Film film(background(), {.frames = -1, .paint = paintWavingPerson});
  stress(film, 30, true);
  for (const Film::Shot& shot : film.shots())
    ASSERT_TRUE(hasOwnMask(shot, gst_util_uint64_scale_round(shot.time, 30, GST_SECOND)));
}

}  // namespace
}  // namespace xbin::test
