#include "videos/videos.hpp"

#include <stdexcept>

namespace xbin::cli::videos {

Content probe(const std::filesystem::path& /*path*/) { return Content::Unknown; }

std::unique_ptr<Media> open(const std::filesystem::path& /*path*/, int /*threads*/) {
  throw std::runtime_error("This build reads no video.");
}

}  // namespace xbin::cli::videos
