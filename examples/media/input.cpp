#include "input.hpp"

#include <gst/base/gsttypefindhelper.h>

#include <algorithm>
#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "bytes.hpp"
#include "elements.hpp"
#include "exif.hpp"
#include "repairs.hpp"

namespace {

/// Such as "video/x-raw". It takes over the caps.
std::string mediaTypeOf(GstCaps* caps) {
  if (caps == nullptr) return "";
  std::string type =
      gst_caps_get_size(caps) == 0 ? "" : gst_structure_get_name(gst_caps_get_structure(caps, 0));
  gst_caps_unref(caps);
  return type;
}

bool isInstalled(const char* element) {
  return gst_registry_check_feature_version(gst_registry_get(), element, 1, 0, 0);
}

/// From the header of a JPEG's frame, or 0 if there is none.
std::uint64_t jpegComponents(std::string_view file) {
  for (std::size_t at = 2; numberAt(file, at, 1) == 0xFF; at += 2 + numberAt(file, at + 2, 2)) {
    const std::uint64_t marker = numberAt(file, at + 1, 1);
    if (marker >= 0xC0 && marker <= 0xC2) return numberAt(file, at + 9, 1);
  }
  return 0;
}

/// Sends each track that a decodebin finds to its place.
class Tracks {
 public:
  /// They live as long as the decoder.
  static void route(GstElement* decoder, GstPad* picture, std::function<void(GstPad*)> takeSound) {
    auto* tracks = new Tracks(picture, std::move(takeSound));
    g_object_set_data_full(G_OBJECT(decoder), "tracks", tracks,
                           [](gpointer self) { delete static_cast<Tracks*>(self); });
    g_signal_connect(decoder, "pad-added", G_CALLBACK(decoded), tracks);
    g_signal_connect(decoder, "unknown-type", G_CALLBACK(undecodable), nullptr);
    g_signal_connect(decoder, "no-more-pads", G_CALLBACK(allFound), tracks);
    g_signal_connect(decoder, "element-added", G_CALLBACK(elementAdded), nullptr);
  }

 private:
  Tracks(GstPad* picture, std::function<void(GstPad*)> takeSound)
      : picture_(picture), takeSound_(std::move(takeSound)) {}

  static void decoded(GstElement* decoder, GstPad* pad, Tracks* self) {
    const std::string type = mediaTypeOf(gst_pad_query_caps(pad, nullptr));
    if (self->complete_) {
      postError(decoder, "The input's tracks change midway, which one file cannot hold");
    } else if (type == "video/x-raw" && !gst_pad_is_linked(self->picture_)) {
      gst_pad_link(pad, self->picture_);
    } else if (type == "audio/x-raw" && gst_pad_has_current_caps(pad)) {
      self->takeSound_(pad);
    } else {
      postWarning(decoder, "A track of " + type + " is left out");
    }
  }

  static void undecodable(GstElement* decoder, GstPad*, GstCaps* caps, gpointer) {
    postWarning(decoder, "A track of " + mediaTypeOf(gst_caps_ref(caps)) +
                             " is left out, since no decoder for it is installed");
  }

  static void allFound(GstElement* decoder, Tracks* self) {
    self->complete_ = true;
    if (!gst_pad_is_linked(self->picture_))
      postError(decoder, "GStreamer finds no video or image in the input");
  }

  static void elementAdded(GstElement*, GstElement* element, gpointer) { repairDecoding(element); }

  GstPad* picture_;
  std::function<void(GstPad*)> takeSound_;
  bool complete_ = false;
};

}  // namespace

Input::Input(std::string path) : path_(std::move(path)) {
  if (path_ == "test") {
    kind_ = Kind::kTestCamera;
  } else if (std::filesystem::is_character_file(path_)) {
    kind_ = Kind::kCamera;
  } else if (std::filesystem::is_regular_file(path_)) {
    inspectFile();
  } else {
    throw std::runtime_error("There is no file or device " + path_);
  }
}

Input Input::testClip() { return {}; }

void Input::inspectFile() {
  const std::unique_ptr<GMappedFile, void (*)(GMappedFile*)> file(
      g_mapped_file_new(path_.c_str(), /*writable=*/false, nullptr), g_mapped_file_unref);
  kind_ = Kind::kVideo;
  // What keeps a file from being read is for the pipeline to report.
  if (file == nullptr || g_mapped_file_get_length(file.get()) == 0) return;
  const std::string_view bytes(g_mapped_file_get_contents(file.get()),
                               g_mapped_file_get_length(file.get()));
  const std::string type = mediaTypeOf(
      gst_type_find_helper_for_data(nullptr, reinterpret_cast<const guint8*>(bytes.data()),
                                    std::min<std::size_t>(bytes.size(), 1 << 20), nullptr));
  if (type == "image/jpeg" && jpegComponents(bytes) == 4)
    throw std::runtime_error(
        "The photograph is in CMYK, which GStreamer cannot read. Save it as RGB");
  if (type.starts_with("image/") && type != "image/gif") {
    kind_ = Kind::kPhotograph;
    turn_ = exifOrientation(bytes);
    needsPixbuf_ = isDeepPng(bytes) && isInstalled("gdkpixbufdec");
  } else if (type == "video/quicktime" || type == "application/x-3gp" || type == "audio/x-m4a") {
    mp4_ = mp4Layout(bytes);
  }
}

std::string Input::source() const {
  const std::string size = " ! video/x-raw,format=NV12,width=1280,height=720";
  switch (kind_) {
    case Kind::kVideo:
      return "filesrc name=source";
    case Kind::kPhotograph:
      // Some decoders need the whole file at once. The queue keeps decodebin from reading pieces.
      return "filesrc name=source blocksize=" + std::to_string(std::filesystem::file_size(path_)) +
             " ! queue" + (needsPixbuf_ ? " ! image/png ! gdkpixbufdec" : "");
    case Kind::kCamera:
      return "v4l2src name=source";
    case Kind::kTestCamera:
      return "videotestsrc horizontal-speed=4 is-live=true" + size;
    default:
      return "videotestsrc horizontal-speed=4 num-buffers=150" + size;
  }
}

std::string Input::line() const {
  // The converter does nothing for the formats that the elements after it take as they are.
  return source() + " ! decodebin name=decoder  videoconvert name=picture ! videoflip name=upright";
}

void Input::attach(GstElement* pipeline, std::function<void(GstPad*)> takeSound) const {
  if (kind_ != Kind::kTestClip && kind_ != Kind::kTestCamera) {
    g_object_set(elementIn(pipeline, "source"), kind_ == Kind::kCamera ? "device" : "location",
                 path_.c_str(), nullptr);
  }
  GstPad* picture = padOf(elementIn(pipeline, "picture"), "sink");
  if (mp4_.length > 0) {
    patchReads(padOf(elementIn(pipeline, "source"), "src"), mp4_.patches);
    answerLength(picture, mp4_.length);
  }
  repairTimes(picture);
  repairColorimetry(picture);
  GstElement* upright = elementIn(pipeline, "upright");
  g_object_set(upright, "video-direction", turn_, nullptr);
  dropTags(padOf(upright, "src"));
  Tracks::route(elementIn(pipeline, "decoder"), picture,
                [takeSound = std::move(takeSound), length = mp4_.length](GstPad* sound) {
                  if (length > 0) answerLength(sound, length);
                  repairChannels(sound);
                  dropTags(sound);
                  takeSound(sound);
                });
}
