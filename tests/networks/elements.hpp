// This header sets up xbinomialfaces and xbinomialbackground with tiny models, and paints the
// pictures that those models know.
#pragma once

#include "networks/film.hpp"
#include "runtimes/tiny_models.hpp"

namespace xbin::test {

inline const std::string& tinyFacePath() {
  static const ModelFile kModel(tinyFaceModel());
  return kModel.path();
}

/// This element takes a square that is red above and blue below for a face, and paints it green.
/// The model's boxes are rough, so an ellipse could leave a corner of the square.
inline std::string faces(const std::string& properties = "") {
  return "xbinomialfaces model=" + tinyFacePath() +
         " mode=fill fill-color=0xff00ff00 region-shape=rectangle " + properties;
}

inline void paintFace(cv::Mat& frame, int x, int y = 80, int side = 32) {
  const cv::Rect all(0, 0, frame.cols, frame.rows);
  frame(cv::Rect(x, y, side, side / 2) & all) = kRed;
  frame(cv::Rect(x, y + side / 2, side, side / 2) & all) = kBlue;
}

inline void paintOneFace(cv::Mat& frame, int /*number*/) { paintFace(frame, 96, 48); }

inline int barePixels(const Film::Shot& shot) {
  return countOf(shot.pixels, kRed) + countOf(shot.pixels, kBlue);
}
inline bool isBare(const Film::Shot& shot) { return barePixels(shot) > 0; }

inline double coveredFraction(const Film::Shot& shot) {
  return countOf(shot.pixels, kGreen) / static_cast<double>(shot.pixels.total());
}

/// Succeeds if no face shows, and at most the fraction `most` of each frame is covered.
inline testing::AssertionResult hidesJustFaces(const std::vector<Film::Shot>& shots,
                                               std::size_t count, double most = 0.1) {
  if (shots.size() != count) return testing::AssertionFailure() << shots.size() << " frames";
  for (std::size_t i = 0; i < count; ++i) {
    if (isBare(shots[i]))
      return testing::AssertionFailure()
             << "frame " << i << " has " << barePixels(shots[i]) << " bare pixels";
    if (coveredFraction(shots[i]) > most)
      return testing::AssertionFailure()
             << coveredFraction(shots[i]) << " of frame " << i << " is covered";
  }
  return testing::AssertionSuccess();
}

/// This element takes all that is red for a person, if that has a face.
inline std::string background(const std::string& properties = "") {
  static const ModelFile kModel(tinyPersonModel());
  return "xbinomialbackground model=" + kModel.path() + " face-model=" + tinyFacePath() + " " +
         properties;
}

inline void paintRedStripes(cv::Mat& frame, const cv::Rect& part) {
  for (int x = part.x; x < part.br().x; ++x)
    frame(part).col(x - part.x) = cv::Scalar(0, 0, x / 4 % 2 == 0 ? 200 : 255);
}

/// Paints stripes that are four pixels wide, like text. On the person they are of two reds, below a
/// face.
inline void paintScene(cv::Mat& frame, const cv::Rect& person) {
  for (int x = 0; x < frame.cols; ++x) frame.col(x) = cv::Scalar::all(x / 4 % 2 == 0 ? 28 : 228);
  paintRedStripes(frame, person);
  paintFace(frame, person.x + person.width / 2 - 16, person.y + 8);
}

/// Returns the part of the person that lies below the face, clear of the outline.
inline cv::Rect bodyOf(const cv::Rect& person) {
  return {person.x + 10, person.y + 60, person.width - 20, person.height - 70};
}

/// Returns the difference between the darkest and the brightest value of any channel.
inline double contrastIn(const cv::Mat& pixels) {
  std::vector<cv::Mat> channels;
  cv::split(pixels, channels);
  double most = 0;
  for (const cv::Mat& channel : channels) {
    double low = 0;
    double high = 0;
    cv::minMaxLoc(channel, &low, &high);
    most = std::max(most, high - low);
  }
  return most;
}

/// A person stands still, but for a limb that is somewhere else on each frame.
inline cv::Rect limbAt(int number) { return {220 + 40 * (number % 5), 100, 40, 70}; }
inline void paintWavingPerson(cv::Mat& frame, int number) {
  paintScene(frame, {220, 20, 200, 80});
  paintRedStripes(frame, limbAt(number));
}

/// Returns whether the limb is sharp, and the place where it was a frame ago is not.
inline bool hasOwnMask(const Film::Shot& shot, int number) {
  const auto contrastAt = [&](int frame) {
    return contrastIn(shot.pixels(cv::Rect(limbAt(frame).x + 16, 140, 8, 1)));
  };
  return contrastAt(number) == 55 && contrastAt(number + 4) < 20;
}

}  // namespace xbin::test
