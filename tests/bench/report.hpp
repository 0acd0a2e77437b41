// The benchmarks use these functions to register contenders (the implementations that are timed)
// and the ratios between them that are reported.
#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <opencv2/core.hpp>
#include <optional>
#include <sstream>
#include <string>

namespace xbin::bench {

using Blur = std::function<void(const cv::Mat& src, cv::Mat& dst)>;

template <class... Parts>
std::string text(const Parts&... parts) {
  std::ostringstream out;
  (out << ... << parts);
  return out.str();
}

/// Returns a picture of text, step edges, checkerboards and noise, on the 8-bit scale (times 257
/// for CV_16U).
const cv::Mat& scene(cv::Size size, int type);
inline const cv::Size kFullHd = {1920, 1080};
inline const cv::Size kUltraHd = {3840, 2160};
/// Errors are measured on a scene of this size, since the reference is slow.
inline const cv::Size kErrorSize = {640, 360};

/// Returns the largest error of a result on the scene of kErrorSize, in 8-bit levels.
double errorOf(const cv::Mat& result, const cv::Mat& exact);
/// Returns the true Gaussian blur of that scene. The kernel is cut to `ksize` if that is not zero.
cv::Mat exactBlur(int type, double sigma, int ksize = 0, int borderType = cv::BORDER_DEFAULT);

// Each of these registers a contender, unless the name is taken, and returns the name.

/// Times a call on the scene. With `exact`, it also reports the call's error.
std::string timeCall(const std::string& name, cv::Size size, int type, const Blur& call,
                     const std::function<cv::Mat()>& exact = {}, int threads = 1);
/// Registers a contender that times itself, and returns the seconds for one frame.
std::string timeItself(const std::string& name, const std::function<double()>& seconds,
                       const std::function<double()>& error = {});

void section(const std::string& title);
/// Adds a row with the time of `slow` divided by the time of `fast`.
void ratio(const std::string& label, const std::string& slow, const std::string& fast);
void frameRate(const std::string& label, const std::string& name);
void reportValue(const std::string& label, const std::function<double()>& measure);
/// Returns the name under which the time of `overhead` is subtracted from that of `name`.
std::string net(const std::string& name, const std::string& overhead);

/// Runs the contenders that the command line selects, and prints the tables.
void runAndReport();

void addBlurs();
void addFilters();
void addMasks();
void addVariableBlurs();
void addScaling();
void addPipelines();
void addFrames();
void addNetworks();
void addPeers();

}  // namespace xbin::bench
