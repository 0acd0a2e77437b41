// What is selected is hidden, with no further property set.
#include "gst/mask_weights.hpp"
#include "gst/secret.hpp"

namespace xbin::test {
namespace {

class Hiding : public testing::Test, protected Secret {
 protected:
  void expectSame(const std::string& properties, const std::string& spelledOut) const {
    EXPECT_EQ(
        largestDifference(filtered(video(), properties, in_), filtered(video(), spelledOut, in_)),
        0)
        << properties;
  }
  /// Returns a letter for each frame: b if it is bare, c if it is covered.
  static std::string lettersOf(Element& element, std::initializer_list<GstBuffer*> frames) {
    std::string letters;
    for (GstBuffer* frame : frames)
      letters += shows(element.push(BufferPtr(frame)).get()) ? 'b' : 'c';
    return letters;
  }

  Random random_{1};
  const Components in_ = video().noise(random_);
};

TEST_F(Hiding, ASigmaThatIsNotSetFollowsTheSelection) {
  for (const auto& [selection, sigma] : std::vector<std::pair<std::string, std::string>>{
           {"", "2"},
           {"regions=20,20,100,60", "20"},
           {"regions=20,20,60,100 region-margin=0.3 region-feather=5", "20"},
           {"regions=-100,20,200,60", "40"},
           {"regions=20,20,10,10", "4"},
           {"regions=\"polygon(10 10, 160 40, 50 90)\"", "30"},
           {"regions=20,20,100,60 region-sigma=0.05", "5"},
           {"regions=20,20,10,10 region-sigma=0.05", "2"},
           {"regions=20,20,100,60 sigma-y=1", "20"},
           {"regions=20,20,100,60 region-invert=true", "8"},
           {"regions=20,20,100,60 mode=sharpen", "2"},
           {"regions=20,20,100,60 mode=edge", "2"},
           {"regions=20,20,100,60 mode=sharpen region-invert=true", "2"}}) {
    expectSame(selection, selection + " sigma=" + sigma);
  }
  expectSame("roi-types=face", "sigma=64");
  expectSame("regions=0,0,99999,99999", "sigma=10000");
}

TEST_F(Hiding, ASigmaThatIsSetKeepsItsMeaning) {
  expectSame("regions=0,0,320,240 sigma=2", "");
  EXPECT_EQ(largestDifference(filtered(video(), "regions=20,20,100,60 sigma=0", in_), in_), 0);
}

TEST_F(Hiding, EachBoxHasItsOwnSigma) {
  const Components one = filtered(video(), "regions=0,0,30,30 sigma=6", in_);
  EXPECT_EQ(largestDifference(filtered(video(), "regions=\"0,0,30,30;100,0,200,99\"", in_),
                              filtered(video(), "regions=100,0,200,99 sigma=40", one)),
            0);
}

TEST_F(Hiding, AMaskTakesAFortiethOfTheFrameAndNoMaskAFifth) {
  const Video mask("GRAY8", 32, 24);
  const Components left = mask.make([](int x, int, int) { return x < 20 ? 255 : 0; });
  for (const auto& [properties, sigma] :
       std::vector<std::pair<std::string, std::string>>{{"", "8"},
                                                        {"region-invert=true", "8"},
                                                        {"mask-effect=sigma", "8"},
                                                        {"mode=sharpen", "2"}}) {
    EXPECT_EQ(largestDifference(
                  underMask(video(), in_, mask, mask.pack(left), properties),
                  underMask(video(), in_, mask, mask.pack(left), properties + " sigma=" + sigma)),
              0)
        << properties;
  }
  const MaskElement element(video(), mask, "");
  element.endMasks();
  element.pushFrame(at(video().pack(in_), 0));
  EXPECT_EQ(
      largestDifference(video().unpack(element.pull().get()), filtered(video(), "sigma=64", in_)),
      0);
}

TEST_F(Hiding, FramesAreCoveredUntilAWantedBoxHasCome) {
  for (const auto& [properties, letters] :
       std::vector<std::pair<std::string, std::string>>{{"", "cccbc"},
                                                        {"mode=fill", "cccbc"},
                                                        {"mode=pixelate", "cccbc"},
                                                        {"on-no-detection=pass", "bbcbb"},
                                                        {"on-no-detection=filter", "ccccc"},
                                                        {"mode=edge gain=0", "bbcbb"}}) {
    Element element(video(), "roi-types=face " + properties);
    EXPECT_EQ(
        lettersOf(element, {frame().release(), detected(0, "cat").release(), detected().release(),
                            frame().release(), detected(0, "face", 9000).release()}),
        letters)
        << properties;
  }
  Element element(video(), "roi-types=face");
  element.push(detected());
  element.set("roi-types", "plate");
  EXPECT_EQ(lettersOf(element, {frame().release()}), "c");
}

TEST_F(Hiding, ABoxOutsideTheFrameCoversItWholeThoughThereIsAnother) {
  Element element(video(), "roi-types=face region-hold=1");
  BufferPtr both = detected(0, "face", 200);
  gst_buffer_add_video_region_of_interest_meta(both.get(), "face", G_MAXINT - 2, 40, 64, 64);
  EXPECT_EQ(lettersOf(element, {both.release(), frame().release(), frame().release()}), "ccb");
}

}  // namespace
}  // namespace xbin::test
