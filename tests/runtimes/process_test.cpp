// These tests check what loading and running a model do to the process: its exceptions, memory and
// terminal. Sanitizers would be in their way.
#include <dlfcn.h>
#include <sys/resource.h>
#include <unistd.h>

#include <atomic>
#include <filesystem>

#include "runtimes/inputs.hpp"

namespace {
std::atomic<int> exceptionsThrown;
}

/// Every throw, in whatever library, calls this in place of the C++ runtime's own function.
void countThrow(void* object, void* type, void (*destroy)(void*)) __asm__("__cxa_throw");
void countThrow(void* object, void* type, void (*destroy)(void*)) {
  ++exceptionsThrown;
  reinterpret_cast<decltype(&countThrow)>(dlsym(RTLD_NEXT, "__cxa_throw"))(object, type, destroy);
}

namespace xbin::test {
namespace {

/// Runs `check` in a new process, which must end well and print nothing.
void expectInNewProcess(bool (*check)()) {
  testing::FLAGS_gtest_death_test_style = "threadsafe";
  EXPECT_EXIT(std::_Exit(check() ? 0 : 1), testing::ExitedWithCode(0), testing::Eq(""));
}

rlim_t addressSpaceUsed() {
  rlim_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  return pages * sysconf(_SC_PAGESIZE);
}

void limitAddressSpace(rlim_t bytes) {
  rlimit limit = {};
  getrlimit(RLIMIT_AS, &limit);
  limit.rlim_cur = std::min(bytes, limit.rlim_max);
  setrlimit(RLIMIT_AS, &limit);
}

TEST(Process, SeesNoExceptionForAMissingDamagedOrWrongFile) {
  exceptionsThrown = 0;
  const std::string model = tinyFaceModel();
  for (const networks::Loaded& loaded :
       {networks::load(Model::Faces, "/none/own.onnx", 1), networks::load(Model::Faces, "/", 1),
        networks::load(Model::Faces, ModelFile(model, kinds()[0].fileName).path(), 1),
        loadBytes(Model::Faces, model.substr(0, model.size() / 2)),
        loadBytes(Model::Faces, "<!DOCTYPE html>"), loadBytes(Model::Person, model)})
    EXPECT_EQ(loaded.network, nullptr);
  EXPECT_EQ(exceptionsThrown, 0);
  // This shows that a throw inside another library does count.
  EXPECT_THROW(static_cast<void>(std::filesystem::file_size("/none")), std::exception);
  EXPECT_EQ(exceptionsThrown, 1);
}

TEST(Process, PrintsNothingWhenAModelLoads) {
  expectInNewProcess([] { return loadBytes(Model::Faces, tinyFaceModel()).network != nullptr; });
}

TEST(Process, IsToldOfLackOfMemoryWhenLoading) {
  expectInNewProcess([] {
    const ModelFile file("");
    std::filesystem::resize_file(file.path(), 200 << 20);
    limitAddressSpace(addressSpaceUsed() + (20 << 20));
    const networks::Loaded loaded = networks::load(Model::Faces, file.path(), 1);
    return loaded.failure == networks::Failure::OutOfMemory &&
           loaded.message.find("not enough memory") != std::string::npos &&
           loaded.message.find("fetch") == std::string::npos;
  });
}

TEST(Process, IsToldOfLackOfMemoryWhenRunningAndCanGoOn) {
  expectInNewProcess([] {
    const auto network = loadBytes(Model::Faces, tinyFaceModel()).network;
    const Shape shape = {1, 3, 4096, 4096};
    const std::vector<float> input(3 * 4096 * 4096);
    limitAddressSpace(addressSpaceUsed() + (4 << 20));
    try {
      network->run(input, shape);
      return false;
    } catch (const std::bad_alloc&) {
      limitAddressSpace(RLIM_INFINITY);
      return network->run(input, shape).size() == 12;
    }
  });
}

TEST(Process, KeepsBoundedMemoryForEverNewShapes) {
  expectInNewProcess([] {
    const auto network = loadBytes(Model::Faces, tinyFaceModel()).network;
    const std::vector<float> input(3 * 800 * 800);
    // Copies of all the inputs together would take 600 MB.
    limitAddressSpace(addressSpaceUsed() + (400 << 20));
    for (int height = 416; height < 800; height += 32) {
      for (int width = 416; width < 800; width += 32)
        network->run(std::span(input).first(3 * height * width), {1, 3, height, width});
    }
    return true;
  });
}

}  // namespace
}  // namespace xbin::test
