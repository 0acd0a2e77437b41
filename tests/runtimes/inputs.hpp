// This header provides the models and inputs that the tests of the runtimes have in common.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <random>
#include <sstream>

#include "load.hpp"
#include "runtimes/tiny_models.hpp"

namespace xbin::test {

using vision::Model;
using vision::Shape;

constexpr Shape kPersonShape = {1, 256, 256, 3};

struct Kind {
  Model model;
  std::string fetchName;
  std::string fileName;
  std::string tiny;
};

inline std::vector<Kind> kinds() {
  return {{Model::Faces, "faces", "yunet_n_640_640.onnx", tinyFaceModel()},
          {Model::Person, "background", "selfie_segmentation.onnx", tinyPersonModel()}};
}

inline networks::Loaded loadBytes(Model model, const std::string& bytes, int threads = 1) {
  return networks::load(model, ModelFile(bytes).path(), threads);
}

inline std::vector<float> noise(const Shape& shape, float top, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<float> values(std::size_t{1} * shape[1] * shape[2] * shape[3]);
  for (float& value : values) value = top * static_cast<float>(random() % 256) / 255;
  return values;
}

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

inline std::string bytesOf(const float& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

/// The tests of this fixture need the published model files.
class PublishedModels : public testing::Test {
 protected:
  void SetUp() override {
    const char* folder = std::getenv("XBINOMIAL_MODELS");
    if (folder == nullptr || *folder == '\0') GTEST_SKIP() << "XBINOMIAL_MODELS is not set.";
    folder_ = folder;
  }

  std::string pathOf(const Kind& kind) const { return folder_ + "/" + kind.fileName; }

  std::string contentsOf(const Kind& kind) const {
    std::ostringstream bytes;
    bytes << std::ifstream(pathOf(kind), std::ios::binary).rdbuf();
    return bytes.str();
  }

 private:
  std::string folder_;
};

}  // namespace xbin::test
