// Keeps the stencils of one frame for the next.
#pragma once

#include <map>
#include <utility>

#include "video/stencil.hpp"

namespace xbin::video {

class StencilCache {
 public:
  /// Enough for some hundreds of large faces.
  static constexpr std::size_t kMostBytes = std::size_t{32} << 20;

  /// Forgets the stencils that the frame before did not draw.
  void beginFrame(const Area& frame) {
    if (std::exchange(frame_, frame) != frame) entries_.clear();
    std::erase_if(entries_, [](const auto& entry) { return !entry.second.isUsed; });
    bytes_ = 0;
    for (auto& [figure, entry] : entries_) {
      entry.isUsed = false;
      bytes_ += entry.stencil.bytes();
    }
  }

  /// As Stencil::draw().
  void draw(std::span<const Figure> figures, const Picture& picture, const Canvas& canvas) {
    std::vector<const Stencil*> kept;
    for (const Figure& figure : figures) {
      auto found = entries_.find(figure);
      if (found == entries_.end()) {
        Stencil stencil(figure, frame_);
        if (bytes_ + stencil.bytes() > kMostBytes) {
          Stencil::draw(std::array<const Stencil*, 1>{&stencil}, picture, canvas);
          continue;
        }
        bytes_ += stencil.bytes();
        found = entries_.emplace(figure, Entry{std::move(stencil)}).first;
      }
      found->second.isUsed = true;
      kept.push_back(&found->second.stencil);
    }
    Stencil::draw(kept, picture, canvas);
  }

 private:
  struct Entry {
    Stencil stencil;
    bool isUsed = true;
  };

  Area frame_;
  std::map<Figure, Entry> entries_;
  std::size_t bytes_ = 0;
};

}  // namespace xbin::video
