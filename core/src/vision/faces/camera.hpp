// Follows the camera as it pans, zooms, rolls or shakes. Tracks are kept in scene coordinates, from
// which the camera's motion is removed, so that a face that does not move by itself stands still.
#pragma once

#include <complex>

#include "vision/faces/thumbnail.hpp"

namespace xbin::vision {

/// A similarity transform from scene coordinates to those of one frame. With p = x + iy,
///
///     inFrame(p) = factor * p + offset
///
/// A box is moved and scaled, but stays parallel to the axes.
struct CameraPose {
  std::complex<double> factor = 1;
  std::complex<double> offset = 0;

  double zoom() const { return std::sqrt(std::norm(factor)); }
  CameraPose inverse() const { return {1.0 / factor, -offset / factor}; }
  CameraPose after(const CameraPose& first) const {
    return {factor * first.factor, factor * first.offset + offset};
  }

  /// The product is written out, since std::complex would test it for infinities at every pixel.
  std::complex<double> inFrame(std::complex<double> point) const {
    return {factor.real() * point.real() - factor.imag() * point.imag() + offset.real(),
            factor.real() * point.imag() + factor.imag() * point.real() + offset.imag()};
  }
  Rect inFrame(const Rect& scene) const {
    const std::complex centre = inFrame(std::complex(scene.centreX(), scene.centreY()));
    return Rect::around(centre.real(), centre.imag(), zoom() * scene.width, zoom() * scene.height);
  }
  Rect inScene(const Rect& frame) const { return inverse().inFrame(frame); }
};

struct CameraMotion {
  CameraPose pose;
  bool explainsAll = false;  ///< The camera has moved, and little else has.
};

/// Estimates the transform from one frame to the next, whose thumbnail has the same size. Returns
/// the identity unless some motion of the whole frame makes the two clearly more alike.
CameraMotion cameraMotion(const Thumbnail& before, const Thumbnail& after);

}  // namespace xbin::vision
