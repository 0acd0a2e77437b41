// What the command needs from a file of pictures. A photograph and a video look the same from here.
//
//   const auto pass = media.rewrite(target);
//   while (auto picture = pass->next()) {
//     filter(picture->view.frame, picture->result());
//     pass->write(std::move(picture));
//   }
//   pass->finish();
//
// Every fault is a std::exception. Its text is a sentence for the user, such as "It is cut short.",
// and the command puts the file's name before it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "vision/view.hpp"

namespace xbin::cli {

/// A larger picture is refused from its header, before any memory is taken for it.
inline constexpr std::int64_t kMostPixels = 300'000'000;

/// A video's frame or a photograph's page, in its stored depth, colours and orientation. It keeps
/// its memory for as long as it lives, so a job may hold several back.
class Picture {
 public:
  virtual ~Picture() = default;

  /// The memory that is written to the output. It has the layout of `view.frame`, and is either
  /// that same memory or apart from it. A job calls this once, and fills in every sample.
  virtual video::Frame result() = 0;
  /// What the networks look at. It differs from `view` only where that holds inks.
  virtual const vision::View& appearance() { return view; }

  vision::View view;
  /// Seconds after the first picture. It rises strictly, and is the same in every pass. The pages
  /// of a document are one second apart.
  double time = 0;
};

/// One reading of a file, from its first picture to its last. It may be dropped at any point.
class Pass {
 public:
  virtual ~Pass() = default;

  /// The pictures in the order in which they are shown, and then null. It throws if the file is
  /// damaged or cut short, or has no picture.
  virtual std::unique_ptr<Picture> next() = 0;
};

/// A pass that also writes an output.
class WritingPass : public Pass {
 public:
  /// Takes back every picture that next() gave, in the same order.
  virtual void write(std::unique_ptr<Picture> picture) = 0;
  /// Completes the output and closes it. It throws if anything could not be written.
  virtual void finish() = 0;
};

struct Description {
  /// The first picture's size in pixels, once it is upright.
  int width = 0;
  int height = 0;
  /// Whether the pictures follow each other in time. If not, each is a photograph of its own.
  bool moves = false;
  /// About where the last picture's time ends, or 0 if that is unknown.
  double seconds = 0;
  /// What is written if the user names no format: the input's own, where that can be written.
  std::string format;
};

struct Target {
  /// The usual ending of a file's name, in small letters and without the dot, such as "mp4".
  std::string format;
  /// People are being hidden, so locations, all other tags and data tracks are left out too.
  bool anonymous = false;
  /// The job paints with a transparent colour. Pictures then come with alpha, which the format
  /// must be able to hold.
  bool needsAlpha = false;
};

/// What an output will lack. Each entry can stand in a list, as "the cover picture" can.
struct Omissions {
  /// Sound, frames, pages or depth that the format cannot hold. The user must allow these.
  std::vector<std::string> losses;
  /// What is left out on purpose, or does not matter enough to refuse the work.
  std::vector<std::string> leftOut;
  /// Whole sentences on what else differs from the input.
  std::vector<std::string> remarks = {};
};

/// An input whose header has been read. Several may be at work at once, each on a thread of its
/// own.
class Media {
 public:
  virtual ~Media() = default;

  virtual Description describe() const = 0;
  /// It writes nothing, and throws if this kind of file cannot be written in the target's format.
  virtual Omissions omissions(const Target& target) const = 0;

  /// A pass for looking only. Nobody calls its pictures' result().
  virtual std::unique_ptr<Pass> read() = 0;
  /// A pass that writes all but the omissions into `file`, which is empty and has an absolute path.
  /// Its name says nothing of the format. The caller renames it, or removes it after a fault.
  virtual std::unique_ptr<WritingPass> rewrite(const Target& target,
                                               const std::filesystem::path& file) = 0;
};

}  // namespace xbin::cli
