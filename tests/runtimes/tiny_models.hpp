// The tiny models are ONNX files with the inputs and outputs of the real models. They detect
// colours in place of people.
#pragma once

#include <string>

namespace xbin::test {

/// Takes a square of 32 pixels for a face, if its upper half is red and its lower half blue.
std::string tinyFaceModel();

/// Takes a pixel for the person if the one `drop` rows above it is red.
std::string tinyPersonModel(int drop = 0);

/// This is a file in a temporary folder of its own, which is removed afterwards.
class ModelFile {
 public:
  explicit ModelFile(const std::string& bytes, const std::string& name = "own.onnx");
  ModelFile(const ModelFile&) = delete;
  ModelFile& operator=(const ModelFile&) = delete;
  ~ModelFile();

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace xbin::test
