// What both elements are made of.
//
//     sink --> splitter --- frames -----------------------------> xbinomialmask --> src
//                 +-------- small copies --> queue --> analyser --- masks ---^
//
// A frame whose mask does not come in time is filtered whole by xbinomialmask.
#pragma once

#include <mutex>

#include "buffers/warn_once.hpp"
#include "networks/parts/analyser.hpp"
#include "networks/parts/splitter.hpp"

namespace xbin::gst {

/// How a live stream is paced.
struct Patience {
  Time forMasks;  ///< How long a frame waits for its mask, beyond the lead.
  Time inQueue;   ///< A copy that has waited for the network longer than this is dropped.
};

class Bin {
 public:
  Bin(const Bin&) = delete;
  Bin& operator=(const Bin&) = delete;
  virtual ~Bin();

  void setProperty(const GParamSpec* spec, const GValue* value);
  void getProperty(const GParamSpec* spec, GValue* value) const;
  bool start();
  void stop();

 protected:
  /// `cure` tells the user what to do about a network that is too slow.
  Bin(GstElement* element, std::unique_ptr<Masker> masker, const char* cure);

  Masker& masker() const { return *masker_; }
  /// Sets a property of xbinomialmask.
  template <class Value>
  void setFilter(const char* name, Value value) const {
    if (filter_ != nullptr) g_object_set(filter_, name, value, nullptr);
  }

  /// By default, a property is xbinomialmask's.
  virtual void apply(const char* name, const GValue* value);
  virtual Patience patienceAt(Time period) const = 0;
  /// Before the first frame of each format is filtered.
  virtual void seeFormat(const GstVideoInfo& /*info*/) {}

 private:
  void link();
  void pace(const GstVideoInfo& info, bool live) const;
  void seeOutput(GstPadProbeInfo* info);
  void warnIfTooSlow();

  GstElement* element_;
  std::unique_ptr<Masker> masker_;
  const char* cure_;
  Splitter splitter_;
  Analyser analyser_;
  // These are null if their plugins are missing.
  GstElement* queue_;
  GstElement* filter_;
  WarnOnce tooSlow_;

  mutable std::mutex mutex_;
  GstStructure* values_;  ///< Of the properties.
};

}  // namespace xbin::gst
