// These tests check where models are looked for, and what is said of a bad one.
#include <glib.h>

#include <filesystem>
#include <limits>

#include "runtimes/inputs.hpp"

namespace xbin::test {
namespace {

namespace fs = std::filesystem;
using networks::Failure;
using networks::load;

testing::AssertionResult fails(const networks::Loaded& loaded, Failure failure,
                               const std::string& cause) {
  if (loaded.network != nullptr) return testing::AssertionFailure() << "it has loaded";
  for (const std::string& words : {cause, loaded.path, std::string("xbinomial-fetch-models")}) {
    if (loaded.failure != failure || loaded.message.find(words) == std::string::npos)
      return testing::AssertionFailure() << loaded.message;
  }
  return testing::AssertionSuccess();
}

/// Sets $XBINOMIAL_MODELS for as long as it exists.
class ModelFolder {
 public:
  explicit ModelFolder(const fs::path& path) {
    if (const gchar* before = g_getenv(kName)) before_ = before;
    g_setenv(kName, path.c_str(), TRUE);
  }
  ~ModelFolder() { g_setenv(kName, before_.c_str(), TRUE); }

 private:
  static constexpr const char* kName = "XBINOMIAL_MODELS";
  std::string before_;
};

TEST(Loading, LooksInTheFoldersInTheirOrder) {
  const fs::path own = XBINOMIAL_SCRATCH "/own";
  const fs::path user = fs::path(g_get_user_data_dir()) / "xbinomial/models";
  const fs::path system = fs::path(g_get_system_data_dirs()[0]) / "xbinomial/models";
  if (!user.string().starts_with(XBINOMIAL_SCRATCH) ||
      !system.string().starts_with(XBINOMIAL_SCRATCH))
    GTEST_SKIP() << "It would write into real data folders. Run it through meson test.";
  const ModelFolder named(own);
  for (const Kind& kind : kinds()) {
    fs::remove_all(XBINOMIAL_SCRATCH);
    const networks::Loaded missing = load(kind.model, "", 1);
    EXPECT_TRUE(fails(missing, Failure::Missing,
                      kind.fileName + ": it is in none of " + own.string() + ", " + user.string()));
    EXPECT_TRUE(fails(missing, Failure::Missing, "xbinomial-fetch-models " + kind.fetchName));
    for (const fs::path& folder : {system, user, own}) {
      fs::create_directories(folder);
      std::ofstream(folder / kind.fileName) << "not yet";
      EXPECT_EQ(load(kind.model, "", 1).path, folder / kind.fileName);
    }
  }
}

TEST(Loading, RefusesWhatIsNoFile) {
  for (const Kind& kind : kinds()) {
    EXPECT_TRUE(fails(load(kind.model, "/none/own.onnx", 1), Failure::Missing, "No such file"));
    EXPECT_TRUE(fails(load(kind.model, "/", 1), Failure::Missing, "directory"));
    EXPECT_TRUE(fails(load(kind.model, "/dev/zero", 1), Failure::Missing, "cannot be read"));
  }
}

TEST(Loading, RefusesAHugeFileUnread) {
  const ModelFile file("");
  fs::resize_file(file.path(), 300 << 20);
  EXPECT_TRUE(fails(load(Model::Faces, file.path(), 1), Failure::Unusable, "larger than 256 MB"));
}

TEST(Loading, RefusesAFileThatIsCutShortAnywhere) {
  for (const Kind& kind : kinds()) {
    for (std::size_t lost = 1; lost <= kind.tiny.size(); lost += 1 + lost / 8) {
      const std::string rest = kind.tiny.substr(0, kind.tiny.size() - lost);
      EXPECT_TRUE(fails(loadBytes(kind.model, rest), Failure::Unusable, "cut short")) << lost;
    }
    for (const char* other : {"", "<!DOCTYPE html>"})
      EXPECT_TRUE(fails(loadBytes(kind.model, other), Failure::Unusable, "not an ONNX file"));
  }
}

TEST(Loading, RefusesAModelOfAnotherKind) {
  EXPECT_TRUE(fails(loadBytes(Model::Faces, tinyPersonModel()), Failure::Unusable, "not YuNet"));
  EXPECT_TRUE(
      fails(loadBytes(Model::Person, tinyFaceModel()), Failure::Unusable, "not a segmenter"));
}

TEST(Loading, RefusesALayerThatTheRuntimeLacks) {
  EXPECT_TRUE(fails(loadBytes(Model::Faces, replaced(tinyFaceModel(), "Sigmoid", "Unheard")),
                    Failure::Unusable, networks::runtimeName() + " cannot run it"));
}

TEST(Loading, RefusesWeightsAndResultsThatAreNotFinite) {
  using Limits = std::numeric_limits<float>;
  for (const auto& [bad, cause] : {std::pair(Limits::quiet_NaN(), "weights are not numbers"),
                                   {Limits::infinity(), "results are not finite"}}) {
    const std::string model = replaced(tinyFaceModel(), bytesOf(0.5), bytesOf(bad));
    EXPECT_TRUE(fails(loadBytes(Model::Faces, model), Failure::Unusable, cause));
  }
}

TEST(Loading, RefusesWeightsThatAreFewerThanStated) {
  // These are the sizes 1, 3, 3 and 1 of a convolution's weights, of which the last becomes 65.
  const std::string model = replaced(tinyFaceModel(), "\b\1\b\3\b\3\b\1", "\b\1\b\3\b\3\b\101");
  EXPECT_TRUE(fails(loadBytes(Model::Faces, model), Failure::Unusable, "it is damaged"));
}

TEST(Loading, TakesAnOwnModelOnlyUnderAnotherName) {
  for (const Kind& kind : kinds()) {
    const networks::Loaded own = loadBytes(kind.model, kind.tiny);
    EXPECT_NE(own.network, nullptr);
    EXPECT_EQ(own.failure, Failure::None);
    EXPECT_EQ(own.message, "");
    EXPECT_TRUE(fails(load(kind.model, ModelFile(kind.tiny, kind.fileName).path(), 1),
                      Failure::Unusable, "SHA-256"));
  }
}

TEST_F(PublishedModels, AreFoundAndLoad) {
  for (const Kind& kind : kinds()) {
    const networks::Loaded loaded = load(kind.model, "", 0);
    EXPECT_NE(loaded.network, nullptr) << loaded.message;
    EXPECT_EQ(loaded.path, pathOf(kind));
  }
}

TEST_F(PublishedModels, AreRefusedWithFourBytesChanged) {
  for (const Kind& kind : kinds()) {
    std::string bytes = contentsOf(kind);
    bytes.replace(bytes.size() / 2, 4, "oops");
    EXPECT_TRUE(fails(load(kind.model, ModelFile(bytes, kind.fileName).path(), 1),
                      Failure::Unusable, "it is damaged"));
  }
}

}  // namespace
}  // namespace xbin::test
