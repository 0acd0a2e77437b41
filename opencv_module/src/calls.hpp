// What every call into the core needs: OpenCV's threads, its images and its errors.
#pragma once

#include <new>
#include <stdexcept>

#include <xbinomial/executor.hpp>

#include "translate.hpp"

namespace cv::xbinomial {

class OpenCvThreads final : public xbin::Executor {
 public:
  int concurrency() const override { return getNumThreads(); }

  void run(int count, const std::function<void(int)>& task) override {
    parallel_for_(Range(0, count), [&](const Range& range) {
      for (int i = range.start; i < range.end; ++i) task(i);
    });
  }
};

/// Calls into the core, and turns its errors into OpenCV's.
template <class Call>
auto translated(const char* function, const Call& call) {
  try {
    return call();
  } catch (const std::invalid_argument& fault) {
    error(Error::StsBadArg, fault.what(), function, __FILE__, __LINE__);
  } catch (const std::runtime_error& fault) {
    error(Error::StsError, fault.what(), function, __FILE__, __LINE__);
  } catch (const std::bad_alloc&) {
    error(Error::StsNoMem, "not enough scratch memory for this size and sigma", function, __FILE__,
          __LINE__);
  }
}

/// OpenCV's own tests look for ".empty()" in this message.
inline void requirePixels(const char* function, InputArray src) {
  if (!src.empty()) return;
  error(Error::StsBadArg, "src is empty, but must have a pixel: check src.empty() first", function,
        __FILE__, __LINE__);
}

/// Runs use(src, dst) on views. The destination gets the source's size, and the type typeOf(the
/// source's type).
template <class TypeOf, class Use>
void withImages(const char* function, InputArray src, OutputArray dst, int borderType,
                const TypeOf& typeOf, const Use& use) {
  requirePixels(function, src);
  const Input in("src", src, borderType);
  const Output out("dst", dst, in.mat().size(), typeOf(in.mat().type()));
  translated(function, [&] { use(in.view(), out.view()); });
  out.commit();
}

}  // namespace cv::xbinomial
