// This file declares what the command needs from an input. photographs/ and videos/ implement it,
// so the rest of the command treats both alike. A file is filtered like this:
//
//   const auto pass = media.rewrite(target, file);
//   while (auto picture = pass->next()) {
//     filter(picture->view.frame, picture->result());
//     pass->write(std::move(picture));
//   }
//   pass->finish();
//
// Every error is a std::exception. Its text is a sentence for the user, such as "It is cut short.",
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

/// A Picture is a video's frame or a photograph's page, in its stored depth, colours and
/// orientation. It keeps its memory for as long as it lives, so a caller may hold several at once.
class Picture {
 public:
  virtual ~Picture() = default;

  /// Returns the memory that is written to the output. It has the layout of `view.frame`, and
  /// either is that same memory or does not overlap it. A job calls this once, and fills in every
  /// sample.
  virtual video::Frame result() = 0;
  /// Returns what the networks look at. That is `view`, or an RGB copy if the picture is CMYK.
  virtual const vision::View& appearance() { return view; }

  vision::View view;
  /// The time is in seconds after the first picture. It rises strictly, and is the same in every
  /// pass. The pages of a document are one second apart.
  double time = 0;
};

/// A Pass reads a file once, from its first picture to its last. It may be destroyed at any point.
class Pass {
 public:
  virtual ~Pass() = default;

  /// Returns the next picture in the order of display, or null after the last. It throws if the
  /// file is damaged or cut short, or has no picture.
  virtual std::unique_ptr<Picture> next() = 0;
};

/// A WritingPass also writes an output.
class WritingPass : public Pass {
 public:
  /// Writes a picture's result. Every picture that next() gave must come here, in the same order.
  virtual void write(std::unique_ptr<Picture> picture) = 0;
  /// Completes the output and closes it. It throws if anything could not be written.
  virtual void finish() = 0;
};

/// A Description holds what is known about an input before it is filtered.
struct Description {
  /// This is the size of the first picture in pixels, once it is upright.
  int width = 0;
  int height = 0;
  /// This is true for a video or an animation, whose pictures follow each other in time. Otherwise
  /// each picture is a photograph of its own.
  bool moves = false;
  /// This is the approximate length in seconds, or 0 if that is unknown.
  double seconds = 0;
  /// This format is written if the user names none. It is the input's own, if that can be written.
  std::string format;
};

/// A Target says what kind of output is wanted.
struct Target {
  /// The format is given as a file name's ending, in lower case and without the dot, such as "mp4".
  std::string format;
  /// This is true if the job hides people. The location and all other tags are then left out.
  bool anonymous = false;
  /// This is true if the job paints with a transparent colour. Pictures then come with alpha, which
  /// the format must be able to hold.
  bool needsAlpha = false;
};

/// Omissions list what an output will lack. An entry of `losses` or `leftOut` is a phrase that fits
/// into a list in a message, such as "the cover picture".
struct Omissions {
  /// These are sound, frames, pages or depth that the format cannot hold. They need --allow-loss.
  std::vector<std::string> losses;
  /// These are left out on purpose, or do not matter enough to refuse the work.
  std::vector<std::string> leftOut;
  /// These are whole sentences on what else differs from the input.
  std::vector<std::string> remarks = {};
};

/// A Media is an open input. Several may be in use at once, each on a thread of its own.
class Media {
 public:
  virtual ~Media() = default;

  virtual Description describe() const = 0;
  /// Returns what an output would lack, and writes nothing. It throws if this input cannot be
  /// written in the target's format at all.
  virtual Omissions omissions(const Target& target) const = 0;

  /// Starts a pass that only reads. The caller must not call result() on its pictures.
  virtual std::unique_ptr<Pass> read() = 0;
  /// Starts a pass that writes everything but the omissions into `file`. That file is empty and has
  /// an absolute path, and its name says nothing of the format. The caller renames it afterwards,
  /// or removes it after an error.
  virtual std::unique_ptr<WritingPass> rewrite(const Target& target,
                                               const std::filesystem::path& file) = 0;
};

}  // namespace xbin::cli
