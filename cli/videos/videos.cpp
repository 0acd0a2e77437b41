// This file implements Media for videos. Opening one makes a Source (reading/). A Source and a
// Target give a Plan (planning/), and a WritingPass carries that plan out (writing/).
#include "videos/videos.hpp"

#include "videos/passes.hpp"

namespace xbin::cli::videos {
namespace {

class Video : public Media {
 public:
  Video(const std::filesystem::path& path, int threads)
      : source_(std::make_shared<const Source>(path)), threads_(threads) {}

  Description describe() const override {
    const PictureFormat& stored = source_->format;
    const bool transposes = source_->orientation.transposes;
    return {.width = transposes ? stored.height : stored.width,
            .height = transposes ? stored.width : stored.height,
            .moves = true,
            .seconds = source_->statsOf(*source_->video).seconds(),
            .format = defaultFormat(*source_)};
  }

  Omissions omissions(const Target& target) const override {
    return planFor(*source_, target).omissions;
  }

  std::unique_ptr<Pass> read() override { return readingPass(source_, threads_); }

  std::unique_ptr<WritingPass> rewrite(const Target& target,
                                       const std::filesystem::path& file) override {
    return writingPass(source_, planFor(*source_, target), file, threads_);
  }

 private:
  std::shared_ptr<const Source> source_;
  int threads_;
};

}  // namespace

Content probe(const std::filesystem::path& path) { return contentOf(path); }

std::unique_ptr<Media> open(const std::filesystem::path& path, int threads) {
  return std::make_unique<Video>(path, threads);
}

}  // namespace xbin::cli::videos
