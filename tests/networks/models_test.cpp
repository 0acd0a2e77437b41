// Where models are looked for, and what a bad one does.
#include <filesystem>
#include <fstream>

#include "gst/watched.hpp"
#include "networks/film.hpp"

namespace xbin::test {
namespace {

/// An error that has these words and says what to do, and no frame.
testing::AssertionResult failsClosed(const std::string& element, const std::string& words) {
  Film film(element, {.frames = 3});
  const std::string error = film.finish();
  if (!film.shots().empty()) return testing::AssertionFailure() << "a frame has passed";
  if (error.find("xbinomial-fetch-models") == std::string::npos)
    return testing::AssertionFailure() << "no advice in: " << error;
  return isOneWith({error}, words);
}

/// Sets $XBINOMIAL_MODELS to an empty folder.
class ModelFolder {
 public:
  ModelFolder() {
    std::filesystem::create_directory(path_);
    if (const gchar* before = g_getenv(kName)) before_ = before;
    g_setenv(kName, path_.c_str(), TRUE);
  }
  ~ModelFolder() {
    before_.empty() ? g_unsetenv(kName) : static_cast<void>(g_setenv(kName, before_.c_str(), TRUE));
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  const std::string& path() const { return path_; }

 private:
  static constexpr const char* kName = "XBINOMIAL_MODELS";
  std::string path_ = temporaryPath();
  std::string before_;
};

TEST(Models, AreFoundByTheirPublishedNamesInTheOrderOfTheFolders) {
  namespace fs = std::filesystem;
  // Meson points both into the build folder.
  const fs::path user = fs::path(g_get_user_data_dir()) / "xbinomial/models";
  const fs::path system = fs::path(g_get_system_data_dirs()[0]) / "xbinomial/models";
  if (!user.string().starts_with(XBINOMIAL_SCRATCH) ||
      !system.string().starts_with(XBINOMIAL_SCRATCH))
    GTEST_SKIP() << "It would write into real data folders. Run it through meson test.";
  const ModelFolder own;
  for (const auto& [element, name, model] :
       {std::tuple("xbinomialfaces", "yunet_n_640_640.onnx", tinyFaceModel()),
        {"xbinomialbackground", "selfie_segmentation.onnx", tinyPersonModel()}}) {
    for (const fs::path& folder : {user, system}) fs::remove_all(folder);
    EXPECT_TRUE(failsClosed(element, std::string(name) + ": it is in none of " + own.path()));
    for (const fs::path& folder : {system, user, fs::path(own.path())}) {
      fs::create_directories(folder);
      std::ofstream(folder / name) << "not yet";
      EXPECT_TRUE(failsClosed(element, (folder / name).string()));
      std::ofstream(folder / name, std::ios::binary) << model;
      EXPECT_EQ(Film(element, {}).shoot().size(), 1U);
    }
  }
}

TEST(Models, ThatAreMissingAreAnError) {
  const ModelFolder folder;
  for (const std::string element : {"xbinomialfaces model=", "xbinomialbackground model="}) {
    EXPECT_TRUE(failsClosed(element + folder.path() + "/none.onnx", "No such file"));
    EXPECT_TRUE(failsClosed(element + folder.path(), "directory"));
  }
}

TEST(Models, ThatAreCutShortAreAnError) {
  for (const auto& [element, model] : {std::pair("xbinomialfaces model=", tinyFaceModel()),
                                       {"xbinomialbackground model=", tinyPersonModel()}}) {
    const std::size_t size = model.size();
    for (const std::size_t kept :
         {std::size_t{0}, std::size_t{1}, size / 3, size - 5, size - 4, size - 1})
      EXPECT_TRUE(failsClosed(element + ModelFile(model.substr(0, kept)).path(), "cut short"))
          << kept;
    EXPECT_TRUE(failsClosed(element + ModelFile("<!DOCTYPE html>").path(), "not an ONNX file"));
  }
}

TEST(Models, OfAnotherKindAreAnError) {
  EXPECT_TRUE(
      failsClosed("xbinomialfaces model=" + ModelFile(tinyPersonModel()).path(), "not YuNet"));
  EXPECT_TRUE(failsClosed("xbinomialbackground model=" + ModelFile(tinyFaceModel()).path(),
                          "not a segmenter"));
}

TEST(Models, ThatOpenCvCannotRunAreAnError) {
  std::string model = tinyFaceModel();
  model.replace(model.find("Sigmoid"), 7, "Unheard");
  EXPECT_TRUE(
      failsClosed("xbinomialfaces model=" + ModelFile(model).path(), "OpenCV cannot run it"));
}

TEST(Models, ThatGiveNoNumbersAreAnError) {
  std::string model = tinyFaceModel();
  const float nan = std::numeric_limits<float>::quiet_NaN();
  const auto bytesOf = [](const float& value) {
    return std::string(reinterpret_cast<const char*>(&value), 4);
  };
  const float half = 0.5;
  model.replace(model.find(bytesOf(half)), 4, bytesOf(nan));
  EXPECT_TRUE(failsClosed("xbinomialfaces model=" + ModelFile(model).path(), "not finite"));
}

}  // namespace
}  // namespace xbin::test
