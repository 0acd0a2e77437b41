#include "encoders.hpp"

#include <algorithm>
#include <filesystem>
#include <memory>
#include <stdexcept>

#include "elements.hpp"

namespace {

const std::string kToYuv = "videoconvert name=output ! capsfilter name=between ! videoconvert";
const std::string kFitted = " ! videoscale ! capsfilter name=fitted";
// The pipeline starts without waiting for data here, which an encoder gives only after many frames.
const std::string kToFile = " ! filesink name=file async=false";
// A muxer waits for all its tracks. Were one held up by a full queue, the decoder would stop, and
// the frames that the filter and the encoder are waiting for would never come.
const std::string kEndlessQueue = " ! queue max-size-buffers=0 max-size-bytes=0 max-size-time=0";
const std::string kPlainSound = "queue ! audioconvert ! audioresample ! audiorate";

constexpr GstVideoColorimetry kJpegColours = {GST_VIDEO_COLOR_RANGE_0_255,
                                              GST_VIDEO_COLOR_MATRIX_BT601, GST_VIDEO_TRANSFER_SRGB,
                                              GST_VIDEO_COLOR_PRIMARIES_BT709};

void setCaps(GstElement* pipeline, const char* capsfilter, const std::string& fields) {
  gst_util_set_object_arg(G_OBJECT(elementIn(pipeline, capsfilter)), "caps",
                          ("video/x-raw," + fields).c_str());
}

std::string fraction(int numerator, int denominator) {
  return std::to_string(numerator) + "/" + std::to_string(denominator);
}

/// Has all frames converted to 8-bit 4:2:0 in these colours. Should their size change midway, they
/// are scaled to this one.
void convertTo(GstElement* pipeline, const GstVideoInfo& picture, GstVideoColorimetry colours,
               const std::string& moreFields = "") {
  // By itself, videoconvert changes the range only along with the matrix, and is up to seven
  // levels off. By way of 16-bit RGB it is about three.
  if (colours.range != picture.colorimetry.range || colours.matrix != picture.colorimetry.matrix)
    setCaps(pipeline, "between", "format=ARGB64");
  setCaps(pipeline, "fitted",
          "format=I420,width=" + std::to_string(picture.width) +
              ",height=" + std::to_string(picture.height) + ",pixel-aspect-ratio=" +
              fraction(picture.par_n, picture.par_d) + ",colorimetry=(string)" +
              takeString(gst_video_colorimetry_to_string(&colours)) + moreFields);
}

/// Limited range, which all players take. The rest stays, so that most video needs no conversion.
GstVideoColorimetry h264Colours(const GstVideoInfo& picture) {
  GstVideoColorimetry colours = picture.colorimetry;
  colours.range = GST_VIDEO_COLOR_RANGE_16_235;
  if (!GST_VIDEO_INFO_IS_YUV(&picture)) colours.matrix = GST_VIDEO_COLOR_MATRIX_BT709;
  if (colours.transfer == GST_VIDEO_TRANSFER_UNKNOWN) colours.transfer = GST_VIDEO_TRANSFER_BT709;
  if (colours.primaries == GST_VIDEO_COLOR_PRIMARIES_UNKNOWN)
    colours.primaries = GST_VIDEO_COLOR_PRIMARIES_BT709;
  return colours;
}

void fitMp4(GstElement* pipeline, const GstVideoInfo& picture, double bitrate) {
  // H.264 has no odd sizes in 4:2:0. Losing a row keeps the others sharp, as scaling would not.
  constexpr int kSmallestSide = 16;
  GstVideoInfo even = picture;
  even.width = std::max(picture.width & ~1, kSmallestSide);
  even.height = std::max(picture.height & ~1, kSmallestSide);
  g_object_set(elementIn(pipeline, "crop"), "right", std::max(picture.width - even.width, 0),
               "bottom", std::max(picture.height - even.height, 0), nullptr);
  convertTo(pipeline, even, h264Colours(picture));

  // The quality is constant, up to a little more than the input's bitrate.
  const double most = bitrate > 0 ? 1.1 * bitrate : 6.0 * picture.width * picture.height;
  g_object_set(elementIn(pipeline, "encoder"), "bitrate",
               static_cast<guint>(std::clamp(most / 1000, 100.0, 100'000.0)), nullptr);
}

/// AAC begins with a packet of silence, and mp4mux does not tell players to skip it. It would make
/// the sound late, by 21 ms at 48 kHz and by 128 ms at 8 kHz.
void skipFirstPacket(GstPad* pad) {
  addProbe(pad, GST_PAD_PROBE_TYPE_BUFFER,
           [skipped = GST_CLOCK_TIME_NONE](GstPadProbeInfo* info) mutable {
             if (!GST_CLOCK_TIME_IS_VALID(skipped)) {
               skipped = GST_PAD_PROBE_INFO_BUFFER(info)->duration;
               return GST_PAD_PROBE_DROP;
             }
             GstBuffer* packet = gst_buffer_make_writable(GST_PAD_PROBE_INFO_BUFFER(info));
             packet->dts = packet->pts -= std::min(skipped, packet->pts);
             info->data = packet;
             return GST_PAD_PROBE_OK;
           });
}

/// Players refuse a whole MP4 if one of its tracks is empty, so such a track gets some silence.
void fillEmptyTrack(GstPad* pad, int channels) {
  const auto empty = std::make_shared<bool>(true);
  onFirstBuffer(pad, [empty] { *empty = false; });
  onEvent(pad, GST_EVENT_EOS, [pad, empty, channels](GstEvent*&) {
    if (!*empty) return;
    const gsize size = sizeof(float) * channels * 2048;
    GstBuffer* silence = gst_buffer_new_wrapped(g_malloc0(size), size);
    silence->pts = 0;
    gst_pad_chain(pad, silence);
  });
}

void fitAac(GstElement* branch, int channels, double bitrate) {
  const double perChannel = bitrate > 0 ? std::clamp(bitrate / 8, 32'000.0, 80'000.0) : 64'000;
  // The encoder takes nothing beyond 5.1.
  if (channels > 6) {
    channels = 2;
    gst_util_set_object_arg(G_OBJECT(elementIn(branch, "mix")), "caps", "audio/x-raw,channels=2");
  }
  GstElement* encoder = elementIn(branch, "aac");
  g_object_set(encoder, "bitrate", static_cast<int>(perChannel) * channels, nullptr);
  fillEmptyTrack(padOf(encoder, "sink"), channels);
  skipFirstPacket(padOf(encoder, "src"));
}

void fitAvi(GstElement* pipeline, const GstVideoInfo& picture, double) {
  // An AVI has one rate, so videorate repeats frames to keep their times.
  const bool hasRate = picture.fps_n > 0 && picture.fps_n / picture.fps_d <= 240;
  convertTo(pipeline, picture, kJpegColours,
            ",framerate=" + (hasRate ? fraction(picture.fps_n, picture.fps_d) : "30/1"));
}

void fitJpeg(GstElement* pipeline, const GstVideoInfo& picture, double) {
  convertTo(pipeline, picture, kJpegColours);
}

}  // namespace

Encoder windowEncoder() { return {"videoconvert name=output ! autovideosink"}; }

Encoder encoderFor(const std::string& path, bool photograph) {
  const std::string suffix =
      takeString(g_ascii_strdown(std::filesystem::path(path).extension().string().c_str(), -1));
  if (photograph && suffix == ".png")
    return {"videoconvert name=output ! pngenc snapshot=true" + kToFile};
  if (photograph && (suffix == ".jpg" || suffix == ".jpeg"))
    return {kToYuv + kFitted + " ! jpegenc quality=95 snapshot=true" + kToFile, fitJpeg};
  if (!photograph && suffix == ".mp4") {
    // With B-frames, mp4mux gets the length of video of an uneven rate wrong.
    return {kToYuv + " ! videocrop name=crop" + kFitted +
                " ! queue ! x264enc name=encoder pass=qual quantizer=15 vbv-buf-capacity=1500"
                " speed-preset=veryfast bframes=0 key-int-max=120" +
                kEndlessQueue + " ! mp4mux name=muxer" + kToFile,
            fitMp4, kPlainSound + " ! capsfilter name=mix ! avenc_aac name=aac" + kEndlessQueue,
            fitAac};
  }
  if (!photograph && suffix == ".avi") {
    return {kToYuv + " ! videorate" + kFitted + " ! jpegenc" + kEndlessQueue +
                " ! avimux name=muxer" + kToFile,
            fitAvi, kPlainSound + " ! audio/x-raw,format=S16LE,channels=[1,2]" + kEndlessQueue};
  }
  throw std::runtime_error(
      "Cannot write " + path + ": its name must end in " +
      (photograph ? ".png or .jpg for a photograph" : ".mp4 or .avi for a video"));
}
