// These benchmarks time the other blurs that Debian ships, and our own from Python.
#include "peers.hpp"

#include <unistd.h>
#include <vips/vips.h>

#include <chrono>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <stdexcept>

#include "contenders.hpp"

namespace xbin::bench {
namespace {

std::string outputOf(const std::string& command) {
  FILE* pipe = popen(command.c_str(), "r");
  std::string output;
  for (int byte = 0; pipe != nullptr && (byte = std::fgetc(pipe)) != EOF;)
    output += static_cast<char>(byte);
  if (pipe == nullptr || pclose(pipe) != 0) throw std::runtime_error("failed: " + command);
  return output;
}

constexpr const char* kFfmpeg = "ffmpeg -v error -nostdin -threads 1 -filter_threads 1 ";

double ffmpegSeconds(const std::string& format, const std::string& filter) {
  constexpr int kFrames = 100;
  const auto start = std::chrono::steady_clock::now();
  outputOf(text(kFfmpeg, "-f lavfi -i testsrc2=s=1920x1080,format=", format, ",loop=-1:1 -vf ",
                filter, " -frames:v ", kFrames, " -f null -"));
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / kFrames;
}

std::string ffmpegIdle(const std::string& format) {
  return timeItself("ffmpeg/" + format + "/none", [=] { return ffmpegSeconds(format, "null"); });
}

double ffmpegError(double sigma) {
  const cv::Mat& src = scene(kErrorSize, CV_8UC1);
  const std::filesystem::path path =
      std::filesystem::temp_directory_path() / text("xbinomial-", getpid(), ".gray");
  std::ofstream(path, std::ios::binary)
      .write(src.ptr<char>(), static_cast<std::streamsize>(src.total()));
  std::string result =
      outputOf(text(kFfmpeg, "-f rawvideo -pix_fmt gray -s ", src.cols, "x", src.rows, " -i ", path,
                    " -vf gblur=sigma=", sigma, " -f rawvideo -"));
  std::filesystem::remove(path);
  return errorOf({src.size(), CV_8UC1, result.data()},
                 exactBlur(CV_8UC1, sigma, 0, cv::BORDER_REPLICATE));
}

std::string vipsBlur(double sigma) {
  const Blur call = [=](const cv::Mat& src, cv::Mat& dst) {
    dst.create(src.size(), src.type());
    const auto wrap = [](const cv::Mat& mat) {
      return vips_image_new_from_memory(mat.data, mat.total(), mat.cols, mat.rows, 1,
                                        VIPS_FORMAT_UCHAR);
    };
    VipsImage* in = wrap(src);
    VipsImage* out = wrap(dst);
    VipsImage* blurred = nullptr;
    if (vips_gaussblur(in, &blurred, sigma, nullptr) != 0 || vips_image_write(blurred, out) != 0) {
      throw std::runtime_error(vips_error_buffer());
    }
    for (VipsImage* image : {blurred, out, in}) g_object_unref(image);
  };
  return timeCall(text("libvips/8UC1/", sigma), kFullHd, CV_8UC1, call,
                  [=] { return exactBlur(CV_8UC1, sigma, 0, cv::BORDER_REPLICATE); });
}

std::string pythonBlur(int type, double sigma) {
  return timeItself(text("python/", nameOf(type), "/", sigma), [=] {
    return std::stod(outputOf(text(PYTHON_TIMER, " frame ", CV_MAT_CN(type), " ", sigma)));
  });
}

std::string pythonSmallBlur(const std::string& module) {
  return timeItself("python/small/" + module,
                    [=] { return std::stod(outputOf(text(PYTHON_TIMER, " small ", module))); });
}

}  // namespace

std::string ffmpegBlur(const std::string& format, double sigma) {
  const std::string filter = text("gblur=sigma=", sigma);
  return net(timeItself(
                 text("ffmpeg/", format, "/", sigma), [=] { return ffmpegSeconds(format, filter); },
                 [=] { return ffmpegError(sigma); }),
             ffmpegIdle(format));
}

std::string ffmpegMaskedBlur(const std::string& format, double sigma) {
  const std::string filter = text("'split=3[base][rest][mask];[rest]gblur=sigma=", sigma,
                                  "[soft];[base][soft][mask]maskedmerge'");
  return net(timeItself(text("ffmpeg/", format, "/masked/", sigma),
                        [=] { return ffmpegSeconds(format, filter); }),
             ffmpegIdle(format));
}

std::string ffmpegStretchedMaskBlur(const std::string& format, double sigma, cv::Size mask) {
  const std::string filter =
      text("'split[base][rest];[rest]gblur=sigma=", sigma, "[soft];testsrc2=s=", mask.width, "x",
           mask.height, ",format=", format, ",loop=-1:1,scale=1920:1080:flags=bilinear[mask];",
           "[base][soft][mask]maskedmerge'");
  return net(timeItself(text("ffmpeg/", format, "/stretched-mask/", sigma),
                        [=] { return ffmpegSeconds(format, filter); }),
             ffmpegIdle(format));
}

std::string ffmpegVariableBlur(double sigma) {
  const std::string filter =
      text("'[in]null[base];nullsrc=s=1920x1080,format=yuv420p,trim=end_frame=1,",
           "geq=255*Y/H:128*Y/H:128*Y/H,loop=-1:1[radii];[base][radii]varblur=max_r=",
           std::lround(std::sqrt(3) * sigma), "'");
  return net(timeItself(text("ffmpeg/yuv420p/varblur/", sigma),
                        [=] { return ffmpegSeconds("yuv420p", filter); }),
             ffmpegIdle("yuv420p"));
}

void addPeers() {
  if (VIPS_INIT("xbinomial") != 0) throw std::runtime_error(vips_error_buffer());
  vips_concurrency_set(1);
  vips_cache_set_max(0);
  section("Peers with their defaults over auto, 1920x1080 8UC1");
  for (const int sigma : {1, 2, 3, 5, 10, 30, 100}) {
    ratio(text("OpenCV sigma ", sigma), openCvBlur(CV_8UC1, sigma), ourBlur(CV_8UC1, sigma));
    ratio(text("FFmpeg gblur sigma ", sigma), ffmpegBlur("gray", sigma), ourBlur(CV_8UC1, sigma));
    ratio(text("libvips sigma ", sigma), vipsBlur(sigma), ourBlur(CV_8UC1, sigma));
  }
  section("Python over C++, 1920x1080, sigma 10");
  for (const int type : {CV_8UC1, CV_8UC3})
    ratio(nameOf(type), pythonBlur(type, 10), ourBlur(type, 10));
  section("cv2 over xbinomial, GaussianBlur from Python");
  ratio("5x5 on 32x32 8UC3", pythonSmallBlur("cv2"), pythonSmallBlur("xbinomial"));
}

}  // namespace xbin::bench
