// This program writes the tiny models to files, so that the command can load them. It is called as
// `write_tiny_models FACES.onnx PERSON.onnx`.
#include <fstream>

#include "runtimes/tiny_models.hpp"

int main(int count, char** paths) {
  if (count != 3) return 2;
  std::ofstream(paths[1], std::ios::binary) << xbin::test::tinyFaceModel();
  std::ofstream(paths[2], std::ios::binary) << xbin::test::tinyPersonModel();
}
