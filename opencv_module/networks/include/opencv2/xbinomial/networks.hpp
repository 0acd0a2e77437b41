// The public interface of the OpenCV module's classes that run neural networks.
#ifndef OPENCV_XBINOMIAL_NETWORKS_HPP
#define OPENCV_XBINOMIAL_NETWORKS_HPP

#include <optional>
#include <vector>

#include <opencv2/xbinomial.hpp>

/** @defgroup xbinomial_networks Hiding faces and blurring backgrounds

These classes are in the library opencv_xbinomial_networks, and need the models that the command
xbinomial-fetch-models downloads.

Images are grey, BGR or BGRA, of the depths that blur takes. Floats are 0 to 1, or 0 to 255. The
destination may be the source. Without a time, an image is a photograph, and nothing of it is
remembered. With a time in seconds, it is a frame of one video. Either way, a call gives that
image's own result. An object serves one call at a time, and errors are cv::Exception.
*/

namespace cv::xbinomial {

//! @addtogroup xbinomial_networks
//! @{

//! A face's box, which lies within the image.
struct Face : Rect {
  int id = 0;       //!< It counts from 1. In a video, a face keeps its id while it is followed.
  float score = 0;  //!< It tells how sure the network was, from 0 to 1.
};

//! Finds faces, and hides them as the GStreamer element xbinomialfaces does.
class FaceHider {
 public:
  /** @brief Loads the model. Its network takes the threads that cv::getNumThreads gives now.

  @param model YuNet's ONNX file. If empty, the one that xbinomial-fetch-models has stored.
  @param threshold The score that a new face needs, above 0 and at most 1. By default, the
  element's.
  @param mode How a face is covered.
  */
  CV_EXPORTS static Ptr<FaceHider> create(const String& model = "",
                                          std::optional<double> threshold = {},
                                          CoverMode mode = COVER_BLUR);
  virtual ~FaceHider() = default;

  //! In a video, the faces include those that were lost a moment ago and are still covered.
  virtual std::vector<Face> find(InputArray src, std::optional<double> time = {}) = 0;

  //! dst gets the size and type of src.
  virtual void apply(InputArray src, OutputArray dst, std::optional<double> time = {}) = 0;
};

//! Blurs all but the people, as the GStreamer element xbinomialbackground does.
class BackgroundBlur {
 public:
  /** @brief Loads the models. Their networks take the threads that cv::getNumThreads gives now.

  @param model The segmenter's ONNX file. If empty, the one that xbinomial-fetch-models has stored.
  @param sigma In pixels, 0 to 10000. By default, a fortieth of the image's longer side.
  @param faceModel YuNet's file, since a person counts by their face. If empty, the one beside
  model, or else the one that xbinomial-fetch-models has stored.
  */
  CV_EXPORTS static Ptr<BackgroundBlur> create(const String& model = "",
                                               std::optional<double> sigma = {},
                                               const String& faceModel = "");
  virtual ~BackgroundBlur() = default;

  //! dst becomes CV_8UC1 of the size of src, with 255 on people and 0 on the background.
  virtual void mask(InputArray src, OutputArray dst, std::optional<double> time = {}) = 0;

  //! dst gets the size and type of src.
  virtual void apply(InputArray src, OutputArray dst, std::optional<double> time = {}) = 0;
};

//! @}

}  // namespace cv::xbinomial

#endif
