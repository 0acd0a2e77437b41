// Makes a GStreamer element of a Bin.
#pragma once

#include "networks/elements/bin.hpp"
#include "properties/specs.hpp"

namespace xbin::gst {

struct BinKind {
  const char* typeName;
  const char* title;
  const char* description;
  /// Its properties beyond `model`, `n-threads` and `stats`.
  std::vector<GParamSpec*> (*makeSpecs)();
  Bin* (*make)(GstElement* element);
};

/// Call it once for each kind, which must last.
GType registerBin(const BinKind& kind);

/// For a property that may be set at any time.
inline constexpr auto kAnyTime = static_cast<GParamFlags>(
    G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING);

/// A property of xbinomialmask, under its own name and with its meaning.
GParamSpec* borrowedSpec(Id id);
/// The same for a number, with another default.
GParamSpec* borrowedSpec(Id id, double initial);

GType xbinomialFacesType();
GType xbinomialBackgroundType();

}  // namespace xbin::gst
