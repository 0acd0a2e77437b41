// Frames go through three threads, with a BoundedQueue between each two:
//
//   decoding thread          caller's thread      encoding thread
//   FrameReader, Converter > the job's filter   > Output
#include "videos/passes.hpp"

#include <stdexcept>
#include <thread>

#include "videos/bounded_queue.hpp"
#include "videos/pixels/alpha.hpp"
#include "videos/pixels/converter.hpp"
#include "videos/reading/frame_reader.hpp"
#include "videos/writing/output.hpp"

namespace xbin::cli::videos {
namespace {

video::Frame coreFrameWithFields(const AVFrame& frame) {
  video::Frame result = coreFrameOf(frame);
  result.interlaced = fieldsOf(frame) != Fields::Progressive;
  return result;
}

/// A VideoPicture is never filtered in place. The decoder may still need the frame as a reference,
/// and around a cropped picture its memory holds pixels that no filter has seen.
class VideoPicture : public Picture {
 public:
  VideoPicture(const Source& source, FramePtr frame, const FramePool& pool)
      : frame_(std::move(frame)), pool_(pool) {
    const double aspect = source.pixelAspect.num > 0 ? av_q2d(source.pixelAspect) : 1;
    view = {coreFrameWithFields(*frame_), source.orientation, aspect};
    time = toSeconds(frame_->pts - source.first->pts, source.video->time_base);
  }

  video::Frame result() override {
    result_ = pool_.blankLike(*frame_);
    return coreFrameWithFields(*result_);
  }

  FramePtr takeResult() {
    if (result_ == nullptr) throw std::logic_error("A frame was not filtered.");
    return std::move(result_);
  }

 private:
  FramePtr frame_;
  const FramePool& pool_;
  FramePtr result_;
};

/// A FrameThread runs `work`, which fills or empties its queue of frames. An exception in `work` is
/// thrown again on the thread at the queue's other end.
class FrameThread {
 public:
  template <typename Work>
  explicit FrameThread(Work work)
      : thread_([this, work] {
          try {
            work(frames);
            frames.close();
          } catch (...) {
            frames.close(std::current_exception());
          }
        }) {}

  ~FrameThread() {
    if (!thread_.joinable()) return;
    frames.close(std::make_exception_ptr(std::runtime_error("The pass was dropped.")));
    thread_.join();
  }

  /// Waits until the thread has dealt with all frames.
  void finish() {
    frames.close();
    thread_.join();
    frames.throwIfFailed();
  }

  BoundedQueue<FramePtr> frames;

 private:
  std::thread thread_;
};

void decodeInto(BoundedQueue<FramePtr>& frames, const Source& source, const PictureFormat& format,
                int threads) {
  FrameReader reader(source, threads);
  Converter converter(format);
  while (FramePtr frame = reader.next()) {
    setFields(*frame, source.fieldsOfFrame(*frame));
    const bool hasAlpha = traitsOf(formatOf(*frame).pixels).alpha;
    frame = converter.convert(std::move(frame));
    // Some filters would spread the colours under transparent pixels to visible ones.
    if (hasAlpha && traitsOf(format.pixels).alpha) {
      check(av_frame_make_writable(frame.get()), "It cannot be decoded");
      clearInvisible(coreFrameOf(*frame));
    }
    frames.push(std::move(frame));
  }
}

class VideoReadingPass : public Pass {
 public:
  VideoReadingPass(std::shared_ptr<const Source> source, const PictureFormat& format, int threads)
      : source_(std::move(source)),
        pool_(format),
        decoding_([this, format, threads](BoundedQueue<FramePtr>& frames) {
          decodeInto(frames, *source_, format, threads);
        }) {}

  std::unique_ptr<Picture> next() override {
    FramePtr frame = decoding_.frames.pop();
    if (frame == nullptr) return nullptr;
    return std::make_unique<VideoPicture>(*source_, std::move(frame), pool_);
  }

 private:
  std::shared_ptr<const Source> source_;
  FramePool pool_;
  FrameThread decoding_;
};

class VideoWritingPass : public WritingPass {
 public:
  VideoWritingPass(const std::shared_ptr<const Source>& source, Plan plan,
                   const std::filesystem::path& file, int threads)
      : plan_(std::move(plan)),
        reading_(source, plan_.video.filtered, threads),
        output_(*source, plan_, file, threads),
        encoding_([this](BoundedQueue<FramePtr>& frames) {
          while (FramePtr frame = frames.pop()) output_.add(std::move(frame));
          output_.finish();
        }) {}

  std::unique_ptr<Picture> next() override { return reading_.next(); }

  void write(std::unique_ptr<Picture> picture) override {
    encoding_.frames.push(static_cast<VideoPicture&>(*picture).takeResult());
  }

  void finish() override { encoding_.finish(); }

 private:
  Plan plan_;
  /// This also keeps the source alive for `output_`.
  VideoReadingPass reading_;
  Output output_;
  FrameThread encoding_;
};

}  // namespace

std::unique_ptr<Pass> readingPass(std::shared_ptr<const Source> source, int threads) {
  const PictureFormat format = coreFormatFor(source->format, /*needsAlpha=*/false);
  return std::make_unique<VideoReadingPass>(std::move(source), format, threads);
}

std::unique_ptr<WritingPass> writingPass(const std::shared_ptr<const Source>& source, Plan plan,
                                         const std::filesystem::path& file, int threads) {
  return std::make_unique<VideoWritingPass>(source, std::move(plan), file, threads);
}

}  // namespace xbin::cli::videos
